/* The way of a sample: clock -> frames -> network -> peaks -> scoring -> events -> decoder.
 * The spotter, if it is needed, joins at the scoring. */
#include "sclair_core.h"

#include <string.h>

#include "sclair_clock.h"
#include "sclair_decoder.h"
#include "sclair_directions.h"
#include "sclair_events.h"
#include "sclair_math.h"
#include "sclair_parts.h"
#include "sclair_peaks.h"
#include "sclair_picks.h"
#include "sclair_scoring.h"
#include "sclair_spotter.h"
#include "sclair_tuning.h"
#include "sclair_waiting.h"

/* What only the models of cut letters need. */
typedef struct {
    float (*ring)[SCLAIR_CHANNELS];
    sclair_cut_output outputs[2];
    sclair_segmenter *segmenter;
    sclair_waiting *waiting;
    int32_t spotted_until; /* the last sample of the spotter's latest letter */
} cut_reading;

struct sclair_core {
    const sclair_config *config;
    const sclair_profile *profile;
    sclair_clock clock;
    sclair_framer framer;
    sclair_directions directions;
    sclair_vote vote;
    sclair_peak_finder peaks[SCLAIR_HEADS];
    sclair_events events;
    cut_reading *cuts;
    void *scratch;
    float *probabilities;
    int32_t length;   /* of the run, without the rest that is made up after it */
    int16_t resting;  /* samples of that rest which are still to come */
    sclair_axes axes; /* those that were given, or x,y,z */
    bool failed, stepped;
};

