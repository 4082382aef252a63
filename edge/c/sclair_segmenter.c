/* Where strokes start and end: segmenter.py. */
#include "sclair_internal.h"

#if SCLAIR_SPOTS

#define KEPT SCLAIR_SEGMENTER_KEPT
#define CONTEXT SCLAIR_SEGMENTER_CONTEXT
#define SMOOTHING SCLAIR_SEGMENTER_SMOOTHING
#define REST_LEVEL SCLAIR_SEGMENTER_REST_LEVEL
/* Whole turns of the ring and whole seconds, so renumbering moves neither a slot nor a time. */
#define RENUMBERING (KEPT * SCLAIR_RATE)

void sclair_stream_begin(sclair_stream *stream, uint32_t time_us) {
    memset(stream, 0, sizeof *stream);
    stream->origin_us = time_us;
}

uint32_t sclair_stream_time(const sclair_stream *stream, int32_t index) {
    uint32_t seconds = (uint32_t)index / SCLAIR_RATE, rest = (uint32_t)index % SCLAIR_RATE;
    return stream->origin_us + seconds * SCLAIR_SECOND_US + rest * SCLAIR_SECOND_US / SCLAIR_RATE;
}

static void renumber_one(int32_t *index) { *index = sclair_later(*index - RENUMBERING, 0); }

/* Keeps indices small however long the stream. Those that would go below 0 are out of reach. */
static void renumber(sclair_stream *stream) {
    stream->origin_us = sclair_stream_time(stream, RENUMBERING);
    for (int i = 0; i < stream->start_count; i++) renumber_one(&stream->starts[i]);
    for (int i = 0; i < stream->end_count; i++) renumber_one(&stream->ends[i]);
    renumber_one(&stream->seen);
    renumber_one(&stream->next_start);
    renumber_one(&stream->taken_until);
}

static int32_t pop_oldest(int32_t *queue, int *count) {
    int32_t oldest = queue[0];
    memmove(queue, queue + 1, (size_t)--*count * sizeof *queue);
    return oldest;
}

/* The wrist is taken to have been as it is at the first sample. */
static void fill_history(sclair_stream *stream, const float sample[SCLAIR_CHANNELS]) {
    for (int back = 1; back <= SCLAIR_SEGMENTER_JOLT_SPAN; back++)
        memcpy(stream->samples[sclair_slot(-back)], sample, sizeof stream->samples[0]);
    for (int i = 0; i < SMOOTHING; i++) stream->unsmoothed[i] = sclair_norm(sample + 3, 3);
}

static float motion_of(sclair_stream *stream, const float sample[SCLAIR_CHANNELS]) {
    const float *before = stream->samples[sclair_slot(stream->seen - SCLAIR_SEGMENTER_JOLT_SPAN)];
    float jolt[3] = {sample[0] - before[0], sample[1] - before[1], sample[2] - before[2]};
    float sum = 0;
    for (int i = 0; i < SMOOTHING - 1; i++) {
        stream->unsmoothed[i] = stream->unsmoothed[i + 1];
        sum += stream->unsmoothed[i];
    }
    float newest = sclair_norm(sample + 3, 3) + SCLAIR_SEGMENTER_JOLT_WEIGHT * sclair_norm(jolt, 3);
    stream->unsmoothed[SMOOTHING - 1] = newest;
    return (sum + newest) / SMOOTHING;
}

static void follow(sclair_stream *stream, int32_t index, float level) {
    if (stream->rising) {
        stream->peak = sclair_max(stream->peak, level);
        if (level < SCLAIR_SEGMENTER_FALL * stream->peak) {
            stream->rising = false;
            stream->descending = true;
            stream->valley = level;
            stream->next_start = index;
            stream->ends[stream->end_count++] = index + 1;
        }
    } else if (level > SCLAIR_SEGMENTER_START_LEVEL &&
               level > SCLAIR_SEGMENTER_RISE * stream->valley) {
        stream->rising = true;
        stream->descending = false;
        stream->peak = level;
        if (stream->start_count == 2 * SCLAIR_SEGMENTER_MOST_STROKES)
            pop_oldest(stream->starts, &stream->start_count);
        stream->starts[stream->start_count++] =
            sclair_later(sclair_later(stream->next_start, index - CONTEXT / 2), 0);
    } else {
        if (level < stream->valley) {
            float ended = sclair_max(REST_LEVEL, SCLAIR_SEGMENTER_REST_SHARE * stream->peak);
            if (stream->valley <= ended) stream->descending = false;
            stream->valley = level;
            if (stream->descending) stream->ends[stream->end_count - 1] = index + 1;
        }
        if (level <= sclair_max(stream->valley, REST_LEVEL)) stream->next_start = index;
    }
}

bool sclair_stream_push(sclair_stream *stream, const float sample[SCLAIR_CHANNELS], int32_t *end) {
    if (stream->seen == 0) fill_history(stream, sample);
    if (stream->seen == RENUMBERING + 2 * KEPT) renumber(stream);
    int32_t index = stream->seen - SCLAIR_SEGMENTER_LAG;
    float level = motion_of(stream, sample);
    stream->motion[sclair_slot(index)] = level;
    memcpy(stream->samples[sclair_slot(stream->seen++)], sample, sizeof stream->samples[0]);
    follow(stream, index, level);
    if (stream->end_count == 0 || index + 1 < stream->ends[0] + CONTEXT) return false;
    *end = pop_oldest(stream->ends, &stream->end_count);
    if (stream->end_count == 0) stream->descending = false;
    return true;
}

#endif
