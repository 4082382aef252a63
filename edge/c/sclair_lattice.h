/* The lattice that the beam search steps over: a slot for each place where a letter may be. */
#ifndef SCLAIR_LATTICE_H
#define SCLAIR_LATTICE_H

#include "sclair_gaps.h"
#include "sclair_lexicon.h"

#define WRITTEN_INPUTS 6
#define LABEL_COST_NATS (1.0f / 16)
#define UNWRITABLE UINT8_MAX /* the cost of a symbol that no label stands for */

/* What is kept of a candidate while its word is open. */
typedef struct {
    sclair_span span;
    unsigned character : 21; /* as it was read */
    unsigned shown : 1;
    unsigned evidence : 10; /* -log(1 - presence), in steps of LABEL_COST_NATS */
    uint8_t runner_up;      /* the lexicon's symbol for the next likeliest reading */
} sclair_slot;

/* A slot with all that the search needs at its step. */
typedef struct {
    sclair_slot slot;
    float presence_logit, log_confidence;
    uint8_t *costs; /* of each of the lexicon's symbols, relative to the best label */
} sclair_candidate;

/* Leaves the pointer `costs` as it is. */
void sclair_candidate_read(sclair_candidate *candidate, const sclair_token *token, bool shown,
                           const sclair_lexicon *lexicon, const sclair_decoder_weights *weights);
/* The inputs of the regression on whether a candidate is a letter. Faint candidates are often
 * letters if the writer does not rest between letters, and otherwise the hand moving back. */
void sclair_written_inputs(const sclair_token *token, bool shown, const sclair_pace *pace,
                           float inputs[WRITTEN_INPUTS]);
/* What a hypothesis gains by taking it for a letter. */
float sclair_candidate_score(const sclair_candidate *candidate, const sclair_pace *pace,
                             const sclair_decoder_weights *weights);

#endif
