#include "sclair_arrays.h"

#include <math.h>
#include <string.h>

bool sclair_push_rows(sclair_core *core, double *first, const double *times, const double *acc,
                      const double *gyro, size_t count) {
    for (; count--; times++, acc += 3, gyro += 3) {
        double size = fabs(*times) / 1e6; /* too large or NaN, if any of the sample is */
        for (int i = 0; i < 3; i++) size += fabs(acc[i]) + fabs(gyro[i]);
        if (!(size < 1e6)) continue;
        if (isnan(*first)) *first = *times;
        const float own[] = {(float)acc[0],  (float)acc[1],  (float)acc[2],
                             (float)gyro[0], (float)gyro[1], (float)gyro[2]};
        if (!sclair_core_push(core, llrint((*times - *first) * 1e6), own, own + 3)) return false;
    }
    return true;
}

void sclair_track_rows(const float *samples, float *tracked, size_t count, int32_t seen) {
    for (; count--; samples += SCLAIR_CHANNELS, tracked += TRACKED_SIZE)
        sclair_track(memcpy(tracked + TRACKED_SIZE, tracked, TRACKED_SIZE * 4), samples, seen++);
}

void sclair_feature_rows(const float *tracked, float *features, size_t count) {
    for (size_t i = 0; i < count; i++)
        sclair_sample_features(tracked + i * TRACKED_SIZE, features + i * SCLAIR_SAMPLE_FEATURES);
}

void sclair_lever_rows(const float *tracked, float *levers, size_t count) {
    for (size_t i = 0; i < count; i++) sclair_add_lever(tracked + i * TRACKED_SIZE, levers + i * 3);
}

void sclair_gate_rows(const float *tracked, float *inputs, size_t count) {
    const sclair_frame *frames = (const sclair_frame *)tracked;
    sclair_gate gate = {0};
    for (; count--; inputs += GATE_INPUTS) {
        sclair_gate_follow(&gate, frames++);
        memcpy(inputs, gate.inputs, sizeof gate.inputs);
    }
}
