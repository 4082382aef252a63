/* From the models' outputs for one movement to its probabilities and its presence. */
#ifndef SCLAIR_SCORING_H
#define SCLAIR_SCORING_H

#include "sclair_classifier.h"

/* Sets the token's label and confidence from its probabilities. */
void sclair_token_choose(sclair_token *token);

/* For a token that has the stream model's part and its labels.
 * output: the cut model's, or NULL. room: for the token's probabilities, twice over and one more.
 */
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
