#include "sclair_events.h"

#include <string.h>

#include "sclair_decoder.h"
#include "sclair_lexicon.h"
#include "sclair_math.h"
#include "sclair_parts.h"
#include "sclair_picks.h"
#include "sclair_tuning.h"

static bool revises(const sclair_config *config) {
    return SCLAIR_WITH_LATER && config->stream.step && config->stream.due_us[1];
}

static int unrevised(const sclair_events *events) {
    return SCLAIR_WITH_LATER ? events->unrevised_count : 0;
}

static sclair_decoder *decoder_of(const sclair_events *events) {
    return SCLAIR_WITH_DECODER ? events->decoder : NULL;
}

void sclair_events_plan(sclair_events *events, const sclair_config *config, void *context,
                        sclair_memory *memory, void *scratch) {
    int waiting = revises(config) ? MOST_UNREVISED : 0, outputs = 1 + revises(config);
    events->config = config;
    events->context = context;
    events->showing = sclair_take(memory, outputs, sizeof *events->showing);
    events->unrevised = sclair_take(memory, waiting, sizeof *events->unrevised);
    events->their_probabilities = sclair_take(memory, waiting * config->most_labels, sizeof(float));
    if (SCLAIR_WITH_DECODER)
        events->decoder = sclair_decoder_plan(&config->decoder, config->listener, context, memory,
                                              scratch, revises(config));
    events->active_us = 0; /* the start counts as writing, so the lower thresholds apply */
    events->commanded_us = events->rested_us = SCLAIR_LONG_AGO;
    events->rest = PAUSE_REPORTED;
    for (int i = 0; events->showing && i < outputs; i++) sclair_showing_begin(&events->showing[i]);
}

static void report(sclair_events *events, sclair_event_kind kind, sclair_token *token) {
    token->number = ++events->number;
    events->config->listener(events->context, &(sclair_event){kind, token, NULL, 0});
}

static bool spells(const sclair_token *token) {
    return token->alphabet == SCLAIR_OF_LETTERS && sclair_character_of(token->labels[token->label]);
}

void sclair_events_compose(sclair_events *events) {
    const sclair_decoder_weights *weights = &events->config->weights->decoder;
    sclair_decoder *decoder = decoder_of(events);
    if (!decoder) return;
    if (revises(events->config)) sclair_decoder_preview(decoder, NULL, weights);
    for (int i = 0; i < unrevised(events); i++)
        if (events->unrevised[i].provisional && spells(&events->unrevised[i]))
            sclair_decoder_preview(decoder, &events->unrevised[i], weights);
    if (events->config->composing) sclair_decoder_compose(decoder, true);
}

/* Reports a letter, and gives it to the decoder unless a revision is to follow. */
static void give(sclair_events *events, sclair_event_kind kind, sclair_token *token) {
    sclair_decoder *decoder = token->provisional ? NULL : decoder_of(events);
    token->rested_us = events->rested_us == SCLAIR_LONG_AGO ? token->start_us : events->rested_us;
    if (!token->provisional) events->rested_us = SCLAIR_LONG_AGO;
    if (decoder && !spells(token)) sclair_decoder_interrupt(decoder);
    report(events, kind, token);
    if (decoder && spells(token))
        sclair_decoder_add(decoder, token, &events->config->weights->decoder);
    if (decoder) sclair_events_compose(events);
}

/* Resolves the oldest first reading, by confirming it unchanged or by withdrawing it. */
static SCLAIR_NOT_INLINE void settle_oldest(sclair_events *events, bool stands) {
    sclair_token *oldest = events->unrevised;
    oldest->replaces = oldest->number;
    oldest->provisional = false;
    if (stands) {
        sclair_showing_follow(&events->showing[1], oldest);
        give(events, SCLAIR_EVENT_REVISION, oldest);
    } else {
        oldest->label = -1;
        report(events, SCLAIR_EVENT_REVISION, oldest);
        sclair_events_compose(events);
    }
}

static void drop_oldest(sclair_events *events) {
    size_t left = --events->unrevised_count, each = (size_t)events->config->most_labels;
    float *probabilities = events->their_probabilities;
    memmove(events->unrevised, events->unrevised + 1, left * sizeof *events->unrevised);
    memmove(probabilities, probabilities + each, left * each * sizeof *probabilities);
    for (size_t i = 0; i < left; i++) events->unrevised[i].probabilities -= each;
}

