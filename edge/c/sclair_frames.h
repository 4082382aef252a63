/* Groups resampled, tracked samples into frames, and records how much the wrist moved in each. */
#ifndef SCLAIR_FRAMES_H
#define SCLAIR_FRAMES_H

#include "sclair_tracker.h"

#define SCLAIR_FRAME_SAMPLES 8 /* at SCLAIR_RATE, which are tracked in pairs */
#define SCLAIR_FRAME_PAIRS (SCLAIR_FRAME_SAMPLES / 2)
#define SCLAIR_FRAME_US (SCLAIR_FRAME_SAMPLES * 1000000 / SCLAIR_RATE)
#define SCLAIR_RECENT_FRAMES 64 /* more than any letter and its delay */

typedef struct {
    float pairs[SCLAIR_FRAME_PAIRS][TRACKED_SIZE];
} sclair_frame;

typedef struct {
    sclair_frame frame;
    float unpaired[SCLAIR_CHANNELS];
    int32_t samples;                      /* of this run */
    float shaking;                        /* the recent mean squared acceleration */
    uint32_t turned;                      /* milliradians in all, back and forth */
    uint16_t turns[SCLAIR_RECENT_FRAMES]; /* of each recent frame */
    uint8_t still;                        /* frames */
} sclair_framer;

void sclair_framer_begin(sclair_framer *framer);
/* NULL stands for a sample of a wrist at rest. Returns whether that completed a frame. */
bool sclair_framer_push(sclair_framer *framer, const float *sample);
const float *sclair_framer_gravity(const sclair_framer *framer);
/* Whether the model can be skipped: the wrist was still for over `frames`, or the wearer jogs. */
bool sclair_framer_sleeps(const sclair_framer *framer, int frames);
/* Call during writing, which can shake the wrist like jogging. Rotation resets that detector. */
void sclair_framer_allow_writing(sclair_framer *framer);
/* The value of `turned` at `frames_ago` frames before the end of the latest frame. */
uint32_t sclair_framer_turned(const sclair_framer *framer, float frames_ago);
/* The milliradians of one frame; 0 is the latest. */
int sclair_framer_turn(const sclair_framer *framer, int frames_ago);

#endif
