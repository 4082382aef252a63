/* Alternatives with one space more or less. They come from the words' texts, since the beam has
 * often forgotten such a reading, or has made the word before final. */
#ifndef SCLAIR_SPACES_H
#define SCLAIR_SPACES_H

#include "sclair_beam.h"

/* Adds the first choice joined to the word `before`, and split in two, where those are likely.
 * Returns the new number of choices, which stay in their order. */
int sclair_respace(const sclair_search *search, const char *before, sclair_choice *choices,
                   int count, int most);

#endif
