#include "sclair_beam.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tuning.h"

/* The scores of one gap, for each class but the fragment. */
typedef struct {
    float of[GAP_FRAGMENT];
} gap_scores;

/* The state of one step. candidate: NULL if words are only ended. take: its score as a letter. */
typedef struct {
    sclair_search *search;
    const sclair_candidate *candidate;
    float take, least, going_on;
    float clarity;        /* the candidate's penalty in an unlisted word, for its low confidence */
    int symbol, gap_from; /* the symbol as read; the key of the one gap that is cached */
    gap_scores gap;
    const int64_t *until_us;
    bool needs_a_word;
} beam_step;

uint64_t sclair_word_slots(const sclair_hypothesis *one, int index) {
    uint64_t slots = one->taken & UINT64_MAX << sclair_word_first(one->words[index]);
    bool last = index + 1 >= one->count + one->in_word;
    return last ? slots : slots & ~(UINT64_MAX << sclair_word_first(one->words[index + 1]));
}

static uint32_t unfinished(const sclair_hypothesis *one) {
    return one->in_word ? sclair_word_node(one->words[one->count]) : LEXICON_ROOT;
}

/* back: 0 for the last finished word. */
static uint32_t word_before(const sclair_search *search, const sclair_hypothesis *one, int back) {
    if (back >= one->count) return search->context[back - one->count];
    return sclair_as_listed(&search->language, sclair_word_node(one->words[one->count - 1 - back]));
}

sclair_context sclair_beam_context(const sclair_search *search, const sclair_hypothesis *one) {
    return sclair_lexicon_context(&search->language.lexicon, word_before(search, one, 0),
                                  word_before(search, one, 1));
}

static bool has_same_state(const sclair_search *search, const sclair_hypothesis *one,
                           const sclair_hypothesis *other) {
    return unfinished(one) == unfinished(other) &&
           word_before(search, one, 0) == word_before(search, other, 0) &&
           (!search->language.lexicon.ngram_count ||
            word_before(search, one, 1) == word_before(search, other, 1));
}

/* Of hypotheses that have the same language-model state, only the best is kept. */
static void offer(beam_step *step, const sclair_hypothesis *one) {
    sclair_beam *next = &step->search->next;
    if (!(one->score > step->least) || (step->needs_a_word && !one->count)) return;
    int dropped = 0;
    while (dropped < next->count && !has_same_state(step->search, one, &next->all[dropped]))
        dropped++;
    if (dropped < next->count && next->all[dropped].score >= one->score) return;
    if (dropped == next->width) dropped--;
    if (dropped == next->count) next->count++;
    int at = dropped;
    while (at > 0 && next->all[at - 1].score < one->score) at--;
    memmove(next->all + at + 1, next->all + at, (size_t)(dropped - at) * sizeof *one);
    next->all[at] = *one;
    step->least = next->all[0].score - BEAM_NATS;
    while (next->all[next->count - 1].score < step->least) next->count--;
    if (next->count == next->width) step->least = next->all[next->count - 1].score;
}

static SCLAIR_NOT_INLINE gap_scores score_gap(const beam_step *step, int from, bool taken) {
    const sclair_search *search = step->search;
    const sclair_decoder_weights *weights = search->weights;
    const sclair_slot *before = &search->slots[from];
    const sclair_span *next = step->candidate ? &step->candidate->slot.span : NULL;
    float classes[SCLAIR_GAP_CLASSES] = {SCLAIR_NEVER, 0, SCLAIR_NEVER, SCLAIR_NEVER, SCLAIR_NEVER};
    if (before->character && next && next->start_ms == before->span.start_ms) {
        /* Letters from separate recordings have the same start time, and form one word. */
        classes[GAP_MOVE] = 0, classes[GAP_SPACE] = SCLAIR_NEVER;
    } else if (before->character && (next || step->until_us)) {
        sclair_gap gap = next ? sclair_gap_between(&before->span, next)
                              : sclair_gap_until(&search->pace, &before->span, *step->until_us);
        sclair_gap_classify(&search->pace, gap, weights->gap, classes);
    }
    /* If the hypothesis skipped the earlier candidate, that may have been a fragment. */
    if (!taken) classes[GAP_MOVE] = sclair_log_add(classes[GAP_MOVE], classes[GAP_FRAGMENT]);
    gap_scores scores;
    for (int space = 0; space < 2; space++) {
        float bonus = space ? weights->space_bonus : 0;
        float plain = weights->gap_scale * classes[GAP_MOVE + space] + bonus;
        float lost = weights->gap_scale * classes[GAP_MOVE_LOST + space] + bonus;
        scores.of[GAP_MOVE + space] = plain;
        scores.of[GAP_MOVE_LOST + space] =
            sclair_log_add(lost + weights->lost_bonus, plain + weights->omitted);
    }
    return scores;
}