static void await_revision(sclair_events *events, const sclair_token *token) {
    float *own =
        events->their_probabilities + events->unrevised_count * events->config->most_labels;
    sclair_token *kept = &events->unrevised[events->unrevised_count++];
    *kept = *token;
    kept->faint = 0; /* the decoder holds only those of the later output */
    kept->probabilities =
        memcpy(own, token->probabilities, (size_t)token->label_count * sizeof *own);
    kept->stream_probabilities = kept->cut_probabilities = kept->embedding = kept->impersonal =
        NULL;
    sclair_events_compose(events);
}

static void revise(sclair_events *events, sclair_token *token) {
    for (; unrevised(events) && !token->replaces; drop_oldest(events)) {
        const sclair_token *oldest = events->unrevised;
        if (oldest->end_us >= sclair_middle_us(token) &&
            sclair_overlap(oldest, token) > SAME_MOVEMENT)
            token->replaces = oldest->number;
        else if (sclair_middle_us(oldest) < token->end_us)
            settle_oldest(events, false);
        else
            break;
    }
    token->belated = !token->replaces && sclair_middle_us(token) > events->showing[0].end_us;
    if (token->belated) sclair_showing_follow(events->showing, token);
    give(events, SCLAIR_EVENT_REVISION, token);
}

/* A profile's gesture with a command's name is that command. */
static sclair_command command_named(const char *label) {
    static const char *const names[] = {"delete", "enter", "digits", "pause"};
    for (int command = 0; command < SCLAIR_COMMANDS; command++) {
        int at = 0;
        while (names[command][at] && (label[at] | 0x20) == names[command][at]) at++;
        if (!names[command][at] && !label[at]) return (sclair_command)command;
    }
    return SCLAIR_NO_COMMAND;
}

static void obey(sclair_events *events, sclair_token *command) {
    events->modes.paused ^= command->command == SCLAIR_COMMAND_PAUSE;
    events->modes.digits ^= command->command == SCLAIR_COMMAND_DIGITS;
    events->commanded_us = command->end_us;
    events->rested_us = SCLAIR_LONG_AGO;
    events->rest = PAUSE_REPORTED;
    command->rested_us = command->start_us;
    sclair_showing_follow(events->showing, command);
    bool swiped = decoder_of(events) && sclair_decoder_swipe(events->decoder, command);
    if (decoder_of(events) && !swiped) sclair_decoder_obey(events->decoder, command);
    if (!swiped || command->command == SCLAIR_COMMAND_DELETE)
        report(events, SCLAIR_EVENT_COMMAND, command);
    if (swiped && command->command == SCLAIR_COMMAND_DELETE) events->rest = REST_AWAITED;
    sclair_events_compose(events);
}

void sclair_events_show(sclair_events *events, sclair_token *token) {
    if (events->modes.commands) token->command = command_named(token->labels[token->label]);
    bool command = token->command != SCLAIR_NO_COMMAND;
    if (sclair_middle_us(token) < events->commanded_us) return;
    if (events->modes.paused && token->command != SCLAIR_COMMAND_PAUSE) return;
    events->active_us = sclair_later(events->active_us, token->end_us);
    if (SCLAIR_WITH_LATER && token->later && !command) {
        revise(events, token);
        return;
    }
    token->provisional = revises(events->config) && token->alphabet == SCLAIR_OF_LETTERS &&
                         token->stream_probabilities && !command;
    /* A final token first resolves earlier letters, and withdraws those that were its start. */
    int may_wait = token->provisional ? MOST_UNREVISED - 1 : 0;
    for (; unrevised(events) > may_wait; drop_oldest(events)) {
        events->unrevised->shown_us = token->shown_us;
        settle_oldest(events,
                      token->provisional || sclair_middle_us(events->unrevised) <= token->start_us);
    }
    if (revises(events->config) && !token->provisional)
        sclair_showing_follow(&events->showing[1], token);
    if (command) {
        obey(events, token);
        return;
    }
    float frames = sclair_max(sclair_seconds(token->start_us, token->end_us), SHORTEST_SECONDS) *
                   SCLAIR_RATE / SCLAIR_FRAME_SAMPLES;
    float rate = (float)(token->turning[1] - token->turning[0]) / frames;
    events->turning_rate = events->turning_rate > 0 ? (events->turning_rate + rate) / 2 : rate;
    events->rest = REST_AWAITED;
    give(events, SCLAIR_EVENT_LETTER, token);
    if (SCLAIR_WITH_LATER && token->provisional) await_revision(events, token);
}

