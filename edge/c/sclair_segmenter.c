#include "sclair_segmenter.h"

#include <string.h>

#include "sclair_math.h"

/* The judge is fitted on the strokes that these give. */
#define JOLT_WEIGHT 0.1f /* rad/s counted for each m/s^2 of change over the jolt's span */
#define START_LEVEL 0.4f /* rad/s; a stroke rises above this, */
#define RISE 1.4f        /* and this many times above the valley before it */
#define FALL 0.6f        /* a stroke is ending below this share of its peak, */
#define REST_LEVEL 0.25f /* and has ended below this many rad/s, */
#define REST_SHARE 0.15f /* or this share */

static int slot(int32_t index) { return (index + SEGMENTER_KEPT) % SEGMENTER_KEPT; }

float sclair_segmenter_motion(const sclair_segmenter *segmenter, int32_t index) {
    return segmenter->motion[slot(index)];
}

bool sclair_segmenter_rests(const sclair_segmenter *segmenter) {
    return !segmenter->rising && !segmenter->end_count &&
           sclair_segmenter_motion(segmenter, segmenter->seen - 1 - SEGMENTER_LAG) <= START_LEVEL;
}

static int32_t pop_oldest(int32_t *queue, int *count) {
    int32_t oldest = queue[0];
    memmove(queue, queue + 1, (size_t)-- * count * sizeof *queue);
    return oldest;
}

static float motion_of(sclair_segmenter *segmenter, const float sample[SCLAIR_CHANNELS]) {
    int32_t seen = segmenter->seen;
    float *before = segmenter->recent[seen % SEGMENTER_JOLT_SPAN], jolt[3], sum = 0;
    /* The wrist is taken to have been as it is at the first sample. */
    for (int i = 0; !seen && i < SEGMENTER_SMOOTHING; i++) {
        memcpy(segmenter->recent[i % SEGMENTER_JOLT_SPAN], sample, sizeof jolt);
        segmenter->unsmoothed[i] = sclair_norm(sample + 3, 3);
    }
    for (int i = 0; i < 3; i++) jolt[i] = sample[i] - before[i];
    memcpy(before, sample, sizeof jolt);
    segmenter->unsmoothed[seen % SEGMENTER_SMOOTHING] =
        sclair_norm(sample + 3, 3) + JOLT_WEIGHT * sclair_norm(jolt, 3);
    for (int i = 0; i < SEGMENTER_SMOOTHING; i++) sum += segmenter->unsmoothed[i];
    return sum / SEGMENTER_SMOOTHING;
}

static void follow(sclair_segmenter *segmenter, int32_t index, float level) {
    if (segmenter->rising) {
        segmenter->peak = sclair_max(segmenter->peak, level);
        if (level >= FALL * segmenter->peak) return;
        segmenter->rising = false;
        segmenter->descending = true;
        segmenter->valley = level;
        segmenter->next_start = index;
        segmenter->ends[segmenter->end_count++] = index + 1;
    } else if (level > START_LEVEL && level > RISE * segmenter->valley) {
        segmenter->rising = true;
        segmenter->descending = false;
        segmenter->peak = level;
        if (segmenter->start_count == 2 * SEGMENTER_MOST_STROKES)
            pop_oldest(segmenter->starts, &segmenter->start_count);
        segmenter->starts[segmenter->start_count++] =
            sclair_most(sclair_most(segmenter->next_start, index - SEGMENTER_CONTEXT / 2), 0);
    } else {
        if (level < segmenter->valley) {
            /* The newest end follows the motion down until the stroke has ended. */
            if (segmenter->valley <= sclair_max(REST_LEVEL, REST_SHARE * segmenter->peak))
                segmenter->descending = false;
            segmenter->valley = level;
            if (segmenter->descending) segmenter->ends[segmenter->end_count - 1] = index + 1;
        }
        if (level <= sclair_max(segmenter->valley, REST_LEVEL)) segmenter->next_start = index;
    }
}

bool sclair_segmenter_push(sclair_segmenter *segmenter, const float sample[SCLAIR_CHANNELS],
                           sclair_ending *ending) {
    int32_t index = segmenter->seen - SEGMENTER_LAG;
    float level = segmenter->motion[slot(index)] = motion_of(segmenter, sample);
    segmenter->seen++;
    follow(segmenter, index, level);
    if (!segmenter->end_count || index + 1 < segmenter->ends[0] + SEGMENTER_CONTEXT) return false;
    int32_t end = pop_oldest(segmenter->ends, &segmenter->end_count);
    if (!segmenter->end_count) segmenter->descending = false;
    int stop = segmenter->start_count;
    while (stop > 0 && segmenter->starts[stop - 1] >= end - 1) stop--;
    int first = sclair_most(stop - SEGMENTER_MOST_STROKES, 0);
    while (first < stop && segmenter->starts[first] < end - SEGMENTER_LONGEST + SEGMENTER_LAG)
        first++;
    *ending = (sclair_ending){segmenter->starts + first, stop - first, end};
    return stop > first;
}
