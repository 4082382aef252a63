#include "sclair_decoder.h"

#include <string.h>

#include "sclair_choices.h"
#include "sclair_math.h"
#include "sclair_tuning.h"

struct sclair_decoder {
    const sclair_decoder_config *config;
    sclair_listener listener;
    void *context;
    sclair_lexicon lexicon;
    sclair_search search;
    sclair_candidate held[SCLAIR_MOST_FAINT + 1]; /* the latest first, and room for a shown one */
    sclair_span last_shown;
    int64_t newest_us, rested_us; /* the end of the last slot; the latest rest that was weighed */
    uint32_t letters_done, letters_had;
    uint8_t held_count;
    bool alone; /* no word has been final since a silence */
};

static bool is_sound(const sclair_decoder_config *config) {
    return config->beam > 0 && config->slots > 1 && config->slots <= 64 &&
           config->alternatives >= 0;
}

/* A second beam, a word's choices, and a hash for each hypothesis. */
size_t sclair_decoder_scratch_bytes(const sclair_decoder_config *config) {
    return (size_t)config->beam * (sizeof(sclair_hypothesis) + sizeof(uint32_t)) +
           (size_t)(1 + config->alternatives) * sizeof(sclair_choice);
}

static void empty(sclair_search *search) {
    search->slot_count = search->beam.count = 1;
    search->beam.all[0] = (sclair_hypothesis){0};
}

sclair_decoder *sclair_decoder_plan(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, sclair_memory *memory, void *scratch) {
    sclair_lexicon lexicon;
    if (!is_sound(config) || sclair_lexicon_open(&lexicon, config->lexicon)) return NULL;
    size_t symbols = lexicon.symbol_count + 1;
    sclair_decoder *decoder = sclair_take(memory, 1, sizeof *decoder);
    sclair_hypothesis *beam = sclair_take(memory, config->beam, sizeof *beam);
    sclair_slot *slots = sclair_take(memory, config->slots, sizeof *slots);
    uint8_t *costs = sclair_take(memory, SCLAIR_MOST_FAINT + 1, symbols);
    if (!decoder) return NULL;
    memset(decoder, 0, sizeof *decoder);
    memset(slots, 0, sizeof *slots);
    decoder->config = config;
    decoder->listener = listener;
    decoder->context = context;
    decoder->lexicon = lexicon;
    decoder->search.lexicon = &decoder->lexicon;
    decoder->search.slots = slots;
    decoder->search.beam = (sclair_beam){beam, 0, config->beam};
    decoder->search.next = (sclair_beam){scratch, 0, config->beam};
    decoder->newest_us = decoder->rested_us = SCLAIR_LONG_AGO;
    for (size_t i = 0; i <= SCLAIR_MOST_FAINT; i++) decoder->held[i].costs = costs + i * symbols;
    empty(&decoder->search);
    sclair_decoder_follow(decoder, NULL, NULL);
    return decoder;
}

static sclair_decoder *plan_alone(const sclair_decoder_config *config, sclair_listener listener,
                                  void *context, sclair_memory *memory) {
    void *scratch = sclair_take(memory, 1, sclair_decoder_scratch_bytes(config));
    return sclair_decoder_plan(config, listener, context, memory, scratch);
}

size_t sclair_decoder_bytes(const sclair_decoder_config *config) {
    sclair_memory counted = {NULL, 0};
    plan_alone(config, NULL, NULL, &counted);
    return counted.used;
}

sclair_decoder *sclair_decoder_open(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, void *memory, size_t bytes) {
    sclair_memory lent = {memory, 0};
    return bytes < sclair_decoder_bytes(config) ? NULL
                                                : plan_alone(config, listener, context, &lent);
}

void sclair_decoder_follow(sclair_decoder *decoder, const char *earlier, const char *last) {
    sclair_search *search = &decoder->search;
    search->context[0] = last ? sclair_lexicon_find(search->lexicon, last) : LEXICON_ROOT;
    search->context[1] = !last     ? LEXICON_UNLISTED
                         : earlier ? sclair_lexicon_find(search->lexicon, earlier)
                                   : LEXICON_ROOT;
    decoder->alone = !last;
}

