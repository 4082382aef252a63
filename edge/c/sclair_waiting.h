/* Delays tokens to decide between a profile's gesture and the letters that overlap it. A star
 * begins like an A, so an A waits until the movement ends or is too long to be a star. A letter
 * that can be part of no gesture waits only if an earlier token does. */
#ifndef SCLAIR_WAITING_H
#define SCLAIR_WAITING_H

#include "sclair_classifier.h"

typedef struct {
    sclair_token *streamed; /* the stream model's candidates, unscored, the oldest first */
    float *their_probabilities;
    int count, width;
    sclair_token spotted; /* the spotter's best stretch so far, if `merit` is above 0 */
    sclair_cut_output output;
    float merit;
    sclair_token gone; /* the latest likely letter that was released, with its `confidence` */
    int64_t taken_us;  /* the end of the latest stretch that has won */
} sclair_waiting;

/* How far the spotter has judged the movement. over: nothing is to wait any longer. */
typedef struct {
    int64_t until_us;
    uint32_t turning;
    bool rests, over;
} sclair_progress;

/* NULL if the configuration has no room for gestures, and while memory is only counted. */
sclair_waiting *sclair_waiting_plan(const sclair_config *config, sclair_memory *memory);
void sclair_waiting_add(sclair_waiting *waiting, const sclair_token *candidate);
/* Proposes a spotted segment. It replaces an overlapping one of lower merit, and swaps outputs with
 * it. Returns false if an earlier segment is still waiting, which must be released first. */
bool sclair_waiting_propose(sclair_waiting *waiting, const sclair_token *stretch, float merit,
                            sclair_cut_output *output);
/* Gives the next token that need wait no longer, if there is one. It lasts until the next call.
 * One without stream probabilities is the spotter's, and goes with `output`. */
bool sclair_waiting_next(sclair_waiting *waiting, const sclair_profile *profile,
                         sclair_progress progress, sclair_token *token);

#endif
