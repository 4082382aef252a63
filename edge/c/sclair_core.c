/* A sample passes through clock -> frames -> gate -> network -> peaks -> scoring -> events ->
 * decoder. The spotter, if it is needed, joins at the scoring. */
#include "sclair_core.h"

#include <string.h>

#include "sclair_decoder.h"
#include "sclair_math.h"
#include "sclair_picks.h"
#include "sclair_scoring.h"
#include "sclair_spotted.h"
#include "sclair_streamed.h"

static bool is_sound(const sclair_config *config) {
    bool cuts = config->letters.read || config->digits.read || config->judge;
    return config->listener && config->weights && config->label_count > 0 &&
           config->most_labels >= config->label_count && config->backlog >= 0 &&
           (sclair_streams(config) ? config->directions > 0 && config->history >= 0
                                   : config->letters.read != NULL) &&
           (!cuts || (SCLAIR_WITH_CUTS && config->kept_samples >= SEGMENTER_KEPT));
}

static void plan_cuts(sclair_core *core, sclair_memory *memory) {
    const sclair_config *config = core->config;
    sclair_cut_reading counted, *cuts = core->cuts = sclair_take(memory, 1, sizeof *cuts);
    if (!cuts) cuts = &counted;
    cuts->ring = sclair_take(memory, config->kept_samples, sizeof *cuts->ring);
    cuts->segmenter = sclair_take(memory, config->judge != NULL, sizeof *cuts->segmenter);
    cuts->waiting = sclair_waiting_plan(config, memory);
    for (int i = 0; i < 2; i++) sclair_output_plan(&cuts->outputs[i], config, memory);
}

static void plan(sclair_core *core, const sclair_config *config, void *context,
                 sclair_memory *memory) {
    size_t scratch =
        config->decoder.lexicon.size ? sclair_decoder_scratch_bytes(&config->decoder) : 0;
    int labels = sclair_most(config->most_labels, SCLAIR_DIGIT_COUNT);
    core->config = config;
    core->axes = (sclair_axes){{0, 1, 2}};
    sclair_clock_plan(&core->clock, config, memory);
    if (sclair_streams(config)) {
        size_t own = (size_t)sclair_network_scratch_bytes(config);
        scratch = own > scratch ? own : scratch;
        sclair_directions_plan(&core->directions, config, memory);
        if (sclair_gates(config)) core->gate = sclair_take(memory, 1, sizeof *core->gate);
        for (int head = 0; head < SCLAIR_HEADS; head++)
            core->peaks[head].chances =
                sclair_take(memory, sclair_network_head(config, head).count, sizeof(float));
    }
    if (SCLAIR_WITH_CUTS && config->kept_samples) plan_cuts(core, memory);
    core->probabilities = sclair_take(memory, config->kept_samples ? 2 * labels + 1 : labels, 4);
    core->scratch = sclair_take(memory, 1, scratch);
    sclair_events_plan(&core->events, config, context, memory, core->scratch);
}

size_t sclair_core_bytes(const sclair_config *config) {
    sclair_core counted;
    sclair_memory memory = {NULL, 0};
    sclair_take(&memory, 1, sizeof counted);
    plan(&counted, config, NULL, &memory);
    return memory.used;
}

sclair_core *sclair_core_open(const sclair_config *config, void *context, void *memory,
                              size_t bytes) {
    if (!is_sound(config) || bytes < sclair_core_bytes(config)) return NULL;
    sclair_memory lent = {memset(memory, 0, bytes), 0};
    sclair_core *core = sclair_take(&lent, 1, sizeof *core);
    plan(core, config, context, &lent);
    return !config->decoder.lexicon.size || core->events.decoder ? core : NULL;
}

bool sclair_core_set_axes(sclair_core *core, const char *text) {
    sclair_axes axes;
    if (!text || !sclair_axes_parse(&axes, text)) return false;
    core->axes = axes;
    return core->directions.given = true;
}

bool sclair_core_axes(const sclair_core *core, char axes[9]) {
    const sclair_vote *vote = &core->vote;
    bool given = core->directions.given;
    sclair_axes_name(given ? core->axes : sclair_vote_axes(vote, sclair_vote_leader(vote)), axes);
    return given || sclair_vote_is_sure(vote);
}

bool sclair_core_use_profile(sclair_core *core, const sclair_profile *profile) {
    const sclair_config *config = core->config;
    if (profile && (!config->letters.read || profile->label_count > config->most_labels))
        return false;
    /* Waiting letters point to the labels of the profile before. */
    for (int i = 0; i < core->events.unrevised_count; i++) {
        sclair_token *waiting = &core->events.unrevised[i];
        waiting->labels = config->labels;
        waiting->label_count = config->label_count;
        sclair_token_choose(waiting);
    }
    core->profile = profile;
    return true;
}

