/* Finds alternatives with one space more or fewer. They are built from the words' texts, since the
 * beam has often pruned such a hypothesis, or has made the previous word final. */
#ifndef SCLAIR_SPACES_H
#define SCLAIR_SPACES_H

#include "sclair_beam.h"

/* Adds the first choice joined to the word `before`, and split in two, where those are likely.
 * Returns the new number of choices, which stay in their order. */
int sclair_respace(const sclair_search *search, const char *before, sclair_choice *choices,
                   int count, int most);

#endif
