/* Is this stretch one whole letter? judge.py. */
#include "sclair_internal.h"

#if SCLAIR_SPOTS

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static const int at_start[] = SCLAIR_JUDGE_AT_START, at_end[] = SCLAIR_JUDGE_AT_END;
static const int lull_spans[] = SCLAIR_JUDGE_LULL_SPANS;
static const float hidden[SCLAIR_JUDGE_UNITS][SCLAIR_JUDGE_INPUTS] = SCLAIR_JUDGE_HIDDEN;
static const float hidden_bias[SCLAIR_JUDGE_UNITS] = SCLAIR_JUDGE_HIDDEN_BIAS;
static const float output[SCLAIR_JUDGE_UNITS] = SCLAIR_JUDGE_OUTPUT;

#define LEVELS (COUNT(at_start) - 1 + COUNT(at_end) - 1 + COUNT(lull_spans))
typedef char the_weights_fit_these_clues[LEVELS + 2 == SCLAIR_CLUES ? 1 : -1];

static float motion_between(const sclair_stream *stream, int32_t from, int32_t to) {
    float sum = 0;
    for (int32_t i = from; i < to; i++) sum += stream->motion[sclair_slot(i)];
    return sum;
}

static float mean_motion(const sclair_stream *stream, int32_t from, int32_t to) {
    return motion_between(stream, from, to) / (float)(to - from);
}

/* The least mean motion of `span` samples, away from the stretch's two ends. */
static float lull(const sclair_stream *stream, sclair_stretch stretch, int span) {
    int32_t first = stretch.start + SCLAIR_JUDGE_LULL_MARGIN;
    float sum = motion_between(stream, first, first + span), least = sum;
    for (int32_t i = first + span; i < stretch.end - SCLAIR_JUDGE_LULL_MARGIN; i++) {
        sum += stream->motion[sclair_slot(i)] - stream->motion[sclair_slot(i - span)];
        least = sclair_min(least, sum);
    }
    return least / (float)span;
}

static void pose(const sclair_stream *stream, int32_t from, float up[3]) {
    up[0] = up[1] = up[2] = 0;
    for (int32_t i = from; i < from + SCLAIR_JUDGE_POSE_SPAN; i++)
        for (int c = 0; c < 3; c++) up[c] += stream->samples[sclair_slot(i)][c];
    sclair_make_unit(up, 3);
}

static float tilt(const sclair_stream *stream, sclair_stretch stretch) {
    float first[3], last[3];
    pose(stream, stretch.start, first);
    pose(stream, stretch.end - SCLAIR_JUDGE_POSE_SPAN, last);
    float angle = acosf(sclair_clip(sclair_dot(first, last, 3), 1));
    return sclair_max(angle - SCLAIR_JUDGE_WRITING_TILT, 0);
}

void sclair_clues(const sclair_stream *stream, sclair_stretch stretch, float clues[SCLAIR_CLUES]) {
    float *level = clues;
    for (int i = 1; i < COUNT(at_start); i++)
        *level++ =
            mean_motion(stream, stretch.start + at_start[i - 1], stretch.start + at_start[i]);
    for (int i = 1; i < COUNT(at_end); i++)
        *level++ = mean_motion(stream, stretch.end + at_end[i - 1], stretch.end + at_end[i]);
    for (int i = 0; i < COUNT(lull_spans); i++) *level++ = lull(stream, stretch, lull_spans[i]);
    float mean = mean_motion(stream, stretch.start, stretch.end) + SCLAIR_JUDGE_LEAST_MOTION;
    for (int i = 0; i < LEVELS; i++) clues[i] = logf(clues[i] / mean + SCLAIR_JUDGE_FLOOR);
    clues[LEVELS] = logf(sclair_min(mean, SCLAIR_JUDGE_VIGOROUS));
    /* A gesture may stop at its far end, and tilt the wrist; neither is held against it. */
    clues[LEVELS + 1] = SCLAIR_GESTURES ? 0 : tilt(stream, stretch);
#if SCLAIR_GESTURES
    static const float usual[] = SCLAIR_JUDGE_USUAL_LULLS;
    float *lulls = clues + LEVELS - COUNT(usual);
    for (int i = 0; i < COUNT(usual); i++) lulls[i] = sclair_max(lulls[i], usual[i]);
#endif
}

bool sclair_ends_in_rest(const float clues[SCLAIR_CLUES]) {
    float resting = logf(SCLAIR_JUDGE_REST_SHARE + SCLAIR_JUDGE_FLOOR);
    for (int i = SCLAIR_JUDGE_FOLLOWING_START; i < SCLAIR_JUDGE_FOLLOWING_STOP; i++)
        if (clues[i] >= resting) return false;
    return true;
}

float sclair_chance(const float clues[SCLAIR_CLUES], float letter_logit, float confidence) {
    float inputs[SCLAIR_JUDGE_INPUTS];
    memcpy(inputs, clues, SCLAIR_CLUES * sizeof *clues);
    inputs[SCLAIR_CLUES] =
        sclair_clip(letter_logit, SCLAIR_JUDGE_LOGIT_LIMIT) / SCLAIR_JUDGE_LOGIT_UNIT;
    inputs[SCLAIR_CLUES + 1] = logf(sclair_max(confidence, SCLAIR_JUDGE_LEAST_CONFIDENCE));
    float logit = SCLAIR_JUDGE_OUTPUT_BIAS;
    for (int unit = 0; unit < SCLAIR_JUDGE_UNITS; unit++) {
        float sum = sclair_dot(inputs, hidden[unit], SCLAIR_JUDGE_INPUTS) + hidden_bias[unit];
        logit += sclair_max(sum, 0) * output[unit];
    }
    return sclair_sigmoid(logit);
}

#endif