sclair_modes *sclair_core_modes(sclair_core *core) { return &core->events.modes; }
sclair_decoder *sclair_core_decoder(sclair_core *core) { return core->events.decoder; }
int64_t sclair_core_clock_offset(const sclair_core *core) { return core->clock.offset_us; }

bool sclair_core_complete(sclair_core *core, int completion) {
    sclair_decoder *decoder = core->events.decoder;
    if (!SCLAIR_WITH_DECODER || !decoder) return false;
    sclair_events_keep(&core->events);
    bool taken = sclair_decoder_complete(decoder, completion);
    sclair_events_compose(&core->events);
    return taken;
}

bool sclair_core_choose(sclair_core *core, int index, int choice) {
    sclair_decoder *decoder = core->events.decoder;
    if (!SCLAIR_WITH_DECODER || !decoder) return false;
    sclair_events_keep(&core->events);
    bool taken = sclair_decoder_choose(decoder, index, choice);
    sclair_events_compose(&core->events);
    return taken;
}

static void read_frame(sclair_core *core) {
    if (sclair_streams(core->config)) sclair_streamed_frame(core);
    if (!core->resting && !sclair_is_waiting(core))
        sclair_events_wait(&core->events, &core->framer, sclair_frame_end_us(core));
}

/* One sample at SCLAIR_RATE, or NULL for one of a wrist at rest. */
static void take(sclair_core *core, const float *sample) {
    sclair_cut_reading *cuts = core->cuts;
    int32_t index = core->framer.samples, kept = core->config->kept_samples;
    sclair_ending ending;
    bool ended = false;
    if (!core->resting) core->length = index + 1;
    if (SCLAIR_WITH_CUTS && cuts) {
        float own[SCLAIR_CHANNELS] = {0};
        memcpy(own, sample ? sample : cuts->ring[(index + kept - 1) % kept],
               (sample ? SCLAIR_CHANNELS : 3) * sizeof *own);
        memcpy(cuts->ring[index % kept], own, sizeof own);
        ended = cuts->segmenter && sclair_segmenter_push(cuts->segmenter, own, &ending);
    }
    if (sclair_framer_push(&core->framer, sample)) read_frame(core);
    if (ended) sclair_spotted_ending(core, &ending);
    if (SCLAIR_WITH_CUTS) sclair_spotted_release(core, false);
}

static void begin_run(sclair_core *core) {
    sclair_framer_begin(&core->framer);
    if (sclair_streams(core->config)) sclair_directions_begin(&core->directions);
    if (core->gate) memset(core->gate, 0, sizeof *core->gate);
    for (int head = 0; head < SCLAIR_HEADS; head++) core->peaks[head].frames = 0;
    if (!core->cuts) return;
    core->cuts->spotted_until = 0;
    if (core->cuts->segmenter) memset(core->cuts->segmenter, 0, sizeof *core->cuts->segmenter);
}

/* Does the next piece of work, which is one sample at most. False if there is none. */
static bool advance(sclair_core *core, bool ending) {
    if (core->resting) { /* pad the run with stillness, to flush out its last letter */
        take(core, NULL);
        if (--core->resting) return true;
        while (SCLAIR_WITH_CUTS && sclair_spotted_release(core, true)) continue;
        sclair_events_end(&core->events, false);
        return true;
    }
    sclair_clock_news news = sclair_clock_advance(&core->clock, ending);
    if (news == SCLAIR_CLOCK_BEGAN) begin_run(core);
    if (news > SCLAIR_CLOCK_BEGAN)
        take(core, news == SCLAIR_CLOCK_LOST ? NULL : core->clock.steady);
    if (news == SCLAIR_CLOCK_LAST)
        core->resting = (int16_t)sclair_most(sclair_frames_due(core->config) * SCLAIR_FRAME_SAMPLES,
                                             SEGMENTER_REST);
    return news != SCLAIR_CLOCK_IDLE;
}

bool sclair_core_push(sclair_core *core, int64_t time_us, const float acc[3], const float gyro[3]) {
    sclair_raw_sample sample = {time_us, {0}};
    /* Given axes apply first, since tracking needs right-handed ones. */
    sclair_turn(core->axes, acc, sample.values, 3);
    sclair_turn(core->axes, gyro, sample.values + 3, 3);
    sclair_clock_accept(&core->clock, &sample);
    core->failed = core->stepped = false;
    while ((!core->stepped || !core->config->backlog || sclair_clock_is_full(&core->clock)) &&
           advance(core, false))
        continue;
    return !core->failed;
}

bool sclair_core_flush(sclair_core *core) {
    core->failed = false;
    while (advance(core, true)) continue;
    sclair_events_end(&core->events, true);
    return !core->failed;
}
