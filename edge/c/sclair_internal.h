/* What the library's files share. Each names the module of sclair_edge that it mirrors. */
#ifndef SCLAIR_INTERNAL_H
#define SCLAIR_INTERNAL_H

#include <math.h>
#include <string.h>

#include "sclair.h"
#include "sclair_math.h"

#define SCLAIR_SECOND_US 1000000u
#define SCLAIR_CLUES (SCLAIR_JUDGE_INPUTS - 2) /* the model's view supplies the last two */

#ifdef __GNUC__
#define SCLAIR_NOT_INLINE __attribute__((noinline))
#else
#define SCLAIR_NOT_INLINE
#endif

/* A letter, digit or command that may be shown. presence: the chance that there is any. */
typedef struct {
    sclair_span span;
    float presence, confidence, probabilities[SCLAIR_LABELS];
    int index;
} sclair_seen;

/* Hands it to the caller of this push. */
void sclair_give(sclair_state *state, const sclair_seen *seen);

#if SCLAIR_SPOTS
/* A stretch runs from `start` to just before `end`. */
typedef struct {
    int32_t start, end;
} sclair_stretch;

/* The model's outputs as numbers. Only the embedding's direction is kept. */
typedef struct {
    float probabilities[SCLAIR_MODEL_LABELS];
    float direction[SCLAIR_EMBEDDING_SIZE];
    float letter_logit;
#if SCLAIR_GESTURES
    float sweep[SCLAIR_SWEEP_SWEEP_LENGTH];
#endif
} sclair_view;

void sclair_stream_begin(sclair_stream *stream, uint32_t time_us);
/* Returns whether a stroke's end has now got its context, and that end. */
bool sclair_stream_push(sclair_stream *stream, const float sample[SCLAIR_CHANNELS], int32_t *end);
uint32_t sclair_stream_time(const sclair_stream *stream, int32_t index);

void sclair_clues(const sclair_stream *stream, sclair_stretch stretch, float clues[SCLAIR_CLUES]);
bool sclair_ends_in_rest(const float clues[SCLAIR_CLUES]);
float sclair_chance(const float clues[SCLAIR_CLUES], float letter_logit, float confidence);

/* Fills state->input. */
void sclair_features(sclair_state *state, sclair_stretch stretch);

/* Runs the model; false if it failed. */
bool sclair_look(sclair_state *state, sclair_stretch stretch, sclair_view *view);
/* For gestures: sets the view's sweep, and lets it have a say in the logit. */
void sclair_sweep(const sclair_stream *stream, sclair_stretch stretch, sclair_view *view);
float sclair_sweep_misfit(const sclair_view *view, const float *usual);
void sclair_spot(sclair_state *state, int32_t end);

/* Above 1 if the movement is within the reach of some enrolled label. Needs a profile.
 * Without `swept`, labels that have a sweep do not count. */
float sclair_pull(const sclair_view *view, bool swept);
void sclair_personalise(const sclair_view *view, float probabilities[SCLAIR_LABELS]);

/* A stream's first stretch reaches back before index 0. */
static inline int sclair_slot(int32_t index) {
    return (int)((index + SCLAIR_SEGMENTER_KEPT) % SCLAIR_SEGMENTER_KEPT);
}
#endif

/* The time nearest to `time` at which the caller's clock shows `clock_us`. */
static inline sclair_time sclair_near(sclair_time time, uint32_t clock_us) {
    uint32_t ahead = clock_us - (uint32_t)time;
    return time + ahead - (ahead > INT32_MAX ? (sclair_time)1 << 32 : 0);
}

/* Written so that expf cannot overflow. */
static inline float sclair_sigmoid(float logit) {
    float odds = expf(-fabsf(logit));
    return (logit < 0 ? odds : 1) / (1 + odds);
}

static inline int sclair_argmax(const float *values, int count) {
    int best = 0;
    for (int i = 1; i < count; i++)
        if (values[i] > values[best]) best = i;
    return best;
}

static inline void sclair_choose(sclair_seen *seen) {
    seen->index = sclair_argmax(seen->probabilities, SCLAIR_LABELS);
    seen->confidence = seen->probabilities[seen->index];
}

#endif
