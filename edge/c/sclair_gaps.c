#include "sclair_gaps.h"

#include "sclair_math.h"
#include "sclair_tuning.h"

#define TURNING_STEP 4      /* milliradians, so that 16 bits span any letter and gap */
#define MEASURE_STEPS 32.0f /* in a unit, as 8 bits keep them */

static uint32_t milliseconds(int64_t time_us) { return (uint32_t)(time_us / 1000); }

sclair_span sclair_span_of(const sclair_token *token) {
    int64_t ms = sclair_later(token->end_us / 1000 - token->start_us / 1000, 0);
    return (sclair_span){milliseconds(token->start_us),
                         (uint16_t)sclair_earlier(ms, UINT16_MAX),
                         {(uint16_t)(token->turning[0] / TURNING_STEP),
                          (uint16_t)(token->turning[1] / TURNING_STEP)},
                         token->has_turning};
}

static float seconds_after(const sclair_span *one, uint32_t time_ms) {
    uint32_t ahead = time_ms - one->start_ms - one->ms;
    return (ahead > INT32_MAX ? -(float)(0 - ahead) : (float)ahead) / 1000;
}

static float turned(uint16_t from, uint16_t to) {
    uint16_t steps = (uint16_t)(to - from);
    return steps > INT16_MAX ? 0 : steps;
}

sclair_gap sclair_gap_between(const sclair_span *one, const sclair_span *other) {
    sclair_gap gap = {seconds_after(one, other->start_ms), 0};
    if (!one->has_turning || !other->has_turning) return gap;
    float in_letters =
        turned(one->turning[0], one->turning[1]) + turned(other->turning[0], other->turning[1]);
    gap.effort = turned(one->turning[1], other->turning[0]) / sclair_max(in_letters, 1) *
                 (float)(one->ms + other->ms) / 1000;
    return gap;
}

sclair_gap sclair_gap_until(const sclair_pace *pace, const sclair_span *one, int64_t until_us) {
    float usual = pace->usual[GAP_EFFORT] / MEASURE_STEPS;
    float effort = GAP_UNIT_SECONDS * (sclair_exp(usual) - sclair_exp(-usual)) / 2;
    return (sclair_gap){seconds_after(one, milliseconds(until_us)), effort};
}

static void measure(sclair_gap gap, float measures[GAP_MEASURES]) {
    const float seconds[] = {gap.seconds, gap.effort, gap.seconds - gap.effort};
    for (int i = 0; i < GAP_MEASURES; i++)
        measures[i] = sclair_clip(sclair_asinh(seconds[i] / GAP_UNIT_SECONDS), 127 / MEASURE_STEPS);
}

/* The value that has `rank` others below it. */
static int8_t ranked(const int8_t *values, int count, int rank) {
    int8_t found = INT8_MIN;
    for (int i = 0; i < count; i++) {
        int below = 0;
        for (int other = 0; other < count; other++) below += values[other] < values[i];
        if (below <= rank && values[i] > found) found = values[i];
    }
    return found;
}

void sclair_pace_add(sclair_pace *pace, sclair_gap gap) {
    float measures[GAP_MEASURES];
    measure(gap, measures);
    if (pace->count < RECENT_GAPS) pace->count++;
    int usual = (int)(USUAL_QUANTILE * (float)pace->count);
    for (int i = 0; i < GAP_MEASURES; i++) {
        pace->recent[i][pace->next] = (int8_t)rintf(measures[i] * MEASURE_STEPS);
        pace->usual[i] = ranked(pace->recent[i], pace->count, usual);
    }
    pace->next = (uint8_t)((pace->next + 1) % RECENT_GAPS);
    pace->shortest = ranked(pace->recent[GAP_SECONDS], pace->count, 0);
    pace->stillest = ranked(pace->recent[GAP_STILLNESS], pace->count, RECENT_GAPS);
}

float sclair_pace_stillness(const sclair_pace *pace) {
    return pace->usual[GAP_STILLNESS] / MEASURE_STEPS;
}

void sclair_gap_inputs(const sclair_pace *pace, sclair_gap gap, float inputs[SCLAIR_GAP_INPUTS]) {
    measure(gap, inputs);
    for (int i = 0; i < GAP_MEASURES; i++)
        inputs[GAP_MEASURES + i] = pace->count ? inputs[i] - pace->usual[i] / MEASURE_STEPS : 0;
    /* How much the gaps vary, whether this writer pauses at all, and how little is known. */
    inputs[6] = (float)(pace->usual[GAP_SECONDS] - pace->shortest) / MEASURE_STEPS;
    inputs[7] = (float)(pace->stillest - pace->usual[GAP_STILLNESS]) / MEASURE_STEPS;
    inputs[8] = 2 / sqrtf((float)sclair_most(pace->count, 1));
}

void sclair_gap_classify(const sclair_pace *pace, sclair_gap gap, const float *weights,
                         float classes[SCLAIR_GAP_CLASSES]) {
    float inputs[SCLAIR_GAP_INPUTS], total = SCLAIR_NEVER;
    sclair_gap_inputs(pace, gap, inputs);
    sclair_perceptron(weights, inputs, SCLAIR_GAP_INPUTS, SCLAIR_GAP_UNITS, classes,
                      SCLAIR_GAP_CLASSES);
    for (int i = 0; i < SCLAIR_GAP_CLASSES; i++) total = sclair_log_add(total, classes[i]);
    for (int i = 0; i < SCLAIR_GAP_CLASSES; i++) classes[i] -= total;
}
