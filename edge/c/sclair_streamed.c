#include "sclair_streamed.h"

#include "sclair_math.h"
#include "sclair_scoring.h"
#include "sclair_tuning.h"

static const char *const digit_labels[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
static const char *const command_labels[] = {"delete", "enter", "digits", "pause"};

/* The cut model's output for a token of the stream model; NULL if there is no such model. */
static SCLAIR_NOT_INLINE const sclair_cut_output *second_opinion(sclair_core *core,
                                                                 const sclair_token *token) {
    const sclair_config *config = core->config;
    bool digit = token->alphabet == SCLAIR_OF_DIGITS;
    const sclair_cut_network *network = digit ? &config->digits : &config->letters;
    if (!SCLAIR_WITH_CUTS || !network->read) return NULL;
    sclair_cut cut = sclair_recent_samples(core);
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
    /* A movement that matches one of the user's enrolled labels is not a built-in command. */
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

/* Makes a token of a peak. Its span is clamped to the run and to the model's trained delay. */
static SCLAIR_NOT_INLINE bool place(const sclair_core *core, int head, const sclair_peak *peak,
                                    sclair_token *token) {
    int64_t origin_us = core->clock.origin_us;
    int64_t now_us = sclair_frame_end_us(core) - 3 * SCLAIR_SECOND_US / (2 * SCLAIR_RATE);
    int64_t earliest_us =
        now_us - core->config->stream.due_us[head == SCLAIR_LATER_HEAD] - SCLAIR_FRAME_US;
    int64_t end_us = sclair_later(sclair_after(now_us, -peak->since_end), earliest_us);
    end_us = sclair_earlier(end_us, sclair_clock_time(&core->clock, core->length - 1));
    int64_t start_us = sclair_earlier(sclair_after(now_us, -peak->since_start),
                                      sclair_after(end_us, -SHORTEST_SECONDS));
    sclair_begin_token(core, token, sclair_later(start_us, origin_us), end_us);
    token->has_turning = true;
    token->later = head == SCLAIR_LATER_HEAD;
    token->stream_probabilities = core->peaks[head].chances;
    token->stream_presence = peak->presence;
    return end_us > origin_us;
}

void sclair_streamed_read(sclair_core *core, sclair_token *token) {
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

/* Not inlined, so that its stack frame and that of the model's step are not needed at once. */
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
    if (sclair_must_wait(core))
        sclair_waiting_add(core->cuts->waiting, &token);
    else
        sclair_streamed_read(core, &token);
}

void sclair_streamed_frame(sclair_core *core) {
    const sclair_config *config = core->config;
    const sclair_frame *frame = &core->framer.frame;
    bool twists = core->events.modes.commands;
    float quiet = sclair_seconds(core->events.active_us, sclair_frame_end_us(core));
    bool has_written = core->events.active_us > core->clock.origin_us;
    bool open = !sclair_gates(config) ||
                sclair_gate_opens(core->gate, config->gate, frame, sclair_frames_due(config));
    if (quiet < AMID_SECONDS) sclair_framer_allow_writing(&core->framer);
    if (sclair_framer_sleeps(&core->framer, sclair_frames_due(config) + 2)) return;
    if (!open && quiet >= (has_written ? SILENCE_SECONDS : AMID_SECONDS)) {
        sclair_directions_skip(&core->directions, frame, twists);
        return;
    }
    bool read = sclair_directions_read(&core->directions, core->events.context, frame, &core->vote,
                                       twists, core->scratch);
    core->stepped = true;
    core->failed |= !read;
    for (int head = 0; read && head < SCLAIR_HEADS; head++) read_head(core, head);
}
