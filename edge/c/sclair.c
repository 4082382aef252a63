/* From raw samples to the 62 Hz stream in our axes: axes.py, steady.py and resample.py. */
#include "sclair_fluent.h"

/* The resampler counts in millionths of an output sample, so whole microseconds never drift. */
#define WHOLE SCLAIR_SECOND_US
#define LONGEST_GAP_US ((uint32_t)(SCLAIR_FEED_LONGEST_GAP * SCLAIR_SECOND_US))
/* Samples for which the wrist is taken to rest after a run, which brings out the last letter. */
#define SPOTTED_REST                                                                               \
    (SCLAIR_SEGMENTER_HISTORY + SCLAIR_SEGMENTER_LAG + SCLAIR_SEGMENTER_CONTEXT + 1)
#define REST (SPOTTED_REST > SCLAIR_FRAMES_RESTING ? SPOTTED_REST : SCLAIR_FRAMES_RESTING)

static bool parse_axes(sclair_state *state, const char *text) {
    for (int i = 0; i < 3; i++) {
        while (*text == ' ') text++;
        state->sign[i] = *text == '-' ? -1.0f : 1.0f;
        if (*text == '-' || *text == '+') text++;
        if (*text < 'x' || *text > 'z') return false;
        state->axis[i] = (uint8_t)(*text++ - 'x');
        if (*text++ != (i < 2 ? ',' : '\0')) return false;
    }
    int x = state->axis[0], y = state->axis[1], z = state->axis[2];
    return x != y && y != z && z != x;
}

bool sclair_init(sclair_state *state, const char *axes, sclair_invoke invoke, void *context) {
    memset(state, 0, sizeof *state);
#if SCLAIR_FLUENT
    bool searching = !SCLAIR_SPOTS && axes && strcmp(axes, "auto") == 0;
    sclair_fluent_init(&state->fluent, searching);
    if (searching) axes = "x,y,z";
#endif
    if (!axes || !parse_axes(state, axes)) return false;
    state->invoke = invoke;
    state->context = context;
    return invoke != NULL;
}

void sclair_give(sclair_state *state, const sclair_seen *seen) {
    if (state->letter_count == SCLAIR_MOST_LETTERS) return;
    state->letters[state->letter_count++] =
        (sclair_letter){sclair_labels[seen->index], seen->index, seen->confidence,
                        (uint32_t)seen->span.start, (uint32_t)seen->span.end};
}

/* Hands one 62 Hz sample to the readers. Without one, each makes up its own rest. */
static void take(sclair_state *state, const float *sample) {
    int rested = REST - state->resting;
#if SCLAIR_SPOTS
    sclair_stream *stream = &state->stream;
    float held[SCLAIR_CHANNELS] = {0};
    int32_t end = 0;
    if (!sample) memcpy(held, stream->samples[sclair_slot(stream->seen - 1)], 3 * sizeof(float));
    bool ended = (sample || rested < SPOTTED_REST) &&
                 sclair_stream_push(stream, sample ? sample : held, &end);
#endif
#if SCLAIR_FLUENT
    if (sample || rested < SCLAIR_FRAMES_RESTING) sclair_fluent_take(state, sample);
#endif
#if SCLAIR_SPOTS
    if (ended) sclair_spot(state, end);
#endif
}

/* Each output is the mean, over its own interval, of the straight lines between samples.
 * Goes on toward `sample` until one is complete, and returns whether it has arrived. */
static bool resample(sclair_state *state, const float sample[SCLAIR_CHANNELS], uint32_t width) {
    uint32_t piece = WHOLE - state->filled;
    if (piece > width - state->used) piece = width - state->used;
    float middle = ((float)state->used + (float)piece / 2) / (float)width;
    float share = (float)piece / WHOLE;
    for (int c = 0; c < SCLAIR_CHANNELS; c++) {
        float rise = sample[c] - state->latest[c];
        state->partial[c] += share * (state->latest[c] + middle * rise);
    }
    state->used = (state->used + piece) % width;
    state->filled = (state->filled + piece) % WHOLE;
    if (state->filled == 0) {
        take(state, state->partial);
        memset(state->partial, 0, sizeof state->partial);
    }
    return state->used == 0;
}

static void begin(sclair_state *state, const float sample[SCLAIR_CHANNELS]) {
#if SCLAIR_SPOTS
    sclair_stream_begin(&state->stream, (uint32_t)state->clock);
#endif
#if SCLAIR_FLUENT
    sclair_fluent_begin(&state->fluent, state->clock);
#endif
    /* The first sample is held backward, to fill the first half of output 0. */
    for (int c = 0; c < SCLAIR_CHANNELS; c++) state->partial[c] = sample[c] / 2;
    state->filled = WHOLE / 2;
    state->running = true;
}

/* Holds the last sample for long enough to complete the output nearest to it. */
static void end_run(sclair_state *state) {
    resample(state, state->latest, WHOLE - state->filled);
    state->running = false;
    state->resting = REST;
}

/* Does the next piece of work, which is one 62 Hz sample at most. False if there is none. */
static bool advance(sclair_state *state) {
    if (state->resting) {
        take(state, NULL);
        state->resting--;
        return true;
    }
    if (!state->waiting) return false;
    const sclair_sample *next = &state->backlog[0];
    uint32_t ahead = next->time_us - (uint32_t)state->clock;
    if (state->running && ahead > LONGEST_GAP_US) {
        end_run(state);
    } else if (!state->running || resample(state, next->values, ahead * SCLAIR_RATE)) {
        state->clock += ahead;
        if (!state->running) begin(state, next->values);
        memcpy(state->latest, next->values, sizeof state->latest);
        memmove(state->backlog, next + 1, (size_t)--state->waiting * sizeof *next);
    }
    return true;
}

static bool collect_into(sclair_state *state, sclair_letter *letters) {
    state->letters = letters;
    state->letter_count = 0;
    state->failed = state->stepped = false;
    return state->invoke != NULL; /* as it is not after a refused sclair_init */
}

static int collected(const sclair_state *state) {
    return state->failed ? SCLAIR_MODEL_FAILED : state->letter_count;
}

int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]) {
    if (!collect_into(state, letters)) return SCLAIR_MODEL_FAILED;
    sclair_sample *sample = &state->backlog[state->waiting];
    bool sound = !state->begun || state->newest_us - time_us > LONGEST_GAP_US;
    for (int i = 0; i < 3; i++) {
        sample->values[i] = state->sign[i] * acc[state->axis[i]];
        sample->values[3 + i] = state->sign[i] * gyro[state->axis[i]];
    }
    for (int c = 0; c < SCLAIR_CHANNELS; c++)
        if (!(fabsf(sample->values[c]) < SCLAIR_FEED_WILDEST)) sound = false; /* NaN fails too */
    if (sound) {
        state->newest_us = sample->time_us = time_us;
        state->begun = true;
        state->waiting++;
    }
    while ((!state->stepped || state->waiting == SCLAIR_BACKLOG) && advance(state)) continue;
    return collected(state);
}

int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]) {
    if (!collect_into(state, letters)) return SCLAIR_MODEL_FAILED;
    while (advance(state)) continue;
    if (state->running) end_run(state);
    while (advance(state)) continue;
    state->begun = false;
#if SCLAIR_WORDS
    sclair_words_finish(&state->fluent.decoder);
#endif
    return collected(state);
}
