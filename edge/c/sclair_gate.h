/* The gate is a small perceptron that detects possible writing, so that the stream model can be
 * skipped for most of the day. Its inputs do not depend on the sensor's orientation. */
#ifndef SCLAIR_GATE_H
#define SCLAIR_GATE_H

#include "sclair_frames.h"

#define GATE_PRODUCTS 19
#define GATE_INPUTS (GATE_PRODUCTS * 2)
#define GATE_UNITS 32

/* All zero at the start of a run. */
typedef struct {
    float inputs[GATE_INPUTS];
    float means[GATE_INPUTS]; /* of the products, over a stroke and then over a letter */
    float lever[3];
    uint8_t open; /* for so many more frames */
} sclair_gate;

/* Brings `inputs` up to this frame. */
void sclair_gate_follow(sclair_gate *gate, const sclair_frame *frame);
/* Follows the frame, and says whether it or one of the `frames` before it looked like writing. */
bool sclair_gate_opens(sclair_gate *gate, const float *weights, const sclair_frame *frame,
                       int frames);

#endif
