#include "sclair_spotted.h"

#include "sclair_math.h"
#include "sclair_scoring.h"
#include "sclair_spotter.h"
#include "sclair_streamed.h"

static sclair_spotter spotter_of(sclair_core *core) {
    bool votes = !core->directions.given && !sclair_streams(core->config);
    return (sclair_spotter){core->config, core->events.context, core->profile, &core->vote,
                            votes,        core->cuts->outputs,  false};
}

/* Alongside a stream model, the spotter only looks for movements that need the profile. */
static bool needs_spotter(const sclair_core *core) {
    for (int i = 0; core->profile && i < core->profile->enrolled_count; i++)
        if (core->profile->enrolled[i].reach > 0) return true;
    return !sclair_streams(core->config);
}

static void read_spotted(sclair_core *core, sclair_token *token, const sclair_cut_output *output) {
    static const float any_presence[3] = {0};
    core->cuts->spotted_until = sclair_clock_index(&core->clock, token->end_us);
    sclair_score_spotted(token, output, core->profile, core->probabilities);
    sclair_events_offer(&core->events, token, sclair_streams(core->config) ? any_presence : NULL);
}

SCLAIR_NOT_INLINE bool sclair_spotted_release(sclair_core *core, bool over) {
    if (!sclair_is_waiting(core)) return false;
    sclair_waiting *waiting = core->cuts->waiting;
    int32_t lag = SEGMENTER_CONTEXT + SEGMENTER_LAG;
    sclair_progress progress = {
        sclair_clock_time(&core->clock, core->framer.samples - lag),
        sclair_framer_turned(&core->framer, (float)lag / SCLAIR_FRAME_SAMPLES),
        sclair_segmenter_rests(core->cuts->segmenter), over};
    sclair_token token;
    if (!sclair_waiting_next(waiting, core->profile, progress, &token)) return false;
    if (token.stream_probabilities)
        sclair_streamed_read(core, &token);
    else
        read_spotted(core, &token, &waiting->output);
    return true;
}

SCLAIR_NOT_INLINE void sclair_spotted_ending(sclair_core *core, const sclair_ending *ending) {
    const sclair_config *config = core->config;
    if (!needs_spotter(core)) return;
    sclair_spotter spotter = spotter_of(core);
    sclair_cut cut = sclair_recent_samples(core);
    sclair_token token;
    cut.first = core->cuts->spotted_until;
    float merit = sclair_spot(&spotter, core->cuts->segmenter, ending, &cut);
    core->failed |= spotter.failed;
    if (merit <= 0) return;
    sclair_begin_token(core, &token, sclair_clock_time(&core->clock, cut.first),
                       sclair_clock_time(&core->clock, ending->end - 1));
    token.label = sclair_spotted_label(spotter.outputs, core->profile, core->probabilities);
    if (sclair_streams(config) && token.label < config->label_count &&
        (core->events.modes.digits ||
         sclair_profile_prior(core->profile, spotter.outputs, false) <= 1)) {
        if (!sclair_must_wait(core)) core->cuts->spotted_until = ending->end - 1;
    } else if (!sclair_must_wait(core)) {
        read_spotted(core, &token, spotter.outputs);
    } else {
        /* Rescoring a released token overwrites outputs[0], so move this result out of it. */
        sclair_cut_output found = spotter.outputs[0];
        spotter.outputs[0] = spotter.outputs[1];
        spotter.outputs[1] = found;
        while (!sclair_waiting_propose(core->cuts->waiting, &token, merit, spotter.outputs + 1))
            sclair_spotted_release(core, true);
    }
}

bool sclair_core_read_cut(sclair_core *core, const float (*samples)[SCLAIR_CHANNELS], int32_t count,
                          bool only_vote) {
    if (!core->config->letters.read || count < 1) return false;
    sclair_spotter spotter = spotter_of(core);
    sclair_cut cut = {samples, count, 0, count, core->axes};
    sclair_token token;
    spotter.votes = !core->directions.given;
    sclair_spot_whole(&spotter, &cut, only_vote);
    if (spotter.failed || only_vote) return !spotter.failed;
    sclair_begin_token(core, &token, 0, (int64_t)(count - 1) * SCLAIR_SECOND_US / SCLAIR_RATE);
    sclair_score_spotted(&token, spotter.outputs, core->profile, core->probabilities);
    core->events.commanded_us = SCLAIR_LONG_AGO;
    sclair_events_offer(&core->events, &token, NULL);
    return true;
}