static const float *gap_of(beam_step *step, const sclair_hypothesis *one) {
    bool taken = !one->latest || one->taken >> one->latest & 1;
    if (step->gap_from != 2 * one->latest + taken) step->gap = score_gap(step, one->latest, taken);
    step->gap_from = 2 * one->latest + taken;
    return step->gap.of;
}

/* Offers the hypothesis with the candidate as the letter that leads to `node`. */
static void offer_letter(beam_step *step, const sclair_hypothesis *one, uint32_t node,
                         float score) {
    if (!(score > step->least)) return;
    uint32_t slot = (uint32_t)step->search->slot_count - 1;
    sclair_hypothesis longer = *one;
    longer.words[one->count] = node << 8 | (one->in_word ? one->words[one->count] & 0xFF : slot);
    longer.taken |= (uint64_t)1 << slot;
    longer.score = score;
    longer.latest = (uint8_t)slot;
    longer.in_word = true;
    longer.has_shown = one->has_shown || step->candidate->slot.shown;
    offer(step, &longer);
}

/* base: the score without the look-ahead. lost: the same, if a missed letter comes first. */
static void offer_children(beam_step *step, const sclair_hypothesis *one, uint32_t node, float base,
                           float lost) {
    const sclair_language *language = &step->search->language;
    FOR_CHILDREN (child, language, node) {
        float share = sclair_node_score(language, child);
        int cost = step->candidate->costs[sclair_node_symbol(language, child)];
        if (sclair_max(base, lost) + share <= step->least) break;
        if (cost == UNWRITABLE) continue;
        offer_letter(step, one, child, base + share - (float)cost * LABEL_COST_NATS);
        if (lost + share > step->least) offer_children(step, one, child, lost, SCLAIR_NEVER);
    }
}

/* Offers the hypothesis with the candidate as `symbol` of an unlisted word. */
static void offer_unlisted(beam_step *step, const sclair_hypothesis *one, int symbol, float score) {
    const sclair_lexicon *lexicon = &step->search->language.lexicon;
    uint32_t spelt = one->in_word ? unfinished(one) - UNLISTED_PREFIX : LEXICON_END;
    score += sclair_max(sclair_lexicon_spelling_score(lexicon, spelt, symbol),
                        spelt ? step->search->weights->any_letter : SCLAIR_NEVER);
    offer_letter(step, one, UNLISTED_PREFIX + sclair_lexicon_spelt(lexicon, spelt, symbol), score);
}

/* Takes the candidate into the unfinished word, or begins a word with it. */
static void extend(beam_step *step, const sclair_hypothesis *one, float gap, float gap_with_loss) {
    const sclair_search *search = step->search;
    const sclair_decoder_weights *weights = search->weights;
    const sclair_language *language = &search->language;
    uint32_t node = unfinished(one);
    float score = one->score + step->take;
    if (node < UNLISTED_PREFIX) {
        float base = score - sclair_node_score(language, node);
        offer_children(step, one, node, base + gap, base + gap_with_loss);
        if (node != LEXICON_ROOT) return;
        if (language->vocabulary)
            offer_children(step, one, sclair_own_root(language), base + gap, base + gap_with_loss);
    }
    /* The lexicon does not support an unlisted word's letters, so they must be confident. Only the
     * spelling model can favour a letter's runner-up, such as O over Q. */
    score += gap + weights->unlisted_letter + step->clarity;
    score += one->in_word ? 0 : sclair_beam_unlisted_start(search);
    offer_unlisted(step, one, step->symbol, score);
    int other = step->candidate->slot.runner_up;
    score -= (float)step->candidate->costs[other] * LABEL_COST_NATS;
    if (other == LEXICON_END || score <= step->least) return;
    sclair_hypothesis respelt = *one;
    respelt.respelt |= (uint64_t)1 << (search->slot_count - 1);
    offer_unlisted(step, &respelt, other, score);
}

