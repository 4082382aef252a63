/* What the generated sclair_model.c defines. sclair_model.h includes this, after its sizes. */
#ifndef SCLAIR_TABLES_H
#define SCLAIR_TABLES_H

#include <stdint.h>

#include "sclair_constants.h"

#ifdef __cplusplus
extern "C" {
#endif

extern const unsigned char sclair_model[SCLAIR_MODEL_BYTES];
#if SCLAIR_FLUENT && SCLAIR_SPOTS
extern const unsigned char sclair_stream_model[SCLAIR_STREAM_MODEL_BYTES];
#endif
/* The model's and the profile's own, which are SCLAIR_LABELS; then digits and commands. */
extern const char *const sclair_labels[SCLAIR_SYMBOLS];

#if SCLAIR_SWEEPS
typedef struct {
    int label;
    float sweep[SCLAIR_SWEEP_SWEEP_LENGTH];
} sclair_usual;
extern const sclair_usual sclair_sweeps[SCLAIR_SWEEPS];
#endif

#if SCLAIR_ENROLLED
typedef struct {
    int label;
    float bias, reach;
    float weights[SCLAIR_EMBEDDING_SIZE], centre[SCLAIR_EMBEDDING_SIZE];
    float sweep_say, sweep[SCLAIR_SWEEP_SWEEP_LENGTH];
} sclair_enrolled;
extern const sclair_enrolled sclair_profile[SCLAIR_ENROLLED];
#endif

#if SCLAIR_HAND
typedef struct {
    float say, scale, weights[SCLAIR_MODEL_LABELS][SCLAIR_EMBEDDING_SIZE];
    float centres[SCLAIR_MODEL_LABELS][SCLAIR_EMBEDDING_SIZE];
    float presence_weights[SCLAIR_EMBEDDING_SIZE];
} sclair_learnt;
extern const sclair_learnt sclair_hand;
#endif

#if SCLAIR_WORDS
/* In the order of their spellings. A total is the weight of all words before that one. */
extern const char *const sclair_words[SCLAIR_WORDS], *const sclair_spellings[SCLAIR_WORDS];
extern const uint32_t sclair_word_totals[SCLAIR_WORDS + 1];
#endif

#ifdef __cplusplus
}
#endif
#endif
