/* Arithmetic. C libraries round exp, log and sin differently, so we have our own, and every host
 * gives the same events to the bit. Only exact functions come from libm. */
#ifndef SCLAIR_MATH_H
#define SCLAIR_MATH_H

#include <math.h>
#include <stdint.h>

#ifdef __FAST_MATH__
#error "sclair must see NaN to skip it: compile without -ffast-math"
#endif
#ifdef __clang__ /* GCC needs -std=c99 or -ffp-contract=off for this */
#pragma STDC FP_CONTRACT OFF
#endif

#ifdef __GNUC__ /* keeps a function's stack apart from that of its caller's other calls */
#define SCLAIR_NOT_INLINE __attribute__((noinline))
#else
#define SCLAIR_NOT_INLINE
#endif

#define SCLAIR_TINY 1e-9f
#define SCLAIR_NEVER (-1e30f) /* the logarithm of a chance of 0 */
#define SCLAIR_SECOND_US 1000000
#define SCLAIR_LONG_AGO (INT64_MIN / 2)

static inline float sclair_max(float a, float b) { return a > b ? a : b; }
static inline float sclair_min(float a, float b) { return a < b ? a : b; }
static inline float sclair_clip(float x, float most) {
    return sclair_max(-most, sclair_min(most, x));
}
static inline int64_t sclair_later(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t sclair_earlier(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int32_t sclair_most(int32_t a, int32_t b) { return a > b ? a : b; }
static inline int32_t sclair_least(int32_t a, int32_t b) { return a < b ? a : b; }

static inline float sclair_dot(const float *a, const float *b, int count) {
    float sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

static inline float sclair_norm(const float *x, int count) {
    return sqrtf(sclair_dot(x, x, count));
}

static inline void sclair_cross(const float a[3], const float b[3], float product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* These two stay finite: exp stops at e^88 and e^-87, and log at -87. */
float sclair_exp(float x);
float sclair_log(float x);
float sclair_sin(float x);
float sclair_acos(float x);
float sclair_asinh(float x);
float sclair_sigmoid(float logit);
float sclair_logit(float chance);
/* The logarithm of e^a + e^b. */
float sclair_log_add(float a, float b);

/* A zero vector stays zero. */
void sclair_make_unit(float *vector, int count);
void sclair_scale_to_sum(float *values, int count, float sum);
int sclair_argmax(const float *values, int count);

/* One hidden layer with ReLU. weights: a row of inputs and a bias for each unit, and then a row of
 * units and a bias for each output. */
void sclair_perceptron(const float *weights, const float *inputs, int input_count, int unit_count,
                       float *outputs, int output_count);

/* Both clamp the interval to half an hour. */
float sclair_seconds(int64_t from_us, int64_t to_us);
int64_t sclair_after(int64_t time_us, float seconds);

#endif
