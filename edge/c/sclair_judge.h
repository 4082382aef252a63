/* The judge is a perceptron that decides whether a segment is one whole letter. A cut model sees
 * only the shape, and the first strokes of an E look like an F, so the judge adds the motion
 * before, within and after the segment. `python -m experiments.shipped.fit_judge` fits it. */
#ifndef SCLAIR_JUDGE_H
#define SCLAIR_JUDGE_H

#include "sclair_cut.h"
#include "sclair_segmenter.h"

#define JUDGE_CLUES 15
#define JUDGE_INPUTS (JUDGE_CLUES + 2)
#define JUDGE_UNITS 24
#define JUDGE_LOGIT_LIMIT 6.0f

/* Computes the motion inputs. gestures: allow for gestures, which may pause and tilt the wrist. */
void sclair_judge_clues(const sclair_segmenter *segmenter, const sclair_cut *cut, bool gestures,
                        float inputs[JUDGE_INPUTS]);
/* Fills in the other inputs, which are the model's output. */
void sclair_judge_add_output(float inputs[JUDGE_INPUTS], float logit, float confidence);
bool sclair_judge_sees_rest(const float inputs[JUDGE_INPUTS]);
float sclair_judge_chance(const float *weights, const float inputs[JUDGE_INPUTS]);

#endif