static int64_t time_of(const sclair_decoder *decoder, uint32_t time_ms) {
    int64_t newest_ms = decoder->newest_us / 1000;
    uint32_t ahead = time_ms - (uint32_t)newest_ms;
    return 1000 * (newest_ms + ahead - (ahead > INT32_MAX ? (int64_t)1 << 32 : 0));
}

static SCLAIR_NOT_INLINE void report(sclair_decoder *decoder, sclair_event_kind kind,
                                     const sclair_beam *beam, int index, int count) {
    const sclair_search *search = &decoder->search;
    const sclair_hypothesis *best = &beam->all[0];
    sclair_choice *choices = (sclair_choice *)(void *)(search->next.all + search->next.width);
    int most = 1 + decoder->config->alternatives;
    sclair_decoded word = {.choices = choices, .first_letter = decoder->letters_done};
    word.index = index, word.count = count;
    if (count) {
        uint32_t *hashes = (uint32_t *)(void *)(choices + most);
        word.choice_count = sclair_word_choices(search, beam, index, hashes, choices, most);
        word.listed =
            index < best->count && sclair_word_node(best->words[index]) != LEXICON_UNLISTED;
        word.start_us = -SCLAIR_LONG_AGO, word.end_us = SCLAIR_LONG_AGO;
        int first = index ? sclair_word_stop(search, best, index - 1) : 1;
        int stop = index + 1 < count ? sclair_word_stop(search, best, index) : search->slot_count;
        for (int at = 1; at < stop; at++) {
            const sclair_slot *slot = &search->slots[at];
            *(at < first ? &word.first_letter : &word.letter_count) += slot->shown;
            if (at < first || !(slot->shown || best->taken >> at & 1)) continue;
            int64_t start_us = time_of(decoder, slot->span.start_ms);
            word.start_us = sclair_earlier(word.start_us, start_us);
            word.end_us = sclair_later(word.end_us, start_us + 1000 * (int64_t)slot->span.ms);
        }
    }
    decoder->listener(decoder->context, &(sclair_event){kind, NULL, &word, 0});
}

static void make_final(sclair_decoder *decoder, const sclair_beam *beam, int index, int count) {
    report(decoder, SCLAIR_EVENT_WORD, beam, index, count);
    decoder->search.context[1] = decoder->search.context[0];
    decoder->search.context[0] = sclair_word_node(beam->all[0].words[index]);
    decoder->alone = false;
}

static bool is_surely_written(const sclair_search *search) {
    unsigned evidence = 0;
    for (int at = 1; at < search->slot_count; at++) evidence += search->slots[at].evidence;
    return evidence && (float)evidence * LABEL_COST_NATS >= search->weights->least_evidence;
}

/* Fills the second beam with whole words. Doubtful letters out of the blue are none. */
static void end_words(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    sclair_hypothesis best = search->beam.all[0];
    bool sure = is_surely_written(search);
    search->next.count = 0;
    if (search->slot_count > 1 && (sure || !decoder->alone)) sclair_beam_end(search, NULL, sure);
    if (search->next.count) return;
    if (!sure) {
        best.count = 0;
    } else if (best.has_shown || !best.count) { /* every hypothesis is in the middle of a word */
        best = sclair_beam_as_read(search, best,
                                   best.count ? sclair_word_first(best.words[best.count]) : 1);
        best.words[best.count++] |= LEXICON_UNLISTED << 8;
    }
    best.in_word = false;
    search->next.all[search->next.count++] = best;
}

static void finish_with_second_beam(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    int count = search->next.all[0].count;
    for (int i = 0; i < count; i++) make_final(decoder, &search->next, i, count);
    search->slots[0] = search->slots[search->next.all[0].latest];
    decoder->letters_done = decoder->letters_had;
    empty(search);
}

void sclair_decoder_finish(sclair_decoder *decoder) {
    end_words(decoder);
    finish_with_second_beam(decoder);
    decoder->search.slots[0].character = 0;
}

