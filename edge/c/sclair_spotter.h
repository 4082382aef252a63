/* Decides at each stroke's end whether an isolated letter or gesture has just been finished. */
#ifndef SCLAIR_SPOTTER_H
#define SCLAIR_SPOTTER_H

#include "sclair_classifier.h"
#include "sclair_judge.h"

/* What the spotter works with. failed: is set if the model does. */
typedef struct {
    const sclair_config *config;
    void *context;
    const sclair_profile *profile;
    sclair_vote *vote;
    bool votes;                 /* the spotter must find the mounting */
    sclair_cut_output *outputs; /* two */
    bool failed;
} sclair_spotter;

/* Looks for a letter at this ending. run: the sample buffer, whose `first` is the earliest start.
 * Returns its score, or 0 for none. `run` is then its cut, and outputs[0] the model's output. */
float sclair_spot(sclair_spotter *spotter, const sclair_segmenter *segmenter,
                  const sclair_ending *ending, sclair_cut *run);
/* Treats the cut as one letter: votes on the mounting, sets its axes, and fills outputs[0]. */
void sclair_spot_whole(sclair_spotter *spotter, sclair_cut *cut, bool only_vote);
/* The share of a vote that a forearm gets, by its cosine with the arm's lever. */
float sclair_lever_weight(float cosine);

#endif
