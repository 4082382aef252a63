/* Finds the likeliest completions of the unfinished words in a beam. */
#ifndef SCLAIR_COMPLETION_H
#define SCLAIR_COMPLETION_H

#include "sclair_beam.h"

typedef struct {
    uint32_t word;
    float score;
    int hypothesis; /* whose unfinished word it begins with */
    bool whole;     /* it adds no letter to that */
} sclair_completion;

/* The best first. There is room for one that only repeats what was read. */
typedef struct {
    sclair_completion all[SCLAIR_MOST_COMPLETIONS + 1];
    int count;
    float ended; /* the best score of the readings that need no more letters */
} sclair_completions;

/* If the search has no letters, the completions are predictions of the next word. */
void sclair_completions_find(const sclair_search *search, sclair_completions *found);
/* Whether the first adds letters, and is likelier than every reading that adds none. */
bool sclair_completions_lead(const sclair_completions *found);
/* Keeps at most `most` completions, drops any that equals `read`, and writes them as choices. */
void sclair_completions_write(const sclair_language *language, sclair_completions *found,
                              const char *read, sclair_choice *choices, int most);

#endif
