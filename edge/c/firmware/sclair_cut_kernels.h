/* The operators that a generated cut model needs in addition to those of sclair_kernels.h. */
#ifndef SCLAIR_CUT_KERNELS_H
#define SCLAIR_CUT_KERNELS_H

#include "sclair_core.h"
#include "sclair_kernels.h"
#include "sclair_math.h"

/* Along time, with "same" padding. `zero` is the input's zero point. */
typedef struct {
    int steps, channels, output_steps, filters, taps, stride, zero;
} sclair_convolution;

static inline void sclair_convolve(const int8_t *input, const int8_t *weights,
                                   const int32_t *biases, const sclair_scaling *scalings,
                                   int8_t *output, sclair_convolution shape) {
    int padding =
        sclair_most((shape.output_steps - 1) * shape.stride + shape.taps - shape.steps, 0);
    int length = shape.taps * shape.channels;
    for (int step = 0; step < shape.output_steps; step++) {
        int start = (step * shape.stride - padding / 2) * shape.channels;
        int stop = sclair_least(length, shape.steps * shape.channels - start);
        for (int filter = 0; filter < shape.filters; filter++) {
            int32_t sum = biases[filter];
            for (int i = sclair_most(-start, 0); i < stop; i++)
                sum += (input[start + i] - shape.zero) * weights[filter * length + i];
            *output++ = sclair_output(sum, scalings[filter]);
        }
    }
}

static inline int8_t sclair_quantised(float steps, int zero) {
    return (int8_t)sclair_max(INT8_MIN, sclair_min(INT8_MAX, rintf(steps) + (float)zero));
}

static inline void sclair_softmax(const int8_t *input, float scale, int8_t *output, int count) {
    int32_t top = INT8_MIN;
    float sum = 0;
    for (int i = 0; i < count; i++) top = sclair_most(top, input[i]);
    for (int i = 0; i < count; i++) sum += sclair_exp((float)(input[i] - top) * scale);
    for (int i = 0; i < count; i++)
        output[i] = sclair_quantised(256 * sclair_exp((float)(input[i] - top) * scale) / sum, -128);
}

static inline void sclair_cut_input(const sclair_cut *cut, float scale, int zero, int8_t *input) {
    float features[SCLAIR_CUT_STEPS][SCLAIR_FEATURES];
    sclair_cut_features(cut, features);
    for (int step = 0; step < SCLAIR_CUT_STEPS; step++)
        for (int i = 0; i < SCLAIR_FEATURES; i++)
            *input++ = sclair_quantised(features[step][i] / scale, zero);
}

static inline void sclair_dequantise(const int8_t *raw, int count, float scale, int zero,
                                     float *values) {
    for (int i = 0; i < count; i++) values[i] = (float)(raw[i] - zero) * scale;
}

#endif
