/* The int8 operators of a generated network. They round as TFLite Micro does. */
#ifndef SCLAIR_KERNELS_H
#define SCLAIR_KERNELS_H

#include <stdint.h>

/* The factor multiplier / 2^(31 + shift), which is below 1, and the zero point. */
typedef struct {
    int32_t multiplier, shift, zero;
} sclair_scaling;

static int32_t sclair_scaled(int32_t value, sclair_scaling scaling) {
    int64_t product = (int64_t)value * scaling.multiplier, half = 1 << 30;
    int32_t high = (int32_t)((product + (product < 0 ? 1 - half : half)) / (2 * half));
    int32_t size = ((high < 0 ? -high : high) + (1 << scaling.shift >> 1)) >> scaling.shift;
    return high < 0 ? -size : size;
}

static int8_t sclair_output(int32_t sum, sclair_scaling scaling) {
    int32_t value = sclair_scaled(sum, scaling) + scaling.zero;
    return (int8_t)(value < INT8_MIN ? INT8_MIN : value > INT8_MAX ? INT8_MAX : value);
}

/* The biases allow for the input's zero point. */
static void sclair_dense(const int8_t *input, int inputs, const int8_t *weights,
                         const int32_t *biases, int8_t *output, int outputs,
                         const sclair_scaling *scaling) {
    for (int row = 0; row < outputs; row++) {
        int32_t sum = biases[row];
        for (int i = 0; i < inputs; i++) sum += input[i] * *weights++;
        output[row] = sclair_output(sum, *scaling);
    }
}

static void sclair_add(const int8_t *one, const int8_t *other, int8_t *output, int count,
                       const sclair_scaling scalings[3]) {
    for (int i = 0; i < count; i++) {
        int32_t sum = sclair_scaled((one[i] - scalings[0].zero) * (1 << 20), scalings[0]) +
                      sclair_scaled((other[i] - scalings[1].zero) * (1 << 20), scalings[1]);
        output[i] = sclair_output(sum, scalings[2]);
    }
}

#endif
