/* The arithmetic of the arm features, for the firmware and the Python extension alike.
 * Define SCLAIR_GEOMETRY_TINY and SCLAIR_FEATURES_REST_SHARE, _MARGIN and _LEAST_POWER first.
 *
 * Step s of `count` lasts paces[s] * seconds. Without `paces`, all last `seconds`. */
#ifndef SCLAIR_STEPS_H
#define SCLAIR_STEPS_H

#include <stddef.h>

#include "sclair_math.h"

/* Where each 3-vector lies in a step. */
enum { ACCELERATION = 0, ROTATION = 3, VELOCITY = 6, FOREARM = 9, STEP_SIZE = 12 };
typedef sclair_real step[STEP_SIZE];

/* Gives the squared rotation rate of one sample. */
typedef sclair_real power_reader(const void *samples, int32_t index);

/* Narrows the samples from `start` to just before `end`, leaving a margin of rest. */
static inline void drop_rest(power_reader *power, const void *samples, int32_t *start,
                             int32_t *end) {
    sclair_real peak = 0;
    for (int32_t i = *start; i < *end; i++) peak = sclair_max(peak, power(samples, i));
    sclair_real moving = SCLAIR_FEATURES_REST_SHARE * SCLAIR_FEATURES_REST_SHARE * peak;
    int32_t first = *start, stop = *end;
    while (first < stop && power(samples, first) < moving) first++;
    while (first < stop && power(samples, stop - 1) < moving) stop--;
    *start = sclair_later(first - SCLAIR_FEATURES_MARGIN, *start);
    *end = sclair_earlier(stop + SCLAIR_FEATURES_MARGIN, *end);
}

static inline sclair_real pace_of(const sclair_real *paces, int s) { return paces ? paces[s] : 1; }

/* Multiplies `orientation` from the right by the rotation `turn`, by Rodrigues' formula. */
static inline void turn_further(sclair_real orientation[3][3], const sclair_real turn[3]) {
    sclair_real angle = sclair_norm(turn, 3) + SCLAIR_GEOMETRY_TINY;
    sclair_real axis[3] = {turn[0] / angle, turn[1] / angle, turn[2] / angle};
    /* 1 - cos would lose most of its digits at these small angles. */
    sclair_real sine = sclair_sin(angle), half_sine = sclair_sin(angle / 2);
    sclair_real versine = 2 * half_sine * half_sine;
    for (int row = 0; row < 3; row++) {
        sclair_real once[3], twice[3];
        sclair_cross(orientation[row], axis, once);
        sclair_cross(once, axis, twice);
        for (int i = 0; i < 3; i++) orientation[row][i] += sine * once[i] + versine * twice[i];
    }
}

/* Rotates both sensors into the device's frame at the first step, and adds the forearm. */
static inline void follow_orientation(step *steps, int count, const sclair_real *paces,
                                      sclair_real seconds) {
    sclair_real orientation[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, before[3] = {0};
    for (int s = 0; s < count; s++) {
        sclair_real *rate = steps[s] + ROTATION, turn[3];
        for (int i = 0; i < 3; i++) {
            sclair_real now = rate[i] * pace_of(paces, s);
            turn[i] = (before[i] + now) * seconds / 2;
            before[i] = now;
        }
        if (s > 0) turn_further(orientation, turn);
        sclair_transform(orientation, steps[s] + ACCELERATION);
        sclair_transform(orientation, rate);
        for (int i = 0; i < 3; i++) steps[s][FOREARM + i] = -orientation[i][0];
    }
}

/* Removes a vector's mean over time, and returns that mean. */
static inline void centre(step *steps, int count, const sclair_real *paces, int vector,
                          sclair_real mean[3]) {
    /* Summing differences from the first step keeps the digits of a nearly constant vector. */
    sclair_real first[3], sum[3] = {0}, total = 0;
    for (int i = 0; i < 3; i++) first[i] = steps[0][vector + i];
    for (int s = 0; s < count; s++) {
        total += pace_of(paces, s);
        for (int i = 0; i < 3; i++) sum[i] += (steps[s][vector + i] - first[i]) * pace_of(paces, s);
    }
    for (int i = 0; i < 3; i++) {
        sclair_real offset = sum[i] / total;
        for (int s = 0; s < count; s++)
            steps[s][vector + i] = steps[s][vector + i] - first[i] - offset;
        mean[i] = first[i] + offset;
    }
}

/* Takes gravity out of the acceleration, returns it, and sums what is left into the velocity. */
static inline void remove_gravity(step *steps, int count, const sclair_real *paces,
                                  sclair_real seconds, sclair_real gravity[3]) {
    sclair_real velocity[3] = {0};
    centre(steps, count, paces, ACCELERATION, gravity);
    for (int s = 0; s < count; s++)
        for (int i = 0; i < 3; i++) {
            velocity[i] += steps[s][ACCELERATION + i] * pace_of(paces, s) * seconds;
            steps[s][VELOCITY + i] = velocity[i];
        }
}

static inline void into_writer_basis(step *steps, int count, const sclair_real forward[3],
                                     const sclair_real up[3]) {
    sclair_real basis[3][3];
    for (int i = 0; i < 3; i++) basis[0][i] = forward[i];
    sclair_make_unit(basis[0], 3);
    sclair_cross(basis[0], up, basis[1]);
    sclair_make_unit(basis[1], 3);
    sclair_cross(basis[1], basis[0], basis[2]);
    for (int s = 0; s < count; s++)
        for (int vector = 0; vector < STEP_SIZE; vector += 3)
            sclair_transform(basis, steps[s] + vector);
}

static inline void smooth(step *steps, int count) {
    for (int c = 0; c < STEP_SIZE; c++) {
        sclair_real before = steps[0][c];
        for (int s = 0; s < count; s++) {
            sclair_real now = steps[s][c], after = steps[s + 1 < count ? s + 1 : s][c];
            steps[s][c] = before + 2 * now + after;
            before = now;
        }
    }
}

static inline sclair_real vector_rms(step *steps, int count, int vector) {
    sclair_real energy = 0;
    for (int s = 0; s < count; s++) energy += sclair_dot(steps[s] + vector, steps[s] + vector, 3);
    return sclair_sqrt(energy / (3 * (sclair_real)count) + SCLAIR_FEATURES_LEAST_POWER);
}

/* From equally long steps of mean samples to the features, but for each vector's RMS.
 * Centring before the smoothing is the same as after, as the smoothing keeps every mean. */
static inline void unscaled_features(step *steps, int count, sclair_real seconds) {
    sclair_real gravity[3], forward[3], unused[3];
    follow_orientation(steps, count, NULL, seconds);
    remove_gravity(steps, count, NULL, seconds, gravity);
    centre(steps, count, NULL, ROTATION, unused);
    centre(steps, count, NULL, VELOCITY, unused);
    centre(steps, count, NULL, FOREARM, forward);
    into_writer_basis(steps, count, forward, gravity);
    smooth(steps, count);
}

#endif
