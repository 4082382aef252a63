/* Extracts one word from the beam for display: its text, its alternatives and its letters. */
#ifndef SCLAIR_CHOICES_H
#define SCLAIR_CHOICES_H

#include "sclair_beam.h"

/* The first slot after those of a hypothesis's word. A letter that no word takes goes with the
 * word on its side of the longest gap. */
int sclair_word_stop(const sclair_search *search, const sclair_hypothesis *one, int index);

/* Appends a finished word to the choice's text, after a space unless that text is empty. */
void sclair_word_append(const sclair_search *search, const sclair_hypothesis *one, int index,
                        sclair_choice *choice);

/* Writes the best hypothesis's word `index`, then the other hypotheses' alternatives to it, and
 * returns their number. An unfinished word is left as read. hashes: scratch, one per hypothesis. */
int sclair_word_choices(const sclair_search *search, const sclair_beam *beam, int index,
                        uint32_t *hashes, sclair_choice *choices, int most);

#endif
