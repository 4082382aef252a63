#include "sclair_tracker.h"

#include "sclair_math.h"

/* Models are trained on these features, so none of these numbers can change. */
#define GRAVITY_SECONDS 1.5f
#define LEAK_SECONDS 0.6f
#define INTEGRAL_KEPT                                                                              \
    0.94765624f /* of a sample: exp(-1 / (LEAK_SECONDS * SCLAIR_TRACKER_RATE))                     \
                 */
#define LIMIT 4.0f
#define SECONDS (1.0f / SCLAIR_TRACKER_RATE)

/* A vector that is fixed in the room, as seen from a sensor that turns by the small `turn`. */
static void leave_behind(float vector[3], const float turn[3]) {
    float once[3], twice[3];
    sclair_cross(vector, turn, once);
    sclair_cross(once, turn, twice);
    float shrink = 1 / (1 + sclair_dot(turn, turn, 3) / 4); /* Cayley: keeps the length */
    for (int i = 0; i < 3; i++) vector[i] += shrink * (once[i] + twice[i] / 2);
}

void sclair_track(float tracked[TRACKED_SIZE], const float sample[SCLAIR_CHANNELS], int32_t seen) {
    float *gravity = tracked + TRACKED_GRAVITY, *velocity = tracked + TRACKED_VELOCITY;
    float *angle = tracked + TRACKED_ANGLE, turn[3];
    /* At first gravity is the mean so far, so that a stream may begin in mid-movement. */
    float share = 1 / sclair_min((float)seen + 1, GRAVITY_SECONDS * SCLAIR_TRACKER_RATE);
    for (int i = 0; i < 3; i++)
        turn[i] = (tracked[TRACKED_ROTATION + i] + sample[3 + i]) * SECONDS / 2;
    leave_behind(gravity, turn);
    leave_behind(velocity, turn);
    for (int i = 0; i < 3; i++) {
        gravity[i] += share * (sample[i] - gravity[i]);
        tracked[TRACKED_ROTATION + i] = sample[3 + i];
        tracked[TRACKED_ACCELERATION + i] = sample[i] - gravity[i];
        velocity[i] = INTEGRAL_KEPT * velocity[i] + SECONDS * tracked[TRACKED_ACCELERATION + i];
        angle[i] = INTEGRAL_KEPT * angle[i] + SECONDS * sample[3 + i];
    }
}

void sclair_sample_features(const float tracked[TRACKED_SIZE],
                            float features[SCLAIR_SAMPLE_FEATURES]) {
    static const float units[] = {0.4f, 1.5f, 0.15f, 0.12f};
    const float *gravity = tracked + TRACKED_GRAVITY;
    float across = sclair_norm(gravity + 1, 2) + 1e-6f;
    float sine = gravity[1] / across, cosine = gravity[2] / across;
    for (int c = 0; c < TRACKED_GRAVITY; c += 3) {
        features[c] = -tracked[c];
        features[c + 1] = cosine * tracked[c + 1] - sine * tracked[c + 2];
        features[c + 2] = sine * tracked[c + 1] + cosine * tracked[c + 2];
    }
    for (int c = 0; c < TRACKED_GRAVITY; c++)
        features[c] = sclair_clip(sclair_asinh(features[c] / units[c / 3]), LIMIT);
    features[TRACKED_GRAVITY] = -gravity[0] / sqrtf(gravity[0] * gravity[0] + across * across);
}

/* A wrist that swings about a joint at -r has the velocity w x r, so w x v leans along -r. */
void sclair_add_lever(const float tracked[TRACKED_SIZE], float lever[3]) {
    float rotation[3], own[3];
    for (int i = 0; i < 3; i++)
        rotation[i] = tracked[TRACKED_ROTATION + i] - tracked[TRACKED_ANGLE + i] / LEAK_SECONDS;
    sclair_cross(rotation, tracked + TRACKED_VELOCITY, own);
    for (int i = 0; i < 3; i++) lever[i] += own[i];
}