static const char *const digit_labels[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
static const char *const command_labels[] = {"delete", "enter", "digits", "pause"};

static bool streams(const sclair_config *config) {
    return SCLAIR_WITH_STREAM && config->stream.step;
}

static bool is_sound(const sclair_config *config) {
    bool cuts = config->letters.read || config->digits.read || config->judge;
    return config->listener && config->weights && config->label_count > 0 &&
           config->most_labels >= config->label_count && config->backlog >= 0 &&
           (streams(config) ? config->directions > 0 && config->history >= 0
                            : config->letters.read != NULL) &&
           (!cuts || (SCLAIR_WITH_CUTS && config->kept_samples >= SEGMENTER_KEPT));
}

static void plan_cuts(sclair_core *core, sclair_memory *memory) {
    const sclair_config *config = core->config;
    cut_reading counted, *cuts = core->cuts = sclair_take(memory, 1, sizeof *cuts);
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
    if (streams(config)) {
        size_t own = (size_t)sclair_network_scratch_bytes(config);
        scratch = own > scratch ? own : scratch;
        sclair_directions_plan(&core->directions, config, memory);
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

static int64_t frame_end_us(const sclair_core *core) {
    int32_t samples = core->framer.samples;
    return sclair_clock_time(&core->clock, samples - samples % SCLAIR_FRAME_SAMPLES);
}

static void begin_token(const sclair_core *core, sclair_token *token, int64_t start_us,
                        int64_t end_us) {
    memset(token, 0, sizeof *token);
    token->start_us = token->rested_us = start_us;
    token->end_us = end_us;
    token->shown_us = frame_end_us(core);
    token->labels = core->config->labels;
    token->label_count = core->config->label_count;
    token->command = SCLAIR_NO_COMMAND;
    for (int i = 0; i < 2; i++) {
        float seconds = sclair_seconds(i ? end_us : start_us, frame_end_us(core));
        token->turning[i] =
            sclair_framer_turned(&core->framer, seconds * SCLAIR_RATE / SCLAIR_FRAME_SAMPLES);
    }
}

/* All recent samples, in the axes that the stream model or the vote favours. */
static sclair_cut recent_samples(const sclair_core *core) {
    const sclair_config *config = core->config;
    int forearm = streams(config) ? sclair_directions_leader(&core->directions)
                                  : sclair_vote_leader(&core->vote);
    int32_t count = sclair_least(core->framer.samples, config->kept_samples);
    return (sclair_cut){(const float(*)[SCLAIR_CHANNELS])core->cuts->ring, config->kept_samples,
                        core->framer.samples - count, count,
                        sclair_vote_axes(&core->vote, forearm)};
}

/* The cut model's output for a token of the stream model; NULL if there is no such model. */
static SCLAIR_NOT_INLINE const sclair_cut_output *second_opinion(sclair_core *core,
                                                                 const sclair_token *token) {
    const sclair_config *config = core->config;
    bool digit = token->alphabet == SCLAIR_OF_DIGITS;
    const sclair_cut_network *network = digit ? &config->digits : &config->letters;
    if (!SCLAIR_WITH_CUTS || !network->read) return NULL;
    sclair_cut cut = recent_samples(core);
    int32_t last =
        sclair_clock_index(&core->clock, sclair_after(token->end_us, CUT_MARGIN_SECONDS));
    int32_t first =
        sclair_clock_index(&core->clock, sclair_after(token->start_us, -CUT_MARGIN_SECONDS));
    last = sclair_least(last, core->framer.samples - 1);
    cut.first = sclair_most(sclair_least(first, last - SCLAIR_FRAME_SAMPLES), cut.first);
    cut.count = sclair_most(last + 1 - cut.first, 1);
    int labels = digit ? SCLAIR_DIGIT_COUNT : config->label_count;
    if (sclair_classify(network, labels, core->events.context, &cut, core->cuts->outputs))
        return core->cuts->outputs;
    core->failed = true;
    return NULL;
}

static void read_command(sclair_core *core, sclair_token *token) {
    token->presence = 1;
    for (int i = 0; i < token->label_count; i++)
        core->probabilities[i] = token->stream_presence * token->stream_probabilities[i];
    token->probabilities = core->probabilities;
    sclair_token_choose(token);
    if (!sclair_events_believe(&core->events, token)) return;
    /* A movement that the user has enrolled means what they called it. */
    const sclair_cut_output *output = core->profile ? second_opinion(core, token) : NULL;
    if (!SCLAIR_WITH_CUTS || !output || sclair_profile_prior(core->profile, output, true) <= 1)
        sclair_events_show(&core->events, token);
}

static SCLAIR_NOT_INLINE void vote_with(sclair_core *core, const sclair_token *token) {
    const float *probabilities = token->stream_probabilities;
    float beliefs[SCLAIR_DIRECTIONS];
    float confidence = probabilities[sclair_argmax(probabilities, token->label_count)];
    sclair_directions_share(&core->directions, token->stream_presence * confidence, beliefs);
    sclair_vote_add(&core->vote, sclair_framer_gravity(&core->framer), beliefs);
}

/* Keeps a peak's span within the run, and no earlier than the model was taught to give it. */
static SCLAIR_NOT_INLINE bool place(const sclair_core *core, int head, const sclair_peak *peak,
                                    sclair_token *token) {
    int64_t origin_us = core->clock.origin_us;
    int64_t now_us = frame_end_us(core) - 3 * SCLAIR_SECOND_US / (2 * SCLAIR_RATE);
    int64_t earliest_us =
        now_us - core->config->stream.due_us[head == SCLAIR_LATER_HEAD] - SCLAIR_FRAME_US;
    int64_t end_us = sclair_later(sclair_after(now_us, -peak->since_end), earliest_us);
    end_us = sclair_earlier(end_us, sclair_clock_time(&core->clock, core->length - 1));
    int64_t start_us = sclair_earlier(sclair_after(now_us, -peak->since_start),
                                      sclair_after(end_us, -SHORTEST_SECONDS));
    begin_token(core, token, sclair_later(start_us, origin_us), end_us);
    token->has_turning = true;
    token->later = head == SCLAIR_LATER_HEAD;
    token->stream_probabilities = core->peaks[head].chances;
    token->stream_presence = peak->presence;
    return end_us > origin_us;
}

static void read_streamed(sclair_core *core, sclair_token *token) {
    if (token->alphabet == SCLAIR_OF_COMMANDS) {
        read_command(core, token);
    } else if (!core->events.modes.paused) {
        const sclair_cut_output *output = second_opinion(core, token);
        const sclair_output_weights *weights = core->config->weights->outputs[token->later];
        const sclair_profile *profile = token->alphabet == SCLAIR_OF_DIGITS ? NULL : core->profile;
        sclair_score_streamed(token, output, profile, weights, core->probabilities);
        sclair_events_offer(&core->events, token, weights[output != NULL].shown);
    }
}

static bool is_waiting(const sclair_core *core) {
    const sclair_waiting *waiting = SCLAIR_WITH_CUTS && core->cuts ? core->cuts->waiting : NULL;
    return waiting && (waiting->count || waiting->merit > 0);
}

/* With gestures, every token goes by way of sclair_waiting. */
static bool must_wait(const sclair_core *core) {
    bool gestures = core->profile && core->profile->label_count > core->config->label_count;
    return SCLAIR_WITH_CUTS && (is_waiting(core) || (gestures && core->cuts->waiting));
}

/* Apart from the model's step, so that the two do not need their stack at once. */
static SCLAIR_NOT_INLINE void read_head(sclair_core *core, int head) {
    const sclair_config *config = core->config;
    const sclair_modes *modes = &core->events.modes;
    sclair_head where = sclair_network_head(config, head);
    sclair_peak peak;
    sclair_token token;
    if (!sclair_peak_add(&core->peaks[head], where, core->directions.outputs, &peak)) return;
    if (!place(core, head, &peak, &token)) return;
    bool command = head == SCLAIR_COMMAND_HEAD;
    if (command ? !modes->commands : modes->digits != (head == SCLAIR_DIGIT_HEAD)) return;
    if (command) {
        token.alphabet = SCLAIR_OF_COMMANDS;
        token.labels = command_labels;
        token.label_count = SCLAIR_COMMANDS;
    } else if (modes->digits) {
        token.alphabet = SCLAIR_OF_DIGITS;
        token.labels = digit_labels;
        token.label_count = SCLAIR_DIGIT_COUNT;
    }
    if (!command && !core->directions.given && !token.later) vote_with(core, &token);
    if (must_wait(core))
        sclair_waiting_add(core->cuts->waiting, &token);
    else
        read_streamed(core, &token);
}

/* By then the stream model has given every letter that it will. */
static int frames_due(const sclair_config *config) {
    return sclair_most(config->stream.due_us[0], config->stream.due_us[1]) / SCLAIR_FRAME_US + 3;
}

static void read_frame(sclair_core *core) {
    const sclair_config *config = core->config;
    /* Quick writing shakes the wrist as much as running does. */
    if (sclair_seconds(core->events.active_us, frame_end_us(core)) < AMID_SECONDS)
        core->framer.shaking = 0;
    if (streams(config) && !sclair_framer_sleeps(&core->framer, frames_due(config) + 2)) {
        bool read =
            sclair_directions_read(&core->directions, core->events.context, &core->framer.frame,
                                   &core->vote, core->events.modes.commands, core->scratch);
        core->stepped = true;
        core->failed |= !read;
        for (int head = 0; read && head < SCLAIR_HEADS; head++) read_head(core, head);
    }
    if (!core->resting && !is_waiting(core))
        sclair_events_wait(&core->events, &core->framer, frame_end_us(core));
}

static sclair_spotter spotter_of(sclair_core *core) {
    bool votes = !core->directions.given && !streams(core->config);
    return (sclair_spotter){core->config, core->events.context, core->profile, &core->vote,
                            votes,        core->cuts->outputs,  false};
}

/* Beside a stream model, the spotter adds only what a profile alone knows. */
static bool needs_spotter(const sclair_core *core) {
    for (int i = 0; core->profile && i < core->profile->enrolled_count; i++)
        if (core->profile->enrolled[i].reach > 0) return true;
    return !streams(core->config);
}

static void read_spotted(sclair_core *core, sclair_token *token, const sclair_cut_output *output) {
    static const float any_presence[3] = {0};
    core->cuts->spotted_until = sclair_clock_index(&core->clock, token->end_us);
    sclair_score_spotted(token, output, core->profile, core->probabilities);
    sclair_events_offer(&core->events, token, streams(core->config) ? any_presence : NULL);
}

/* Reads one token that need wait no longer. over: none need. */
static SCLAIR_NOT_INLINE bool release(sclair_core *core, bool over) {
    if (!is_waiting(core)) return false;
    sclair_waiting *waiting = core->cuts->waiting;
    int32_t lag = SEGMENTER_CONTEXT + SEGMENTER_LAG;
    sclair_progress progress = {
        sclair_clock_time(&core->clock, core->framer.samples - lag),
        sclair_framer_turned(&core->framer, (float)lag / SCLAIR_FRAME_SAMPLES),
        sclair_segmenter_rests(core->cuts->segmenter), over};
    sclair_token token;
    if (!sclair_waiting_next(waiting, core->profile, progress, &token)) return false;
    if (token.stream_probabilities)
        read_streamed(core, &token);
    else
        read_spotted(core, &token, &waiting->output);
    return true;
}

static SCLAIR_NOT_INLINE void spot(sclair_core *core, const sclair_ending *ending) {
    const sclair_config *config = core->config;
    sclair_spotter spotter = spotter_of(core);
    sclair_cut cut = recent_samples(core);
    sclair_token token;
    cut.first = core->cuts->spotted_until;
    float merit = sclair_spot(&spotter, core->cuts->segmenter, ending, &cut);
    core->failed |= spotter.failed;
    if (merit <= 0) return;
    begin_token(core, &token, sclair_clock_time(&core->clock, cut.first),
                sclair_clock_time(&core->clock, ending->end - 1));
    token.label = sclair_spotted_label(spotter.outputs, core->profile, core->probabilities);
    if (streams(config) && token.label < config->label_count &&
        (core->events.modes.digits ||
         sclair_profile_prior(core->profile, spotter.outputs, false) <= 1)) {
        if (!must_wait(core)) core->cuts->spotted_until = ending->end - 1;
    } else if (!must_wait(core)) {
        read_spotted(core, &token, spotter.outputs);
    } else {
        /* A second opinion on what is let go overwrites outputs[0]. */
        sclair_cut_output found = spotter.outputs[0];
        spotter.outputs[0] = spotter.outputs[1];
        spotter.outputs[1] = found;
        while (!sclair_waiting_propose(core->cuts->waiting, &token, merit, spotter.outputs + 1))
            release(core, true);
    }
}

/* One sample at SCLAIR_RATE, or NULL for one of a wrist at rest. */
static void take(sclair_core *core, const float *sample) {
    cut_reading *cuts = core->cuts;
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
    if (ended && needs_spotter(core)) spot(core, &ending);
    release(core, false);
}

static void begin_run(sclair_core *core) {
    if (core->events.active_us == SCLAIR_LONG_AGO) core->events.active_us = core->clock.origin_us;
    sclair_framer_begin(&core->framer);
    if (streams(core->config)) sclair_directions_begin(&core->directions);
    for (int head = 0; head < SCLAIR_HEADS; head++) core->peaks[head].frames = 0;
    if (!core->cuts) return;
    core->cuts->spotted_until = 0;
    if (core->cuts->segmenter) memset(core->cuts->segmenter, 0, sizeof *core->cuts->segmenter);
}

/* Does the next piece of work, which is one sample at most. False if there is none. */
static bool advance(sclair_core *core, bool ending) {
    if (core->resting) { /* after a run, which brings out its last letter */
        take(core, NULL);
        if (--core->resting) return true;
        while (release(core, true)) continue;
        sclair_events_end(&core->events, false);
        return true;
    }
    sclair_clock_news news = sclair_clock_advance(&core->clock, ending);
    if (news == SCLAIR_CLOCK_BEGAN) begin_run(core);
    if (news > SCLAIR_CLOCK_BEGAN)
        take(core, news == SCLAIR_CLOCK_LOST ? NULL : core->clock.steady);
    if (news == SCLAIR_CLOCK_LAST)
        core->resting =
            (int16_t)sclair_most(frames_due(core->config) * SCLAIR_FRAME_SAMPLES, SEGMENTER_REST);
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

bool sclair_core_read_cut(sclair_core *core, const float (*samples)[SCLAIR_CHANNELS], int32_t count,
                          bool only_vote) {
    if (!core->config->letters.read || count < 1) return false;
    sclair_spotter spotter = spotter_of(core);
    sclair_cut cut = {samples, count, 0, count, core->axes};
    sclair_token token;
    spotter.votes = !core->directions.given;
    sclair_spot_whole(&spotter, &cut, only_vote);
    if (spotter.failed || only_vote) return !spotter.failed;
    begin_token(core, &token, 0, (int64_t)(count - 1) * SCLAIR_SECOND_US / SCLAIR_RATE);
    sclair_score_spotted(&token, spotter.outputs, core->profile, core->probabilities);
    core->events.commanded_us = SCLAIR_LONG_AGO;
    sclair_events_offer(&core->events, &token, NULL);
    return true;
}
