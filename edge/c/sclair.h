/* Air-written letters from a wrist IMU, one sample at a time. C99, no heap, libm only.
 *
 * sclair_constants.h and sclair_model.h are written by `sclair export --firmware DIR`.
 */
#ifndef SCLAIR_H
#define SCLAIR_H

#include <stdbool.h>
#include <stdint.h>

#include "sclair_constants.h"
#include "sclair_model.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SCLAIR_CHANNELS 6 /* accelerometer x, y, z, then gyroscope x, y, z */
#define SCLAIR_FEATURES 12
#define SCLAIR_INPUT_SIZE (SCLAIR_FEATURES_ARM_STEPS * SCLAIR_FEATURES)
/* Letters never overlap, and one call adds little more than a second of signal. */
#define SCLAIR_MOST_LETTERS 4
#define SCLAIR_MODEL_FAILED (-1)

typedef struct {
    const char *label; /* UTF-8, sclair_labels[index] */
    int index;
    float confidence;
    uint32_t start_us, end_us; /* on the caller's clock */
} sclair_letter;

/* The model's output tensors, as they are. */
typedef struct {
    int8_t probabilities[SCLAIR_MODEL_LABELS];
    int8_t embedding[SCLAIR_EMBEDDING_SIZE];
    int8_t letter_logit; /* unused unless SCLAIR_REJECTS */
} sclair_outputs;

/* Runs the model on SCLAIR_INPUT_SIZE bytes and fills `outputs`; false if it could not. */
typedef bool (*sclair_invoke)(void *context, const int8_t *input, sclair_outputs *outputs);

/* The next two structs are declared only so that the caller can own them: their fields are private.
 * Indices count 62 Hz samples. */
typedef struct {
    float samples[SCLAIR_SEGMENTER_KEPT][SCLAIR_CHANNELS], motion[SCLAIR_SEGMENTER_KEPT];
    float unsmoothed[SCLAIR_SEGMENTER_SMOOTHING];
    int32_t starts[2 * SCLAIR_SEGMENTER_MOST_STROKES];
    int32_t ends[SCLAIR_SEGMENTER_CONTEXT / 2 + 1]; /* each waits CONTEXT, and they are 2 apart */
    int start_count, end_count;
    int32_t seen, next_start, taken_until;
    uint32_t origin_us; /* the time of index 0 */
    float peak, valley;
    bool rising, descending;
} sclair_stream;

typedef struct {
    sclair_invoke invoke;
    void *context;
    uint8_t axis[3];
    float sign[3];
    bool running, failed;
    uint32_t latest_us, filled;
    float latest[SCLAIR_CHANNELS], partial[SCLAIR_CHANNELS];
    sclair_stream stream;
    float vectors[SCLAIR_FEATURES_ARM_STEPS][SCLAIR_FEATURES];
    int8_t input[SCLAIR_INPUT_SIZE];
    sclair_letter *letters;
    int letter_count;
} sclair_state;

/* Starts afresh. `axes` names the device axes that are our x (toward the elbow), y and z (out of
 * the back of the wrist), as in "-y,x,z"; SCLAIR_AXES holds those given at export.
 * A sensor with left-handed axes takes a mirror image, as in "y,x,z".
 * Returns false for a null `invoke`, and for `axes` that are misspelt. */
bool sclair_init(sclair_state *state, const char *axes, sclair_invoke invoke, void *context);

/* Adds a sample, in m/s^2 with gravity and in rad/s, at any rate. Returns how many `letters` it
 * completed, or SCLAIR_MODEL_FAILED, after which pushing may go on. It may run the model, so call
 * it from a task and not from an interrupt.
 *
 * The clock may wrap. Samples that are not finite, repeated or up to 0.5 s late are skipped.
 * A longer jump of the clock, forward or back, ends the movement in progress. */
int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]);

/* Ends the movement in progress, as before the sensor sleeps. Returns as sclair_push does. */
int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]);

#ifdef __cplusplus
}
#endif
#endif
