/* Classifies the gap between two letters, beside this writer's recent ones. */
#ifndef SCLAIR_GAPS_H
#define SCLAIR_GAPS_H

#include "sclair_core.h"

#define RECENT_GAPS 16

/* A token's place, made small since a board keeps dozens. Times and turning wrap. */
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

/* Begins as all zeros. */
typedef struct {
    int8_t recent[GAP_MEASURES][RECENT_GAPS], usual[GAP_MEASURES], shortest, stillest;
    uint8_t count, next;
} sclair_pace;

/* In a fragment, the earlier letter was only the first strokes of the later one. */
enum { GAP_MOVE, GAP_SPACE, GAP_MOVE_LOST, GAP_SPACE_LOST, GAP_FRAGMENT };

sclair_span sclair_span_of(const sclair_token *token);
sclair_gap sclair_gap_between(const sclair_span *one, const sclair_span *other);
/* From a letter to a time before which the wrist made only its usual move. */
sclair_gap sclair_gap_until(const sclair_pace *pace, const sclair_span *one, int64_t until_us);

void sclair_pace_add(sclair_pace *pace, sclair_gap gap);
/* About 0 for a writer who does not rest between letters, and 1 or more for one who does. */
float sclair_pace_stillness(const sclair_pace *pace);

/* The gap should be in `pace` already, or lie within one that is. */
void sclair_gap_inputs(const sclair_pace *pace, sclair_gap gap, float inputs[SCLAIR_GAP_INPUTS]);
/* The logarithm of each class's chance. */
void sclair_gap_classify(const sclair_pace *pace, sclair_gap gap, const float *weights,
                         float classes[SCLAIR_GAP_CLASSES]);

#endif
