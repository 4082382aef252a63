/* Runs the stream model once for each sensor direction that may lie along the forearm, until one is
 * settled. The lever, an estimate of the direction to the elbow from the arm's swing, rules out at
 * least three of the six. The model chooses among the rest. */
#ifndef SCLAIR_DIRECTIONS_H
#define SCLAIR_DIRECTIONS_H

#include "sclair_memory.h"
#include "sclair_network.h"

/* The model's state for one direction. fit: its smoothed logit that the direction is right. */
typedef struct {
    int8_t *past;
    float fit;
    int32_t frames_read;
    int8_t direction; /* or -1 */
} sclair_trial;

typedef struct {
    const sclair_config *config;
    sclair_trial *trials;
    sclair_frame *history;
    int8_t *outputs;      /* the leader's, of the latest frame; and room for a rival's */
    float lever[3], spin; /* recent sums; spin, of squared rates, brings lever to metres */
    int32_t frames, twist_until;
    int32_t earliest; /* the first frame that is worth catching up on */
    uint8_t leader, twist_axis;
    bool given; /* the samples are in our axes already */
} sclair_directions;

void sclair_directions_plan(sclair_directions *directions, const sclair_config *config,
                            sclair_memory *memory);
void sclair_directions_begin(sclair_directions *directions);
/* Fills `outputs`; false if the model failed. twists: also try the axis of a twist command. */
bool sclair_directions_read(sclair_directions *directions, void *context, const sclair_frame *frame,
                            const sclair_vote *vote, bool twists, int8_t *scratch);
/* Stores a frame without running the model. The next read replays the latest such frames. */
void sclair_directions_skip(sclair_directions *directions, const sclair_frame *frame, bool twists);
/* The direction in which the latest frame was read. */
int sclair_directions_leader(const sclair_directions *directions);
/* Divides a letter's probability among the running directions, according to their fit. */
void sclair_directions_share(const sclair_directions *directions, float belief,
                             float beliefs[SCLAIR_DIRECTIONS]);

#endif
