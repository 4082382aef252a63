/* The core's state, and the helpers that the stream model's path and the spotter's path share. */
#ifndef SCLAIR_RUN_H
#define SCLAIR_RUN_H

#include "sclair_clock.h"
#include "sclair_directions.h"
#include "sclair_events.h"
#include "sclair_gate.h"
#include "sclair_parts.h"
#include "sclair_peaks.h"
#include "sclair_segmenter.h"
#include "sclair_waiting.h"

/* What only the models of cut letters need. */
typedef struct {
    float (*ring)[SCLAIR_CHANNELS];
    sclair_cut_output outputs[2];
    sclair_segmenter *segmenter;
    sclair_waiting *waiting;
    int32_t spotted_until; /* the last sample of the spotter's latest letter */
} sclair_cut_reading;

struct sclair_core {
    const sclair_config *config;
    const sclair_profile *profile;
    sclair_clock clock;
    sclair_framer framer;
    sclair_directions directions;
    sclair_vote vote;
    sclair_peak_finder peaks[SCLAIR_HEADS];
    sclair_events events;
    sclair_cut_reading *cuts;
    sclair_gate *gate;
    void *scratch;
    float *probabilities;
    int32_t length;   /* of the run, without the still samples that pad its end */
    int16_t resting;  /* samples of that padding which are still to come */
    sclair_axes axes; /* those that were given, or x,y,z */
    bool failed, stepped;
};

static inline bool sclair_streams(const sclair_config *config) {
    return SCLAIR_WITH_STREAM && config->stream.step;
}

static inline bool sclair_gates(const sclair_config *config) {
    return SCLAIR_WITH_GATE && config->gate;
}

static inline bool sclair_is_waiting(const sclair_core *core) {
    const sclair_waiting *waiting = SCLAIR_WITH_CUTS && core->cuts ? core->cuts->waiting : NULL;
    return waiting && (waiting->count || waiting->merit > 0);
}

/* With gestures, every token goes by way of sclair_waiting. */
static inline bool sclair_must_wait(const sclair_core *core) {
    bool gestures = core->profile && core->profile->label_count > core->config->label_count;
    return SCLAIR_WITH_CUTS && (sclair_is_waiting(core) || (gestures && core->cuts->waiting));
}

int64_t sclair_frame_end_us(const sclair_core *core);
/* The number of frames after a letter's end within which the stream model must report it. */
int sclair_frames_due(const sclair_config *config);
void sclair_begin_token(const sclair_core *core, sclair_token *token, int64_t start_us,
                        int64_t end_us);
/* All recent samples, in the axes that the stream model or the vote favours. */
sclair_cut sclair_recent_samples(const sclair_core *core);

#endif
