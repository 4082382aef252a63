#include "sclair_network.h"

#include <string.h>

#include "sclair_math.h"

#define TAPS 2 /* the earlier inputs that a block sees */
#define FEATURE_STEP (8.0f / 255)
#define FIT_STEP (1.0f / 16)
#define BOUND_STEP (6.0f / 255)

/* Letters, digits and commands, each with a blank; two bounds; the fit. */
static int first_bytes(const sclair_config *config) {
    return config->label_count + 1 + SCLAIR_DIGIT_COUNT + 1 + SCLAIR_COMMANDS + 1 + 2 + 1;
}

static int later_bytes(const sclair_config *config) {
    return config->stream.due_us[1] ? config->label_count + 1 + 2 : 0;
}

sclair_head sclair_network_head(const sclair_config *config, int head) {
    int letters = config->label_count, first = first_bytes(config);
    switch (head) {
    case SCLAIR_LETTER_HEAD: return (sclair_head){0, letters, first - 3};
    case SCLAIR_DIGIT_HEAD: return (sclair_head){letters + 1, SCLAIR_DIGIT_COUNT, first - 3};
    case SCLAIR_COMMAND_HEAD:
        return (sclair_head){letters + SCLAIR_DIGIT_COUNT + 2, SCLAIR_COMMANDS, first - 3};
    default: return (sclair_head){first, later_bytes(config) ? letters : 0, first + letters + 1};
    }
}

int sclair_network_output_bytes(const sclair_config *config) {
    return first_bytes(config) + later_bytes(config);
}

int sclair_network_past_bytes(const sclair_config *config) {
    int rows = 0;
    for (int block = 0; block < config->stream.blocks; block++)
        rows += TAPS * config->stream.dilations[block];
    return rows * config->stream.width;
}

int sclair_network_scratch_bytes(const sclair_config *config) {
    int rows = (TAPS + 1) * config->stream.blocks;
    /* The extra byte is for a callback that serves both kinds of model and writes a logit. */
    return SCLAIR_FRAME_SIZE + rows * config->stream.width + sclair_network_output_bytes(config) +
           1;
}

void sclair_network_forget(const sclair_config *config, int8_t *past) {
    memset(past, INT8_MIN, (size_t)sclair_network_past_bytes(config));
}

static SCLAIR_NOT_INLINE void quantise(const sclair_frame *frame, sclair_axes axes, int8_t *input) {
    for (int at = 0; at < SCLAIR_FRAME_PAIRS; at++) {
        float ours[TRACKED_SIZE], features[SCLAIR_SAMPLE_FEATURES];
        sclair_turn(axes, frame->pairs[at], ours, TRACKED_SIZE);
        sclair_sample_features(ours, features);
        for (int c = 0; c < SCLAIR_SAMPLE_FEATURES; c++)
            *input++ = (int8_t)sclair_max(sclair_min(rintf(features[c] / FEATURE_STEP), 127), -128);
    }
}

/* The past has a row for each input that a block still needs, the oldest first. */
bool sclair_network_step(const sclair_config *config, void *context, const sclair_frame *frame,
                         sclair_axes axes, int8_t *past, int8_t *outputs, int8_t *scratch) {
    const sclair_stream_network *network = &config->stream;
    size_t width = (size_t)network->width, first = (size_t)first_bytes(config);
    int8_t *next = scratch + SCLAIR_FRAME_SIZE, *row = past;
    quantise(frame, axes, scratch);
    for (int block = 0; block < network->blocks; block++)
        for (int tap = 0; tap < TAPS;
             tap++, next += width, row += network->dilations[block] * width)
            memcpy(next, row, width);
    if (!network->step(context, scratch, next)) return false;
    memcpy(outputs, next, first);
    next += first;
    for (int block = 0; block < network->blocks; block++, next += width) {
        size_t kept = (size_t)(TAPS * network->dilations[block] - 1) * width;
        memmove(past, past + width, kept);
        memcpy(past + kept, next, width);
        past += kept + width;
    }
    memcpy(outputs + first, next, (size_t)later_bytes(config));
    return true;
}

float sclair_network_fit(const sclair_config *config, const int8_t *outputs) {
    return outputs[first_bytes(config) - 1] * FIT_STEP;
}

float sclair_network_seconds(int8_t bound) { return (float)(bound - INT8_MIN) * BOUND_STEP; }
