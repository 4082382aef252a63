#include "sclair_lattice.h"

#include <string.h>

#include "sclair_math.h"

static void add_confusions(const sclair_token *token, uint32_t character,
                           const sclair_decoder_weights *weights, float *chance) {
    for (int pair = 0; pair < SCLAIR_MOST_CONFUSIONS; pair++)
        for (int side = 0; side < 2; side++)
            for (int i = 0; weights->confused[pair][side] == character && i < token->label_count;
                 i++)
                if (sclair_character_of(token->labels[i]) == weights->confused[pair][1 - side])
                    *chance += weights->confusion[pair] * token->probabilities[i];
}

static sclair_candidate scores_of(const sclair_token *token, bool shown) {
    sclair_candidate candidate = {0};
    candidate.slot.shown = shown;
    candidate.presence_logit = sclair_clip(sclair_logit(token->presence), 10);
    candidate.log_confidence = sclair_log(token->confidence);
    return candidate;
}

void sclair_candidate_read(sclair_candidate *candidate, const sclair_token *token, bool shown,
                           const sclair_lexicon *lexicon, const sclair_decoder_weights *weights) {
    uint8_t *costs = candidate->costs;
    float least = sclair_exp(weights->least_chance);
    float best = token->probabilities[sclair_argmax(token->probabilities, token->label_count)];
    *candidate = scores_of(token, shown);
    candidate->costs = memset(costs, UNWRITABLE, lexicon->symbol_count + 1);
    candidate->slot.span = sclair_span_of(token);
    candidate->slot.character = sclair_character_of(token->labels[token->label]) & 0x1FFFFF;
    float evidence = sclair_log_add(0, candidate->presence_logit) / LABEL_COST_NATS;
    candidate->slot.evidence = (unsigned)evidence & 0x3FF;
    for (int i = 0; i < token->label_count; i++) {
        uint32_t character = sclair_character_of(token->labels[i]);
        int symbol = character ? sclair_lexicon_symbol(lexicon, character) : LEXICON_END;
        if (symbol == LEXICON_END) continue;
        float chance = token->probabilities[i];
        add_confusions(token, character, weights, &chance);
        float cost = weights->label_scale * sclair_log((best + least) / (chance + least));
        cost = sclair_min(sclair_max(cost / LABEL_COST_NATS + 0.5f, 0), costs[symbol]);
        costs[symbol] = (uint8_t)sclair_min(cost, UNWRITABLE - 1);
        if (character != candidate->slot.character &&
            costs[symbol] < costs[candidate->slot.runner_up])
            candidate->slot.runner_up = (uint8_t)symbol;
    }
}

static void inputs_of(const sclair_candidate *candidate, const sclair_pace *pace,
                      float inputs[WRITTEN_INPUTS]) {
    float stillness = sclair_pace_stillness(pace), logit = candidate->presence_logit;
    const float own[] = {1,
                         logit,
                         stillness,
                         stillness * logit,
                         candidate->log_confidence,
                         (float)candidate->slot.shown};
    memcpy(inputs, own, sizeof own);
}

void sclair_written_inputs(const sclair_token *token, bool shown, const sclair_pace *pace,
                           float inputs[WRITTEN_INPUTS]) {
    sclair_candidate candidate = scores_of(token, shown);
    inputs_of(&candidate, pace, inputs);
}

float sclair_candidate_score(const sclair_candidate *candidate, const sclair_pace *pace,
                             const sclair_decoder_weights *weights) {
    float inputs[WRITTEN_INPUTS];
    inputs_of(candidate, pace, inputs);
    float logit = weights->written_scale * sclair_dot(weights->written, inputs, WRITTEN_INPUTS);
    return weights->letter_bonus - sclair_log_add(-logit, weights->extra);
}
