/* Combines the models' outputs for one movement into its label probabilities and its presence. */
#ifndef SCLAIR_SCORING_H
#define SCLAIR_SCORING_H

#include "sclair_classifier.h"

/* Sets the token's label and confidence from its probabilities. */
void sclair_token_choose(sclair_token *token);

/* Scores a token whose labels and stream model fields are set. output: the cut model's, or NULL.
 * room: space for twice as many floats as there are labels, plus one. */
void sclair_score_streamed(sclair_token *token, const sclair_cut_output *output,
                           const sclair_profile *profile, const sclair_output_weights weights[2],
                           float *room);
/* The label that sclair_score_spotted will choose. */
int sclair_spotted_label(const sclair_cut_output *output, const sclair_profile *profile,
                         float *room);
/* For a token that the spotter found. */
void sclair_score_spotted(sclair_token *token, const sclair_cut_output *output,
                          const sclair_profile *profile, float *room);

#endif
