/* The arm features of a stretch, quantised: features/arm.py and geometry.py. */
#include "sclair_internal.h"

#if SCLAIR_SPOTS
#include "sclair_steps.h"

#define STEPS SCLAIR_FEATURES_ARM_STEPS

static float rotation_power(const void *samples, int32_t index) {
    const sclair_stream *stream = samples;
    const float *gyro = stream->samples[sclair_slot(index)] + 3;
    return sclair_dot(gyro, gyro, 3);
}

/* Counted in 1/STEPS of a sample, every step is `length` long and every edge is whole. */
static void mean_samples(const sclair_stream *stream, sclair_stretch stretch, step *steps) {
    int32_t length = stretch.end - stretch.start, at = 0;
    memset(steps, 0, STEPS * sizeof *steps);
    for (int32_t s = 0; s < STEPS; s++) {
        while (at < (s + 1) * length) {
            int32_t whole = at / STEPS;
            int32_t until = sclair_earlier((whole + 1) * STEPS, (s + 1) * length);
            const float *sample = stream->samples[sclair_slot(stretch.start + whole)];
            float share = (float)(until - at) / (float)length;
            for (int c = 0; c < SCLAIR_CHANNELS; c++) steps[s][c] += share * sample[c];
            at = until;
        }
    }
}

static int8_t quantised(float feature) {
    float steps = rintf(sclair_clip(feature, SCLAIR_FEATURES_ARM_LIMIT) / SCLAIR_INPUT_SCALE);
    return (int8_t)sclair_max(INT8_MIN, sclair_min(steps + SCLAIR_INPUT_ZERO, INT8_MAX));
}

void sclair_features(sclair_state *state, sclair_stretch stretch) {
    step *steps = state->vectors;
    drop_rest(rotation_power, &state->stream, &stretch.start, &stretch.end);
    float seconds = (float)(stretch.end - stretch.start) / (STEPS * SCLAIR_RATE);
    mean_samples(&state->stream, stretch, steps);
    unscaled_features(steps, STEPS, seconds);
    for (int vector = 0; vector < SCLAIR_FEATURES; vector += 3) {
        float rms = vector_rms(steps, STEPS, vector);
        for (int s = 0; s < STEPS; s++)
            for (int c = vector; c < vector + 3; c++)
                state->input[s * SCLAIR_FEATURES + c] = quantised(steps[s][c] / rms);
    }
}

#endif
