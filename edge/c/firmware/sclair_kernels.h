/* The int8 operators of a generated stream model. They round as TFLite Micro does. */
#ifndef SCLAIR_KERNELS_H
#define SCLAIR_KERNELS_H

#include <stdint.h>
#include <string.h>

#ifdef __GNUC__
#define SCLAIR_INLINE static inline __attribute__((always_inline))
#else
#define SCLAIR_INLINE static inline
#endif

#if defined __GNUC__ && defined __ARM_FEATURE_SIMD32 && defined __ARM_ARCH_7EM__ &&                \
    !defined __ARM_BIG_ENDIAN
#include <arm_acle.h>
#define SCLAIR_TILED 1 /* a Cortex-M4 or M7 */
#else
#define SCLAIR_TILED 0
#endif

/* The factor multiplier / 2^(31 + shift), which is below 1, and the zero point. */
typedef struct {
    int32_t multiplier, shift, zero;
} sclair_scaling;

/* For values below 2^30. */
SCLAIR_INLINE int32_t sclair_scaled(int32_t value, sclair_scaling scaling) {
#if SCLAIR_TILED
    int32_t high;
    __asm__("smmulr %0, %1, %2" : "=r"(high) : "r"(2 * value), "r"(scaling.multiplier));
#else
    int32_t high = (int32_t)(((int64_t)value * scaling.multiplier + (1 << 30)) >> 31);
#endif
    /* Halves round away from zero. */
    return (high + (((1 << scaling.shift) - (high < 0)) >> 1)) >> scaling.shift;
}

SCLAIR_INLINE int8_t sclair_output(int32_t sum, sclair_scaling scaling) {
    int32_t value = sclair_scaled(sum, scaling) + scaling.zero;
#if SCLAIR_TILED
    return (int8_t)__builtin_arm_ssat(value, 8);
#else
    return (int8_t)(value < INT8_MIN ? INT8_MIN : value > INT8_MAX ? INT8_MAX : value);
#endif
}

static inline void sclair_add(const int8_t *one, const int8_t *other, int8_t *output, int count,
                              const sclair_scaling scalings[3]) {
    const sclair_scaling first = scalings[0], second = scalings[1], sum = scalings[2];
    for (int i = 0; i < count; i++)
        output[i] = sclair_output(sclair_scaled((one[i] - first.zero) * (1 << 20), first) +
                                      sclair_scaled((other[i] - second.zero) * (1 << 20), second),
                                  sum);
}

typedef uint32_t sclair_widened;

#if SCLAIR_TILED
#include "sclair_tiles.h"
#else
#define SCLAIR_WIDENED(inputs) 1

/* Two rows share each input. Alone in a function, this just fits a Cortex-M0's eight registers. */
#ifdef __GNUC__
__attribute__((noinline, unused))
#endif
static void
sclair_add_rows(const int8_t *input, const int8_t *one, const int8_t *other, int count,
                int32_t sums[2]) {
    int32_t first = sums[0], second = sums[1];
    while (--count >= 0) {
        int32_t x = input[count];
        first += x * one[count];
        second += x * other[count];
    }
    sums[0] = first, sums[1] = second;
}

/* The biases allow for the input's zero point. An odd last row is paired with itself. */
static inline void sclair_dense(const int8_t *input, const int8_t *weights, const int32_t *biases,
                                const sclair_scaling *scaling, int8_t *output, int inputs,
                                int outputs, sclair_widened *unused) {
    (void)unused;
    for (int row = 0; row < outputs; row += 2) {
        int next = row + (row + 1 < outputs);
        int32_t sums[2] = {biases[row], biases[next]};
        sclair_add_rows(input, weights + row * inputs, weights + next * inputs, inputs, sums);
        output[row] = sclair_output(sums[0], *scaling);
        output[next] = sclair_output(sums[1], *scaling);
    }
}
#endif

#endif
