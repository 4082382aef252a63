/* Is this stretch one whole letter? A model sees its shape alone, and the first strokes of an E
 * have the shape of an F. A perceptron adds how the wrist moves before, within and after it.
 * `python -m experiments.shipped.fit_judge` fits the weights. */
#ifndef SCLAIR_JUDGE_H
#define SCLAIR_JUDGE_H

#include "sclair_cut.h"
#include "sclair_segmenter.h"

#define JUDGE_CLUES 15
#define JUDGE_INPUTS (JUDGE_CLUES + 2)
#define JUDGE_UNITS 24
#define JUDGE_LOGIT_LIMIT 6.0f

/* cut: of the segmenter's run. gestures: they may stop at their far end, and tilt the wrist. */
void sclair_judge_clues(const sclair_segmenter *segmenter, const sclair_cut *cut, bool gestures,
                        float inputs[JUDGE_INPUTS]);
/* Fills in the other inputs, which are the model's output. */
void sclair_judge_add_output(float inputs[JUDGE_INPUTS], float logit, float confidence);
bool sclair_judge_sees_rest(const float inputs[JUDGE_INPUTS]);
float sclair_judge_chance(const float *weights, const float inputs[JUDGE_INPUTS]);

#endif
