/* Runs a model of cut letters, and applies a profile to its output.
 *
 * With e the embedding at unit length and p the model's probabilities, for each enrolled label c:
 *   score[c] = weights[c] . e + bias[c] + model_weight * p[c] - misfit[c]
 *   prior    = the greatest (reach[c] / (1 - centre[c] . e + misfit[c]))^4
 *   odds[c]  = (the greatest enrolled p + prior) * exp(9 * (score[c] - the greatest score))
 * Other labels keep p as their odds. Reach is greatest for takes that the model cannot read, and
 * for gestures whose takes differ most. Misfit is the distance from the gesture's usual sweep. */
#ifndef SCLAIR_CLASSIFIER_H
#define SCLAIR_CLASSIFIER_H

#include "sclair_cut.h"
#include "sclair_memory.h"

/* A model's output for one cut. logit: the log odds that the cut is a letter at all. */
typedef struct {
    float *probabilities, *embedding;
    int label_count, embedding_size;
    float logit, sweep[SCLAIR_SWEEP_LENGTH];
} sclair_cut_output;

/* Allocates an output that is large enough for any of the configuration's cut models. */
void sclair_output_plan(sclair_cut_output *output, const sclair_config *config,
                        sclair_memory *memory);
/* False if the model failed. */
bool sclair_classify(const sclair_cut_network *network, int label_count, void *context,
                     const sclair_cut *cut, sclair_cut_output *output);
/* The probability that the cut is a letter, times the probability of its best label. */
float sclair_belief(const sclair_cut_output *output);

/* Above 1 if the movement is within the reach of some enrolled label; 0 without a profile.
 * Without `swept`, labels that have a sweep do not count. */
float sclair_profile_prior(const sclair_profile *profile, const sclair_cut_output *output,
                           bool swept);
/* Computes the probabilities of the profile's labels. A ridge regression chooses among the enrolled
 * ones. Their odds against the other labels come from the model, plus the prior. */
void sclair_profile_classify(const sclair_profile *profile, const sclair_cut_output *output,
                             float *probabilities);
/* Corrects a fluent letter's probabilities with a regression on the user's embeddings, and returns
 * an offset for the logit of its presence. */
float sclair_profile_adapt(const sclair_profile *profile, const sclair_cut_output *output,
                           float *probabilities);

#endif
