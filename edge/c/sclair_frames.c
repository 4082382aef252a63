#include "sclair_frames.h"

#include <string.h>

#include "sclair_math.h"

#define STILL_ROTATION 0.15f    /* rad/s */
#define STILL_ACCELERATION 0.5f /* m/s^2 */
/* m/s^2 RMS over some 13 s: more than any training writer, and less than nine joggers in ten. */
#define RUNNING 9.0f
#define SHAKING_KEPT 0.99f
#define LARGEST_JOLT 20.0f /* m/s^2; so that one knock does not count as jogging */

void sclair_framer_begin(sclair_framer *framer) {
    uint32_t turned = framer->turned;
    memset(framer, 0, sizeof *framer);
    framer->turned = turned;
}

static const float *latest_pair(const sclair_framer *framer) {
    return framer->frame.pairs[(framer->samples / 2 + SCLAIR_FRAME_PAIRS - 1) % SCLAIR_FRAME_PAIRS];
}

const float *sclair_framer_gravity(const sclair_framer *framer) {
    return latest_pair(framer) + TRACKED_GRAVITY;
}

static float mean_square(const sclair_frame *frame, int vector) {
    float sum = 0;
    for (int i = 0; i < SCLAIR_FRAME_PAIRS; i++)
        sum += sclair_dot(frame->pairs[i] + vector, frame->pairs[i] + vector, 3);
    return sum / SCLAIR_FRAME_PAIRS;
}

static void follow_motion(sclair_framer *framer) {
    float rotation = mean_square(&framer->frame, TRACKED_ROTATION);
    float acceleration = mean_square(&framer->frame, TRACKED_ACCELERATION);
    float motion = rotation / (STILL_ROTATION * STILL_ROTATION) +
                   acceleration / (STILL_ACCELERATION * STILL_ACCELERATION);
    framer->still = motion >= 1 ? 0 : (uint8_t)sclair_least(framer->still + 1, UINT8_MAX);
    float jolt = sclair_min(acceleration, LARGEST_JOLT * LARGEST_JOLT);
    framer->shaking += (1 - SHAKING_KEPT) * (jolt - framer->shaking);
    float turn = sclair_min(sqrtf(rotation) * SCLAIR_FRAME_US / 1000 + 0.5f, UINT16_MAX);
    framer->turns[framer->samples / SCLAIR_FRAME_SAMPLES % SCLAIR_RECENT_FRAMES] = (uint16_t)turn;
    framer->turned += (uint16_t)turn;
}

bool sclair_framer_push(sclair_framer *framer, const float *sample) {
    float own[SCLAIR_CHANNELS] = {0};
    memcpy(own, sample ? sample : sclair_framer_gravity(framer), (sample ? 6 : 3) * sizeof *own);
    if (framer->samples % 2) {
        float *tracked = framer->frame.pairs[framer->samples / 2 % SCLAIR_FRAME_PAIRS];
        memcpy(tracked, latest_pair(framer), TRACKED_SIZE * sizeof *tracked);
        for (int c = 0; c < SCLAIR_CHANNELS; c++) own[c] = (framer->unpaired[c] + own[c]) / 2;
        sclair_track(tracked, own, framer->samples / 2);
    } else {
        memcpy(framer->unpaired, own, sizeof own);
    }
    if (++framer->samples % SCLAIR_FRAME_SAMPLES) return false;
    follow_motion(framer);
    return true;
}

bool sclair_framer_sleeps(const sclair_framer *framer, int frames) {
    return framer->still > frames || framer->shaking >= RUNNING * RUNNING;
}

void sclair_framer_allow_writing(sclair_framer *framer) {
    if (mean_square(&framer->frame, TRACKED_ROTATION) > STILL_ROTATION * STILL_ROTATION)
        framer->shaking = 0;
}

int sclair_framer_turn(const sclair_framer *framer, int frames_ago) {
    int32_t frame = framer->samples / SCLAIR_FRAME_SAMPLES + SCLAIR_RECENT_FRAMES - frames_ago;
    return framer->turns[frame % SCLAIR_RECENT_FRAMES];
}

uint32_t sclair_framer_turned(const sclair_framer *framer, float frames_ago) {
    float since = 0;
    for (int ago = 0; ago < SCLAIR_RECENT_FRAMES && (float)ago < frames_ago; ago++)
        since += (float)sclair_framer_turn(framer, ago) * sclair_min(frames_ago - (float)ago, 1);
    return framer->turned - (uint32_t)since;
}
