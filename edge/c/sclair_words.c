#include "sclair_words.h"

#include <string.h>

#include "sclair_choices.h"
#include "sclair_math.h"
#include "sclair_spaces.h"

void sclair_words_remember(sclair_decoder *decoder, const char *text) {
    if (!decoder->last_text) return;
    *decoder->last_text = '\0';
    sclair_append_text(text, decoder->last_text);
}

int64_t sclair_words_time(const sclair_decoder *decoder, uint32_t time_ms) {
    int64_t newest_ms = decoder->newest_us / 1000;
    uint32_t ahead = time_ms - (uint32_t)newest_ms;
    return 1000 * (newest_ms + ahead - (ahead > INT32_MAX ? (int64_t)1 << 32 : 0));
}

static SCLAIR_NOT_INLINE int respace(const sclair_decoder *decoder, const sclair_hypothesis *best,
                                     int index, int count) {
    sclair_choice before = {0};
    if (index) sclair_word_append(&decoder->search, best, index - 1, &before);
    return sclair_respace(&decoder->search, index ? before.text : decoder->last_text,
                          choices_of(decoder), count, 1 + decoder->config->alternatives);
}

int sclair_words_choices(const sclair_decoder *decoder, const sclair_beam *beam, int index) {
    const sclair_decoder_config *config = decoder->config;
    uint32_t *hashes = (uint32_t *)(void *)(completions_of(decoder) + config->completions);
    int count = sclair_word_choices(&decoder->search, beam, index, hashes, choices_of(decoder),
                                    1 + config->alternatives);
    bool finished = index < beam->all[0].count;
    return finished && config->alternatives ? respace(decoder, beam->all, index, count) : count;
}

sclair_decoded sclair_words_place(const sclair_decoder *decoder, const sclair_hypothesis *best,
                                  int index, int count) {
    const sclair_search *search = &decoder->search;
    sclair_decoded word = {.choices = choices_of(decoder), .first_letter = decoder->letters_done};
    word.index = index, word.count = count;
    if (!count) return word;
    word.listed = index < best->count && sclair_word_node(best->words[index]) != LEXICON_UNLISTED;
    word.start_us = -SCLAIR_LONG_AGO, word.end_us = SCLAIR_LONG_AGO;
    int first = index ? sclair_word_stop(search, best, index - 1) : 1;
    int stop = index + 1 < count ? sclair_word_stop(search, best, index) : search->slot_count;
    for (int at = 1; at < stop; at++) {
        const sclair_slot *slot = &search->slots[at];
        *(at < first ? &word.first_letter : &word.letter_count) += slot->shown;
        if (at < first || !(slot->shown || best->taken >> at & 1)) continue;
        int64_t start_us = sclair_words_time(decoder, slot->span.start_ms);
        word.start_us = sclair_earlier(word.start_us, start_us);
        word.end_us = sclair_later(word.end_us, start_us + 1000 * (int64_t)slot->span.ms);
    }
    return word;
}

void sclair_words_give(sclair_decoder *decoder, const sclair_decoded *word, uint32_t node) {
    uint32_t *context = decoder->search.context;
    report(decoder, SCLAIR_EVENT_WORD, word);
    sclair_words_remember(decoder, word->choices->text);
    if (!word->choices->joins) context[1] = context[0];
    context[0] = node;
    decoder->alone = false;
}

SCLAIR_NOT_INLINE void sclair_words_make_final(sclair_decoder *decoder, const sclair_beam *beam,
                                               int index, int count) {
    sclair_decoded word = sclair_words_place(decoder, beam->all, index, count);
    uint32_t node = sclair_word_node(beam->all[0].words[index]);
    word.choice_count = sclair_words_choices(decoder, beam, index);
    sclair_words_give(decoder, &word, sclair_as_listed(&decoder->search.language, node));
}

bool sclair_words_are_surely_written(const sclair_search *search) {
    unsigned evidence = 0;
    for (int at = 1; at < search->slot_count; at++) evidence += search->slots[at].evidence;
    return evidence && (float)evidence * LABEL_COST_NATS >= search->weights->least_evidence;
}

