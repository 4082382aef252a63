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
    bool votes;                 /* it is the spotter's part to find the mounting */
    sclair_cut_output *outputs; /* two */
    bool failed;
} sclair_spotter;

/* run: the ring of samples, whose `first` is the earliest that a letter may start at.
 * Returns its merit, or 0 for none. `run` is then its cut, and outputs[0] the letter model's. */
float sclair_spot(sclair_spotter *spotter, const sclair_segmenter *segmenter,
                  const sclair_ending *ending, sclair_cut *run);
/* Takes a cut for one letter: lets it vote, sets its axes, and fills outputs[0] in the same way. */
void sclair_spot_whole(sclair_spotter *spotter, sclair_cut *cut, bool only_vote);
/* The share of a vote that a forearm gets, by its cosine with the arm's lever. */
float sclair_lever_weight(float cosine);

#endif