void sclair_decoder_compose(sclair_decoder *decoder, bool unfinished) {
    sclair_search *search = &decoder->search;
    const sclair_beam *beam = &search->beam;
    if (!unfinished || !beam->all[0].has_shown) {
        end_words(decoder);
        beam = &search->next;
    }
    int count = beam->all[0].count + beam->all[0].in_word;
    for (int i = 0; i < sclair_most(count, 1); i++)
        report(decoder, SCLAIR_EVENT_COMPOSING, beam, i, count);
}

void sclair_decoder_rest(sclair_decoder *decoder, int64_t until_us) {
    sclair_search *search = &decoder->search;
    if (search->slot_count == 1 || until_us == decoder->rested_us) return;
    decoder->rested_us = until_us;
    if (until_us - decoder->newest_us >= decoder->config->pause_us) {
        sclair_decoder_finish(decoder);
        return;
    }
    if (!is_surely_written(search)) return;
    sclair_pace known = search->pace;
    sclair_pace_add(&search->pace, sclair_gap_until(&known, &decoder->last_shown, until_us));
    float going_on = sclair_beam_end(search, &until_us, true);
    search->pace = known;
    if (!search->next.count) return;
    float ended = sclair_beam_total(&search->next);
    if (sclair_sigmoid(ended - going_on) >= REST_ENDED &&
        sclair_exp(search->next.all[0].score - ended) >= REST_AGREEMENT)
        finish_with_second_beam(decoder);
}

/* Whether it begins with the best hypothesis's first word, in the slots before `stop`. */
static bool agrees(const sclair_hypothesis *one, const sclair_hypothesis *best, int stop) {
    uint32_t node = sclair_word_node(best->words[0]);
    if (!one->count || sclair_word_node(one->words[0]) != node) return false;
    uint64_t slots = sclair_word_slots(one, 0);
    if (node == LEXICON_UNLISTED && slots != sclair_word_slots(best, 0)) return false;
    return slots == (one->taken & ~(UINT64_MAX << stop));
}

/* Makes the first open word final, if the beam agrees on it or no more words can wait. */
static bool settle_first_word(sclair_decoder *decoder) {
    bool full = decoder->search.slot_count == decoder->config->slots;
    sclair_search *search = &decoder->search;
    sclair_beam *beam = &search->beam;
    const sclair_hypothesis best = beam->all[0];
    if (best.count + best.has_shown < 2) return false;
    int stop = sclair_word_stop(search, &best, 0), gone = stop - 1, kept = 0;
    float share = 0, total = sclair_beam_total(beam);
    for (int i = 0; i < beam->count; i++)
        if (agrees(&beam->all[i], &best, stop)) share += sclair_exp(beam->all[i].score - total);
    if (share < AGREEMENT && best.count + 1 < BEAM_OPEN_WORDS && !full) return false;
    make_final(decoder, beam, 0, best.count + best.in_word);
    for (int i = 0; i < beam->count; i++) {
        sclair_hypothesis one = beam->all[i];
        if (!agrees(&one, &best, stop)) continue;
        one.count--;
        for (int at = 0; at < one.count + one.in_word; at++)
            one.words[at] = one.words[at + 1] - (uint32_t)gone;
        one.taken = one.taken >> stop << 1;
        one.latest = (uint8_t)sclair_most(one.latest - gone, 0);
        beam->all[kept++] = one;
    }
    beam->count = kept;
    for (int at = 1; at < stop; at++) decoder->letters_done += search->slots[at].shown;
    search->slot_count -= gone;
    memmove(search->slots, search->slots + gone,
            (size_t)search->slot_count * sizeof *search->slots);
    return true;
}

/* The time of a lost letter is no rest. */
static SCLAIR_NOT_INLINE bool always_parts(const sclair_decoder *decoder, const sclair_span *span) {
    const sclair_search *search = &decoder->search;
    const sclair_slot *last = &search->slots[search->slot_count - 1];
    sclair_gap gap = sclair_gap_between(&last->span, span);
    float classes[SCLAIR_GAP_CLASSES], pause = sclair_seconds(0, decoder->config->pause_us);
    if (!last->character || gap.seconds < pause) return false;
    sclair_gap_classify(&search->pace, gap, search->weights->gap, classes);
    float lost = sclair_exp(classes[GAP_MOVE_LOST]);
    return gap.seconds - lost * sclair_min(gap.effort, AMID_SECONDS) >= pause;
}

