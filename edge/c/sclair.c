/* From raw samples to the 62 Hz stream in our axes: axes.py, feed.py and resample.py. */
#include "sclair_internal.h"

/* The resampler counts in millionths of an output sample, so whole microseconds never drift. */
#define WHOLE SCLAIR_SECOND_US
#define LONGEST_GAP_US ((uint32_t)(SCLAIR_FEED_LONGEST_GAP * SCLAIR_SECOND_US))
#define CLOSING_REST                                                                               \
    (SCLAIR_SEGMENTER_HISTORY + SCLAIR_SEGMENTER_LAG + SCLAIR_SEGMENTER_CONTEXT + 1)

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
    if (!axes || !parse_axes(state, axes)) return false;
    state->invoke = invoke;
    state->context = context;
    return invoke != NULL;
}

static void take(sclair_state *state, const float sample[SCLAIR_CHANNELS]) {
    int32_t end;
    if (sclair_stream_push(&state->stream, sample, &end) &&
        state->letter_count < SCLAIR_MOST_LETTERS &&
        sclair_spot(state, end, &state->letters[state->letter_count]))
        state->letter_count++;
}

/* Each output is the mean, over its own interval, of the straight lines between samples. */
static void resample(sclair_state *state, const float sample[SCLAIR_CHANNELS], uint32_t width) {
    for (uint32_t done = 0; done < width;) {
        uint32_t piece = WHOLE - state->filled;
        if (piece > width - done) piece = width - done;
        float middle = ((float)done + (float)piece / 2) / (float)width;
        float share = (float)piece / WHOLE;
        for (int c = 0; c < SCLAIR_CHANNELS; c++) {
            float rise = sample[c] - state->latest[c];
            state->partial[c] += share * (state->latest[c] + middle * rise);
        }
        done += piece;
        state->filled += piece;
        if (state->filled == WHOLE) {
            take(state, state->partial);
            memset(state->partial, 0, sizeof state->partial);
            state->filled = 0;
        }
    }
}

static void begin(sclair_state *state, uint32_t time_us, const float sample[SCLAIR_CHANNELS]) {
    sclair_stream_begin(&state->stream, time_us);
    /* The first sample is held backward, to fill the first half of output 0. */
    for (int c = 0; c < SCLAIR_CHANNELS; c++) state->partial[c] = sample[c] / 2;
    state->filled = WHOLE / 2;
    state->running = true;
}

static void finish(sclair_state *state) {
    if (!state->running) return;
    resample(state, state->latest, WHOLE);
    float resting[SCLAIR_CHANNELS] = {0};
    memcpy(resting, state->stream.samples[sclair_slot(state->stream.seen - 1)], 3 * sizeof(float));
    for (int i = 0; i < CLOSING_REST; i++) take(state, resting);
    state->running = false;
}

static void collect_into(sclair_state *state, sclair_letter *letters) {
    state->letters = letters;
    state->letter_count = 0;
    state->failed = !state->invoke; /* as after a refused sclair_init */
}

static int collected(const sclair_state *state) {
    return state->failed ? SCLAIR_MODEL_FAILED : state->letter_count;
}

int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]) {
    collect_into(state, letters);
    if (state->failed) return SCLAIR_MODEL_FAILED;
    float sample[SCLAIR_CHANNELS];
    for (int i = 0; i < 3; i++) {
        sample[i] = state->sign[i] * acc[state->axis[i]];
        sample[3 + i] = state->sign[i] * gyro[state->axis[i]];
    }
    for (int c = 0; c < SCLAIR_CHANNELS; c++)
        if (!(fabsf(sample[c]) < SCLAIR_FEED_WILDEST)) return 0; /* NaN fails this too */

    uint32_t ahead = time_us - state->latest_us, behind = state->latest_us - time_us;
    if (state->running && behind <= LONGEST_GAP_US) return 0;
    if (state->running && ahead <= LONGEST_GAP_US) {
        resample(state, sample, ahead * SCLAIR_RATE);
    } else {
        finish(state);
        begin(state, time_us, sample);
    }
    state->latest_us = time_us;
    memcpy(state->latest, sample, sizeof sample);
    return collected(state);
}

int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]) {
    collect_into(state, letters);
    finish(state);
    return collected(state);
}
