/* Finds where strokes start and end. A fixed threshold would join a letter to the movement that
 * follows it, so every valley in the motion is a place where one may end, and the spotter decides.
 * Only magnitudes are used, so the places are the same in every mounting. */
#ifndef SCLAIR_SEGMENTER_H
#define SCLAIR_SEGMENTER_H

#include "sclair_core.h"

/* All in samples. */
#define SEGMENTER_SMOOTHING 7 /* the moving average's width */
#define SEGMENTER_LAG 3       /* the delay that it causes */
#define SEGMENTER_JOLT_SPAN 4
#define SEGMENTER_CONTEXT 32 /* of motion known on either side of a letter */
#define SEGMENTER_LONGEST 280
#define SEGMENTER_SHORTEST 18
#define SEGMENTER_KEPT (SEGMENTER_LONGEST + 2 * SEGMENTER_CONTEXT)
/* The still samples after a run that are needed to report its last stroke. */
#define SEGMENTER_REST                                                                             \
    (SEGMENTER_SMOOTHING + SEGMENTER_JOLT_SPAN + SEGMENTER_LAG + SEGMENTER_CONTEXT)
#define SEGMENTER_MOST_STROKES 14

typedef struct {
    float motion[SEGMENTER_KEPT], unsmoothed[SEGMENTER_SMOOTHING], recent[SEGMENTER_JOLT_SPAN][3];
    int32_t starts[2 * SEGMENTER_MOST_STROKES];
    int32_t ends[SEGMENTER_CONTEXT / 2 + 1]; /* each waits for its context, and they are 2 apart */
    int start_count, end_count;
    int32_t seen, next_start;
    float peak, valley;
    bool rising, descending;
} sclair_segmenter;

/* A stroke's end, with the starts of the strokes that lead up to it. They index the run. */
typedef struct {
    const int32_t *starts;
    int start_count;
    int32_t end;
} sclair_ending;

/* Zero the segmenter first. Returns true once a stroke's end has its full right context. */
bool sclair_segmenter_push(sclair_segmenter *segmenter, const float sample[SCLAIR_CHANNELS],
                           sclair_ending *ending);
/* Whether the wrist is at rest, and every stroke's end has been given. */
bool sclair_segmenter_rests(const sclair_segmenter *segmenter);
/* Of a recent sample. The wrist is taken to rest before the first. */
float sclair_segmenter_motion(const sclair_segmenter *segmenter, int32_t index);

#endif
