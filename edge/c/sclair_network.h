/* Runs one step of the stream model. The network is stateless, so its past activations are kept
 * here. The model card describes the tensors. */
#ifndef SCLAIR_NETWORK_H
#define SCLAIR_NETWORK_H

#include "sclair_frames.h"
#include "sclair_mounting.h"

#define SCLAIR_LOGIT_STEP 0.125f

/* The outputs of CTC. */
enum {
    SCLAIR_LETTER_HEAD,
    SCLAIR_DIGIT_HEAD,
    SCLAIR_COMMAND_HEAD,
    SCLAIR_LATER_HEAD,
    SCLAIR_HEADS
};

/* A head's offsets in the model's outputs, not counting the blocks' inputs. It has `count` logits
 * followed by the blank's, and two bounds: the times since the symbol's start and end. */
typedef struct {
    int logits, count, bounds;
} sclair_head;

sclair_head sclair_network_head(const sclair_config *config, int head);
int sclair_network_output_bytes(const sclair_config *config);
int sclair_network_past_bytes(const sclair_config *config);
int sclair_network_scratch_bytes(const sclair_config *config);

void sclair_network_forget(const sclair_config *config, int8_t *past);
/* Reads a frame in these axes, and moves `past` on. False if the model failed. */
bool sclair_network_step(const sclair_config *config, void *context, const sclair_frame *frame,
                         sclair_axes axes, int8_t *past, int8_t *outputs, int8_t *scratch);
/* The logit that the axes were right. */
float sclair_network_fit(const sclair_config *config, const int8_t *outputs);
float sclair_network_seconds(int8_t bound);

#endif
