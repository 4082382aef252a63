#include "sclair_run.h"

#include <string.h>

#include "sclair_math.h"

int64_t sclair_frame_end_us(const sclair_core *core) {
    int32_t samples = core->framer.samples;
    return sclair_clock_time(&core->clock, samples - samples % SCLAIR_FRAME_SAMPLES);
}

void sclair_begin_token(const sclair_core *core, sclair_token *token, int64_t start_us,
                        int64_t end_us) {
    memset(token, 0, sizeof *token);
    token->start_us = token->rested_us = start_us;
    token->end_us = end_us;
    token->shown_us = sclair_frame_end_us(core);
    token->labels = core->config->labels;
    token->label_count = core->config->label_count;
    token->command = SCLAIR_NO_COMMAND;
    for (int i = 0; i < 2; i++) {
        float seconds = sclair_seconds(i ? end_us : start_us, sclair_frame_end_us(core));
        token->turning[i] =
            sclair_framer_turned(&core->framer, seconds * SCLAIR_RATE / SCLAIR_FRAME_SAMPLES);
    }
}

sclair_cut sclair_recent_samples(const sclair_core *core) {
    const sclair_config *config = core->config;
    int forearm = sclair_streams(config) ? sclair_directions_leader(&core->directions)
                                         : sclair_vote_leader(&core->vote);
    int32_t count = sclair_least(core->framer.samples, config->kept_samples);
    return (sclair_cut){(const float(*)[SCLAIR_CHANNELS])core->cuts->ring, config->kept_samples,
                        core->framer.samples - count, count,
                        sclair_vote_axes(&core->vote, forearm)};
}

int sclair_frames_due(const sclair_config *config) {
    return sclair_most(config->stream.due_us[0], config->stream.due_us[1]) / SCLAIR_FRAME_US + 3;
}