void sclair_events_offer(sclair_events *events, sclair_token *token, const float *thresholds) {
    sclair_showing *showing = &events->showing[token->later];
    switch (thresholds ? sclair_showing_offer(showing, token, thresholds) : SHOWING_SHOWN) {
    case SHOWING_SHOWN: sclair_events_show(events, token); break;
    case SHOWING_FAINT:
        token->provisional = revises(events->config) && !token->later;
        token->rested_us = token->start_us;
        report(events, SCLAIR_EVENT_FAINT, token);
        if (decoder_of(events) && !token->provisional)
            sclair_decoder_hold(events->decoder, token, &events->config->weights->decoder);
        break;
    default: break;
    }
}

bool sclair_events_believe(const sclair_events *events, const sclair_token *command) {
    const float *needed = events->config->weights->commands;
    float gap = sclair_seconds(events->active_us, command->start_us);
    float usual = sclair_ramp(gap, AMID_SECONDS, SILENCE_SECONDS, needed[0], needed[1]);
    return command->confidence >= (events->modes.paused ? needed[2] : usual);
}

/* Estimates the end of the rest after the latest letter: the frame that maximises the cumulative
 * shortfall of rotation below `share` of the recent letters' rate. */
static int64_t rest_end_us(const sclair_events *events, const sclair_framer *framer, int64_t now_us,
                           float share) {
    int64_t since_us = sclair_later(now_us - events->active_us, 0);
    int found = SCLAIR_RECENT_FRAMES; /* no letter reaches further back */
    if (since_us < found * SCLAIR_FRAME_US) {
        float slowness = 0, slowest = 0;
        found = (int32_t)since_us / SCLAIR_FRAME_US;
        for (int ago = found - 1; ago >= 0; ago--) {
            slowness += share * events->turning_rate - (float)sclair_framer_turn(framer, ago);
            if (slowness > slowest) slowest = slowness, found = ago;
        }
    }
    return now_us - found * SCLAIR_FRAME_US;
}

void sclair_events_wait(sclair_events *events, const sclair_framer *framer, int64_t now_us) {
    const sclair_config *config = events->config;
    int64_t overdue_us = now_us - config->stream.due_us[1] - 3 * SCLAIR_FRAME_US;
    for (; unrevised(events) && events->unrevised->end_us < overdue_us; drop_oldest(events))
        settle_oldest(events, false);
    if (events->rest == PAUSE_REPORTED || events->unrevised_count) return;
    int64_t until_us = rest_end_us(events, framer, now_us, PAUSING_SHARE);
    int64_t paused_us = events->active_us + config->decoder.pause_us;
    if (until_us >= paused_us) {
        events->rest = PAUSE_REPORTED;
    } else {
        until_us = rest_end_us(events, framer, now_us, RESTING_SHARE);
        if (events->rest != REST_AWAITED || until_us >= paused_us ||
            sclair_seconds(until_us, now_us) < RESUMED_SECONDS ||
            sclair_seconds(events->active_us, until_us) <= GAP_UNIT_SECONDS ||
            sclair_showing_doubt(&events->showing[revises(config)], until_us) >= DOUBTFUL_REST)
            return;
        events->rest = REST_REPORTED;
    }
    events->rested_us = until_us;
    config->listener(events->context, &(sclair_event){SCLAIR_EVENT_REST, NULL, NULL, until_us});
    if (decoder_of(events)) sclair_decoder_rest(events->decoder, until_us);
    sclair_events_compose(events);
}

void sclair_events_keep(sclair_events *events) {
    events->commanded_us = sclair_later(events->commanded_us, events->active_us);
    for (; unrevised(events); drop_oldest(events)) {
        sclair_token *oldest = events->unrevised;
        oldest->replaces = oldest->number;
        oldest->provisional = false;
        events->rested_us = SCLAIR_LONG_AGO;
        report(events, SCLAIR_EVENT_REVISION, oldest);
    }
}

void sclair_events_end(sclair_events *events, bool finish) {
    for (; unrevised(events); drop_oldest(events)) settle_oldest(events, false);
    if (!finish || !decoder_of(events)) return;
    sclair_decoder_finish(events->decoder);
    sclair_events_compose(events);
}
