/* Arithmetic on numbers and vectors. Define SCLAIR_GEOMETRY_TINY first. */
#ifndef SCLAIR_MATH_H
#define SCLAIR_MATH_H

#include <math.h>
#include <stdint.h>

#ifdef __FAST_MATH__
#error "sclair must see NaN to skip it: compile without -ffast-math"
#endif

/* Watches have single precision. The Python extension takes double, to agree with NumPy. */
#ifdef SCLAIR_DOUBLE
typedef double sclair_real;
#define sclair_sin sin
#define sclair_sqrt sqrt
#else
typedef float sclair_real;
#define sclair_sin sinf
#define sclair_sqrt sqrtf
#endif

static inline sclair_real sclair_max(sclair_real a, sclair_real b) { return a > b ? a : b; }
static inline sclair_real sclair_min(sclair_real a, sclair_real b) { return a < b ? a : b; }
static inline int32_t sclair_later(int32_t a, int32_t b) { return a > b ? a : b; }
static inline int32_t sclair_earlier(int32_t a, int32_t b) { return a < b ? a : b; }

static inline sclair_real sclair_clip(sclair_real value, sclair_real limit) {
    return sclair_max(-limit, sclair_min(value, limit));
}

static inline sclair_real sclair_dot(const sclair_real *a, const sclair_real *b, int count) {
    sclair_real sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

static inline sclair_real sclair_norm(const sclair_real *vector, int count) {
    return sclair_sqrt(sclair_dot(vector, vector, count));
}

/* A zero vector stays zero. */
static inline void sclair_make_unit(sclair_real *vector, int count) {
    sclair_real length = sclair_norm(vector, count) + SCLAIR_GEOMETRY_TINY;
    for (int i = 0; i < count; i++) vector[i] /= length;
}

static inline void sclair_cross(const sclair_real a[3], const sclair_real b[3],
                                sclair_real product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

static inline void sclair_transform(sclair_real rows[3][3], sclair_real vector[3]) {
    sclair_real old[3] = {vector[0], vector[1], vector[2]};
    for (int i = 0; i < 3; i++) vector[i] = sclair_dot(rows[i], old, 3);
}

#endif