static void take(sclair_decoder *decoder, const sclair_candidate *candidate, int64_t near_us) {
    sclair_search *search = &decoder->search;
    const sclair_span *span = &candidate->slot.span;
    bool silence = near_us - decoder->newest_us >= (int64_t)(SILENCE_SECONDS * SCLAIR_SECOND_US);
    if (search->slot_count == decoder->config->slots) settle_first_word(decoder);
    if (search->slot_count == decoder->config->slots || always_parts(decoder, span))
        sclair_decoder_finish(decoder);
    if (silence && decoder->newest_us != SCLAIR_LONG_AGO && search->slot_count == 1)
        sclair_decoder_follow(decoder, NULL, NULL);
    decoder->newest_us = near_us;
    decoder->newest_us = time_of(decoder, span->start_ms + span->ms);
    decoder->letters_had += candidate->slot.shown;
    search->slots[search->slot_count++] = candidate->slot;
    sclair_beam_step(search, candidate);
}

void sclair_decoder_hold(sclair_decoder *decoder, const sclair_token *token,
                         const sclair_decoder_weights *weights) {
    sclair_candidate *held = decoder->held, free = held[SCLAIR_MOST_FAINT];
    memmove(held + 1, held, SCLAIR_MOST_FAINT * sizeof *held);
    sclair_candidate_read(&free, token, false, decoder->search.lexicon, weights);
    held[0] = free;
    if (decoder->held_count < SCLAIR_MOST_FAINT) decoder->held_count++;
}

void sclair_decoder_add(sclair_decoder *decoder, const sclair_token *token,
                        const sclair_decoder_weights *weights) {
    sclair_search *search = &decoder->search;
    sclair_candidate *shown = &decoder->held[SCLAIR_MOST_FAINT];
    if (token->rested_us != token->start_us) sclair_decoder_rest(decoder, token->rested_us);
    search->weights = weights;
    sclair_candidate_read(shown, token, true, search->lexicon, weights);
    sclair_gap gap = sclair_gap_between(&decoder->last_shown, &shown->slot.span);
    if (decoder->letters_had && shown->slot.span.start_ms > decoder->last_shown.start_ms &&
        gap.seconds < SILENCE_SECONDS)
        sclair_pace_add(&search->pace, gap);
    decoder->last_shown = shown->slot.span;
    for (int i = decoder->held_count - 1; i >= 0; i--) {
        const sclair_candidate *faint = &decoder->held[i];
        bool spells = sclair_lexicon_symbol(search->lexicon, faint->slot.character) != LEXICON_END;
        if (token->faint >> i & 1 && spells) take(decoder, faint, token->start_us);
    }
    decoder->held_count = 0;
    take(decoder, shown, token->start_us);
    while (settle_first_word(decoder)) continue;
}

void sclair_decoder_obey(sclair_decoder *decoder, const sclair_token *command) {
    sclair_search *search = &decoder->search;
    int first = search->slot_count, kept = 0;
    for (; first > 1; first--) {
        const sclair_span *span = &search->slots[first - 1].span;
        if (time_of(decoder, span->start_ms + span->ms / 2u) <= command->start_us) break;
    }
    for (int i = 0; first < search->slot_count && i < search->beam.count; i++)
        if (!(search->beam.all[i].taken >> first)) search->beam.all[kept++] = search->beam.all[i];
    if (kept) search->beam.count = kept;
    for (; kept && first < search->slot_count; first++)
        search->slots[first].shown = 0, search->slots[first].evidence = 0;
    sclair_decoder_finish(decoder);
    if (command->command == SCLAIR_COMMAND_ENTER) sclair_decoder_follow(decoder, NULL, NULL);
    if (command->command != SCLAIR_COMMAND_DELETE) return;
    search->context[0] = search->context[1];
    search->context[1] = LEXICON_UNLISTED;
}