/* A shown letter that is left out still took its time, so it divides the gap. */
static void leave_out(beam_step *step, sclair_hypothesis one, float gap) {
    if (step->candidate->slot.shown) {
        one.score += gap;
        one.latest = (uint8_t)(step->search->slot_count - 1);
    }
    offer(step, &one);
}

static SCLAIR_NOT_INLINE float word_score(const sclair_search *search, const sclair_hypothesis *one,
                                          uint32_t word) {
    sclair_context context = sclair_beam_context(search, one);
    return sclair_word_score(&search->language, &context, word);
}

/* Goes on from the hypothesis with its unfinished word ended as `word`. */
static void end_as(beam_step *step, const sclair_hypothesis *one, uint32_t word, float score,
                   float gap, float gap_with_loss) {
    const sclair_search *search = step->search;
    sclair_hypothesis ended = *one;
    if (score + sclair_max(gap, gap_with_loss) + sclair_max(step->take, 0) <= step->least) return;
    if (word != LEXICON_UNLISTED) score += word_score(search, one, word);
    ended.words[ended.count++] = word << 8 | (one->words[one->count] & 0xFF);
    ended.in_word = ended.has_shown = false;
    ended.score = step->candidate ? score : score + gap;
    if (step->candidate) {
        extend(step, &ended, gap, gap_with_loss);
        if (step->candidate->slot.shown) leave_out(step, ended, gap);
    } else if (step->until_us && gap_with_loss <= SCLAIR_NEVER) {
        /* The final letter that it assumes was missed may still be being written. */
        step->going_on = sclair_log_add(step->going_on, ended.score);
    } else {
        offer(step, &ended);
    }
}

float sclair_beam_unlisted_start(const sclair_search *search) {
    return search->weights->unlisted_word -
           LEXICON_COST_NATS * (float)search->language.lexicon.unlisted_cost;
}

float sclair_beam_unlisted_end(const sclair_search *search, const sclair_hypothesis *one) {
    const sclair_lexicon *lexicon = &search->language.lexicon;
    uint32_t spelt = unfinished(one) - UNLISTED_PREFIX;
    uint64_t slots = sclair_word_slots(one, one->count);
    if (slots & (slots - 1))
        return one->score + sclair_lexicon_spelling_score(lexicon, spelt, LEXICON_END);
    /* A one-letter word may be any letter, so the spelling model's score is cancelled. */
    return one->score + search->weights->lone_letter -
           sclair_lexicon_spelling_score(lexicon, LEXICON_END, spelt & 0xFF);
}

/* Offers every way in which the word can end, either here or after one missed letter. */
static void end_word(beam_step *step, const sclair_hypothesis *one) {
    const sclair_language *language = &step->search->language;
    uint32_t node = unfinished(one);
    if (!one->has_shown) return; /* no word is made of faint letters alone */
    const float *gap = gap_of(step, one);
    if (node >= UNLISTED_PREFIX) {
        end_as(step, one, LEXICON_UNLISTED, sclair_beam_unlisted_end(step->search, one),
               gap[GAP_SPACE], gap[GAP_SPACE_LOST]);
        return;
    }
    /* One letter by itself is no sign that another was lost. */
    bool whole = !step->candidate && step->search->slot_count == 2;
    if (whole && !sclair_node_is_initial(language, node)) return;
    float base = one->score - sclair_node_score(language, node);
    FOR_CHILDREN (child, language, node) {
        if (sclair_node_symbol(language, child) == LEXICON_END) {
            end_as(step, one, child, base, gap[GAP_SPACE], gap[GAP_SPACE_LOST]);
            continue;
        }
        /* As within a word, prune on the look-ahead score before looking up n-grams. */
        float hope = base + sclair_node_score(language, child) + gap[GAP_SPACE_LOST];
        if (whole || hope + sclair_max(step->take, 0) <= step->least) continue;
        FOR_CHILDREN (word, language, child)
            if (sclair_node_symbol(language, word) == LEXICON_END)
                end_as(step, one, word, base, gap[GAP_SPACE_LOST], SCLAIR_NEVER);
    }
}

