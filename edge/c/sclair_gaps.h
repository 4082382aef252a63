/* Classifies the gap between two letters, relative to this writer's recent gaps. */
#ifndef SCLAIR_GAPS_H
#define SCLAIR_GAPS_H

#include "sclair_core.h"

#define RECENT_GAPS 16

/* A token's times and rotation, packed because a board keeps dozens. Both wrap around. */
typedef struct {
    uint32_t start_ms;
    uint16_t ms, turning[2];
    bool has_turning;
} sclair_span;

/* effort: the seconds of writing in which the wrist would turn as much as it did in the gap. */
typedef struct {
    float seconds, effort;
} sclair_gap;

enum { GAP_SECONDS, GAP_EFFORT, GAP_STILLNESS, GAP_MEASURES };

/* The writer's pace: statistics of the recent gaps. Initialise it to all zeros. */
typedef struct {
    int8_t recent[GAP_MEASURES][RECENT_GAPS], usual[GAP_MEASURES], shortest, stillest;
    uint8_t count, next;
} sclair_pace;

/* In a fragment, the earlier letter was only the first strokes of the later one. */
enum { GAP_MOVE, GAP_SPACE, GAP_MOVE_LOST, GAP_SPACE_LOST, GAP_FRAGMENT };

sclair_span sclair_span_of(const sclair_token *token);
sclair_gap sclair_gap_between(const sclair_span *one, const sclair_span *other);
/* The gap from a letter to `until_us`, assuming the writer's usual amount of movement in it. */
sclair_gap sclair_gap_until(const sclair_pace *pace, const sclair_span *one, int64_t until_us);

void sclair_pace_add(sclair_pace *pace, sclair_gap gap);
/* About 0 for a writer who does not rest between letters, and 1 or more for one who does. */
float sclair_pace_stillness(const sclair_pace *pace);

/* The gap should be in `pace` already, or lie within one that is. */
void sclair_gap_inputs(const sclair_pace *pace, sclair_gap gap, float inputs[SCLAIR_GAP_INPUTS]);
/* Writes the log probability of each class. */
void sclair_gap_classify(const sclair_pace *pace, sclair_gap gap, const float *weights,
                         float classes[SCLAIR_GAP_CLASSES]);

#endif
