/* From a beam to what a user sees of one word: its text, its alternatives and its letters. */
#ifndef SCLAIR_CHOICES_H
#define SCLAIR_CHOICES_H

#include "sclair_beam.h"

/* The first slot after those of a hypothesis's word. A letter that no word takes goes with the
 * word on its side of the longest gap. */
int sclair_word_stop(const sclair_search *search, const sclair_hypothesis *one, int index);

/* Adds a finished word to the choice, after a space if it has a text. */
void sclair_word_append(const sclair_search *search, const sclair_hypothesis *one, int index,
                        sclair_choice *choice);

/* The best hypothesis's word `index`, and what the others have in its place. An unfinished word is
 * as it was read. hashes: room for one for each hypothesis. Returns the number of choices. */
int sclair_word_choices(const sclair_search *search, const sclair_beam *beam, int index,
                        uint32_t *hashes, sclair_choice *choices, int most);

#endif