static beam_step begin_step(sclair_search *search) {
    search->next.count = 0;
    return (beam_step){.search = search, .least = SCLAIR_NEVER / 2, .gap_from = -1};
}

sclair_hypothesis sclair_beam_as_read(const sclair_search *search, sclair_hypothesis one,
                                      int first) {
    one.taken &= ~(UINT64_MAX << first);
    one.respelt &= one.taken;
    for (int at = first; at < search->slot_count; at++)
        one.taken |= (uint64_t)search->slots[at].shown << at;
    one.words[one.count] = UNLISTED_PREFIX << 8 | (uint32_t)first;
    one.latest = (uint8_t)(search->slot_count - 1);
    one.in_word = one.has_shown = true;
    return one;
}

/* Accepts an enrolled digit or mark that the lexicon lacks, and leaves its word as it was read. */
static SCLAIR_NOT_INLINE void take_mark(beam_step *step) {
    sclair_search *search = step->search;
    sclair_hypothesis one = search->beam.all[0];
    const float *gap = gap_of(step, &one);
    int first = search->slot_count - 1;
    if (one.in_word && gap[GAP_MOVE] < gap[GAP_SPACE] && one.count + 1 < BEAM_OPEN_WORDS) {
        beam_step ending = begin_step(search);
        end_word(&ending, &one);
        if (search->next.count) one = search->next.all[0];
    }
    if (one.in_word) first = sclair_word_first(one.words[one.count]);
    search->next.all[0] = sclair_beam_as_read(search, one, first);
    search->next.count = 1;
}

void sclair_beam_step(sclair_search *search, const sclair_candidate *candidate) {
    sclair_beam *beam = &search->beam, *next = &search->next;
    beam_step step = begin_step(search);
    step.candidate = candidate;
    step.symbol = sclair_lexicon_symbol(&search->language.lexicon, candidate->slot.character);
    step.clarity = search->weights->clarity * candidate->log_confidence -
                   sclair_log_add(0, -candidate->presence_logit);
    step.take = sclair_candidate_score(candidate, &search->pace, search->weights);
    for (int i = 0; step.symbol != LEXICON_END && i < beam->count; i++) {
        const sclair_hypothesis *one = &beam->all[i];
        const float *gap = gap_of(&step, one);
        float plain = gap[GAP_MOVE], lost = gap[GAP_MOVE_LOST];
        if (!one->in_word) { /* its space is already scored, so either class will do */
            plain = sclair_max(plain, gap[GAP_SPACE]);
            lost = sclair_max(lost, gap[GAP_SPACE_LOST]);
        }
        extend(&step, one, plain, lost);
        leave_out(&step, *one, plain);
        if (one->in_word && one->count + 1 < BEAM_OPEN_WORDS) end_word(&step, one);
    }
    if (!next->count) take_mark(&step);
    for (int i = 0; i < next->count; i++) {
        beam->all[i] = next->all[i];
        beam->all[i].score -= next->all[0].score;
    }
    beam->count = next->count;
}

float sclair_beam_end(sclair_search *search, const int64_t *until_us, bool needs_a_word) {
    beam_step step = begin_step(search);
    step.going_on = SCLAIR_NEVER;
    step.until_us = until_us;
    step.needs_a_word = needs_a_word;
    for (int i = 0; i < search->beam.count; i++) {
        sclair_hypothesis one = search->beam.all[i];
        const float *gap = gap_of(&step, &one);
        float within = sclair_log_add(gap[GAP_MOVE], gap[GAP_MOVE_LOST]);
        if (one.in_word) {
            step.going_on = sclair_log_add(step.going_on, one.score + within);
            end_word(&step, &one);
        } else {
            one.score += sclair_max(gap[GAP_MOVE], gap[GAP_SPACE]);
            offer(&step, &one);
        }
    }
    return step.going_on;
}

float sclair_beam_total(const sclair_beam *beam) {
    float sum = 0;
    for (int i = 0; i < beam->count; i++)
        sum += sclair_exp(beam->all[i].score - beam->all[0].score);
    return beam->count ? beam->all[0].score + sclair_log(sum) : SCLAIR_NEVER;
}
