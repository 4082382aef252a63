/* The arithmetic of the stream model's features, one sample at a time.
 * Define SCLAIR_GEOMETRY_TINY first. */
#ifndef SCLAIR_CAUSAL_H
#define SCLAIR_CAUSAL_H

#include "sclair_math.h"

/* Where each 3-vector lies in a tracked sample, which is also the state for the next. */
enum {
    TRACKED_ROTATION = 0,
    TRACKED_ACCELERATION = 3,
    TRACKED_VELOCITY = 6,
    TRACKED_ANGLE = 9,
    TRACKED_GRAVITY = 12,
    TRACKED_SIZE = 15
};

/* A vector that is fixed in the room, as seen from a sensor that turns by the small `turn`. */
static inline void sclair_leave_behind(sclair_real vector[3], const sclair_real turn[3]) {
    sclair_real once[3], twice[3];
    sclair_cross(vector, turn, once);
    sclair_cross(once, turn, twice);
    sclair_real shrink = 1 / (1 + sclair_dot(turn, turn, 3) / 4); /* Cayley: keeps the length */
    for (int i = 0; i < 3; i++) vector[i] += shrink * (once[i] + twice[i] / 2);
}

/* Moves `tracked` on by one sample (m/s², rad/s) that lasts `seconds`.
 * pull: the accelerometer's share in gravity. kept: what is left of the integrals. */
static inline void sclair_track(sclair_real tracked[TRACKED_SIZE], const sclair_real sample[6],
                                sclair_real seconds, sclair_real pull, sclair_real kept) {
    sclair_real *gravity = tracked + TRACKED_GRAVITY, *velocity = tracked + TRACKED_VELOCITY;
    sclair_real turn[3];
    for (int i = 0; i < 3; i++)
        turn[i] = (tracked[TRACKED_ROTATION + i] + sample[3 + i]) * seconds / 2;
    sclair_leave_behind(gravity, turn);
    sclair_leave_behind(velocity, turn);
    for (int i = 0; i < 3; i++) {
        gravity[i] += pull * (sample[i] - gravity[i]);
        tracked[TRACKED_ROTATION + i] = sample[3 + i];
        tracked[TRACKED_ACCELERATION + i] = sample[i] - gravity[i];
        velocity[i] = kept * velocity[i] + seconds * tracked[TRACKED_ACCELERATION + i];
        tracked[TRACKED_ANGLE + i] = kept * tracked[TRACKED_ANGLE + i] + seconds * sample[3 + i];
    }
}

/* A sample's features: its first four vectors, then the sine of the forearm's elevation. */
enum { ARM_ELEVATION = 12, ARM_SIZE = 13 };

/* From a tracked sample with x toward the elbow to vectors along the forearm, right and up. */
static inline void sclair_in_arm_basis(const sclair_real tracked[TRACKED_SIZE],
                                       sclair_real features[ARM_SIZE]) {
    const sclair_real *gravity = tracked + TRACKED_GRAVITY;
    sclair_real across = sclair_norm(gravity + 1, 2) + (sclair_real)1e-6;
    sclair_real sine = gravity[1] / across, cosine = gravity[2] / across;
    for (int c = 0; c < ARM_ELEVATION; c += 3) {
        features[c] = -tracked[c];
        features[c + 1] = cosine * tracked[c + 1] - sine * tracked[c + 2];
        features[c + 2] = sine * tracked[c + 1] + cosine * tracked[c + 2];
    }
    features[ARM_ELEVATION] = -gravity[0] / sclair_sqrt(gravity[0] * gravity[0] + across * across);
}

/* A vector that points toward the elbow on the whole. `leak`: the integrals' time constant. */
static inline void sclair_lever(const sclair_real tracked[TRACKED_SIZE], sclair_real leak,
                                sclair_real lever[3]) {
    sclair_real rotation[3];
    for (int i = 0; i < 3; i++)
        rotation[i] = tracked[TRACKED_ROTATION + i] - tracked[TRACKED_ANGLE + i] / leak;
    sclair_cross(rotation, tracked + TRACKED_VELOCITY, lever);
}

#endif
