/* Computes the stream model's causal features, which describe the wrist's motion at each instant.
 * Tracking is done once, in the device's axes; any direction can then be tried as the forearm. */
#ifndef SCLAIR_TRACKER_H
#define SCLAIR_TRACKER_H

#include "sclair_core.h"

#define SCLAIR_TRACKER_RATE (SCLAIR_RATE / 2)

/* Where each 3-vector lies in a tracked sample, which is also the state for the next: rad/s,
 * m/s^2 without gravity, the leaky integrals of those two, and m/s^2. */
enum {
    TRACKED_ROTATION = 0,
    TRACKED_ACCELERATION = 3,
    TRACKED_VELOCITY = 6,
    TRACKED_ANGLE = 9,
    TRACKED_GRAVITY = 12,
    TRACKED_SIZE = 15,
    SCLAIR_SAMPLE_FEATURES = 13
};

/* Moves `tracked` on by one sample at SCLAIR_TRACKER_RATE. seen: how many it has had. */
void sclair_track(float tracked[TRACKED_SIZE], const float sample[SCLAIR_CHANNELS], int32_t seen);

/* Computes the features of a tracked sample in the core's axes: its first four vectors along the
 * forearm, right and up, each through asinh, and the sine of the forearm's elevation. */
void sclair_sample_features(const float tracked[TRACKED_SIZE],
                            float features[SCLAIR_SAMPLE_FEATURES]);

/* Adds this sample's term to the lever, a vector that on average points toward the elbow. */
void sclair_add_lever(const float tracked[TRACKED_SIZE], float lever[3]);

#endif