void sclair_words_end(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    sclair_hypothesis best = search->beam.all[0];
    bool sure = sclair_words_are_surely_written(search);
    search->next.count = 0;
    if (search->slot_count > 1 && (sure || !decoder->alone)) sclair_beam_end(search, NULL, sure);
    if (search->next.count) return;
    if (!sure) {
        best.count = 0;
    } else if (best.has_shown || !best.count) { /* every hypothesis is in the middle of a word */
        best = sclair_beam_as_read(search, best,
                                   best.count ? sclair_word_first(best.words[best.count]) : 1);
        best.words[best.count] |= LEXICON_UNLISTED << 8;
        if (sclair_word_slots(&best, best.count)) best.count++; /* faint letters make no word */
    }
    best.in_word = false;
    search->next.all[search->next.count++] = best;
}

const sclair_beam *sclair_words_composed(sclair_decoder *decoder, bool unfinished) {
    if (unfinished && decoder->search.beam.all[0].has_shown) return &decoder->search.beam;
    sclair_words_end(decoder);
    return &decoder->search.next;
}

void sclair_words_begin_anew(sclair_decoder *decoder, int latest) {
    sclair_search *search = &decoder->search;
    swipe_memory *swipes = decoder->swipes;
    search->slots[0] = search->slots[latest];
    search->slot_count = search->beam.count = 1;
    search->beam.all[0] = (sclair_hypothesis){0};
    decoder->letters_done = decoder->letters_had;
    decoder->previewing = false;
    if (!swipes) return;
    memset(swipes->offers, 0, sizeof swipes->offers);
    swipes->offers->since_us = SCLAIR_LONG_AGO;
    swipes->offered = 0;
}

bool sclair_words_agree(const sclair_hypothesis *one, const sclair_hypothesis *best, int stop) {
    uint32_t node = sclair_word_node(best->words[0]);
    if (!one->count || sclair_word_node(one->words[0]) != node) return false;
    uint64_t slots = sclair_word_slots(one, 0);
    if (node == LEXICON_UNLISTED && slots != sclair_word_slots(best, 0)) return false;
    if ((one->respelt ^ best->respelt) & slots) return false;
    return slots == (one->taken & ~(UINT64_MAX << stop));
}

void sclair_words_drop_first(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    sclair_beam *beam = &search->beam;
    const sclair_hypothesis best = beam->all[0];
    int stop = sclair_word_stop(search, &best, 0), gone = stop - 1, kept = 0;
    for (int i = 0; i < beam->count; i++) {
        sclair_hypothesis one = beam->all[i];
        if (!sclair_words_agree(&one, &best, stop)) continue;
        one.count--;
        for (int at = 0; at < one.count + one.in_word; at++)
            one.words[at] = one.words[at + 1] - (uint32_t)gone;
        one.taken = one.taken >> stop << 1;
        one.respelt = one.respelt >> stop << 1;
        one.latest = (uint8_t)sclair_most(one.latest - gone, 0);
        beam->all[kept++] = one;
    }
    beam->count = kept;
    for (int at = 1; at < stop; at++) decoder->letters_done += search->slots[at].shown;
    search->slot_count -= gone;
    memmove(search->slots, search->slots + gone,
            (size_t)search->slot_count * sizeof *search->slots);
}

void sclair_words_make_first_final(sclair_decoder *decoder) {
    const sclair_beam *beam = &decoder->search.beam;
    sclair_words_make_final(decoder, beam, 0, beam->all[0].count + beam->all[0].in_word);
    sclair_words_drop_first(decoder);
}

void sclair_words_drop_covered(sclair_decoder *decoder, const sclair_token *command) {
    sclair_search *search = &decoder->search;
    int first = search->slot_count, kept = 0;
    for (; first > 1; first--) {
        const sclair_span *span = &search->slots[first - 1].span;
        if (sclair_words_time(decoder, span->start_ms + span->ms / 2u) <= command->start_us) break;
    }
    for (int i = 0; first < search->slot_count && i < search->beam.count; i++)
        if (!(search->beam.all[i].taken >> first)) search->beam.all[kept++] = search->beam.all[i];
    if (kept) search->beam.count = kept;
    for (; kept && first < search->slot_count; first++)
        search->slots[first].shown = 0, search->slots[first].evidence = 0;
}

void sclair_words_copy(sclair_decoder *to, const sclair_decoder *from) {
    const sclair_search *search = &from->search;
    sclair_hypothesis *beam = to->search.beam.all;
    sclair_slot *slots = to->search.slots;
    *to = *from;
    to->search.beam.all = memcpy(beam, search->beam.all, (size_t)search->beam.count * sizeof *beam);
    to->search.slots = memcpy(slots, search->slots, (size_t)search->slot_count * sizeof *slots);
    to->previewing = false;
}
