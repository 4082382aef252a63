#include "sclair_decoder.h"

#include <string.h>

#include "sclair_choices.h"
#include "sclair_picks.h"
#include "sclair_math.h"
#include "sclair_parts.h"
#include "sclair_tuning.h"
#include "sclair_words.h"

static bool is_sound(const sclair_decoder_config *config) {
    return config->beam > 0 && config->slots > 1 && config->slots <= 64 &&
           config->alternatives >= 0 && config->completions >= config->enter_completes &&
           config->completions <= SCLAIR_MOST_COMPLETIONS;
}

/* A second beam, a word's choices and completions, and a hash for each hypothesis. */
size_t sclair_decoder_scratch_bytes(const sclair_decoder_config *config) {
    return (size_t)config->beam * (sizeof(sclair_hypothesis) + sizeof(uint32_t)) +
           (size_t)(1 + config->alternatives + config->completions) * sizeof(sclair_choice);
}

static sclair_decoder *plan_ahead(const sclair_decoder_config *config, sclair_memory *memory) {
    sclair_decoder *ahead = sclair_take(memory, 1, sizeof *ahead);
    sclair_hypothesis *beam = sclair_take(memory, config->beam, sizeof *beam);
    sclair_slot *slots = sclair_take(memory, config->slots, sizeof *slots);
    if (ahead) ahead->search.beam.all = beam, ahead->search.slots = slots;
    return ahead;
}

sclair_decoder *sclair_decoder_plan(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, sclair_memory *memory, void *scratch,
                                    bool previews) {
    sclair_lexicon lexicon;
    if (!is_sound(config) || sclair_lexicon_open(&lexicon, config->lexicon)) return NULL;
    size_t symbols = lexicon.symbol_count + 1;
    sclair_decoder *decoder = sclair_take(memory, 1, sizeof *decoder);
    sclair_hypothesis *beam = sclair_take(memory, config->beam, sizeof *beam);
    sclair_slot *slots = sclair_take(memory, config->slots, sizeof *slots);
    uint8_t *costs = sclair_take(memory, SCLAIR_MOST_FAINT + 1, symbols);
    swipe_memory *swipes = sclair_take(memory, config->enter_completes, sizeof *swipes);
    char *last_text = sclair_take(memory, config->alternatives > 0, SCLAIR_TEXT_BYTES);
    sclair_decoder *ahead = SCLAIR_WITH_LATER && previews ? plan_ahead(config, memory) : NULL;
    if (!decoder) return NULL;
    memset(decoder, 0, sizeof *decoder);
    memset(slots, 0, sizeof *slots);
    decoder->config = config;
    decoder->listener = listener;
    decoder->context = context;
    decoder->swipes = swipes ? memset(swipes, 0, sizeof *swipes) : NULL;
    decoder->last_text = last_text;
    decoder->ahead = ahead;
    decoder->search.language.lexicon = lexicon;
    decoder->search.slots = slots;
    decoder->search.beam = (sclair_beam){beam, 0, config->beam};
    decoder->search.next = (sclair_beam){scratch, 0, config->beam};
    decoder->newest_us = decoder->rested_us = SCLAIR_LONG_AGO;
    for (size_t i = 0; i <= SCLAIR_MOST_FAINT; i++) decoder->held[i].costs = costs + i * symbols;
    sclair_words_begin_anew(decoder, 0);
    sclair_decoder_follow(decoder, NULL, NULL);
    return decoder;
}

static sclair_decoder *plan_alone(const sclair_decoder_config *config, sclair_listener listener,
                                  void *context, sclair_memory *memory) {
    void *scratch = sclair_take(memory, 1, sclair_decoder_scratch_bytes(config));
    return sclair_decoder_plan(config, listener, context, memory, scratch, true);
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
    const sclair_lexicon *lexicon = &search->language.lexicon;
    uint32_t word = last ? sclair_lexicon_find(lexicon, last) : LEXICON_ROOT;
    if (word != search->context[0]) forget_completion(decoder);
    sclair_words_remember(decoder, last ? last : "");
    search->context[0] = word;
    search->context[1] = !last     ? LEXICON_UNLISTED
                         : earlier ? sclair_lexicon_find(lexicon, earlier)
                                   : LEXICON_ROOT;
    decoder->alone = !last;
}

static void finish_with_second_beam(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    int count = search->next.all[0].count;
    for (int i = 0; i < count; i++) sclair_words_make_final(decoder, &search->next, i, count);
    sclair_words_begin_anew(decoder, search->next.all[0].latest);
}

void sclair_decoder_finish(sclair_decoder *decoder) {
    sclair_words_end(decoder);
    finish_with_second_beam(decoder);
    decoder->search.slots[0].character = 0;
}

void sclair_decoder_interrupt(sclair_decoder *decoder) {
    sclair_decoder_finish(decoder);
    sclair_words_remember(decoder, "");
    forget_completion(decoder);
}

bool sclair_decoder_use_vocabulary(sclair_decoder *decoder, const sclair_vocabulary *vocabulary) {
    sclair_language *language = &decoder->search.language;
    if (vocabulary && !sclair_lexicon_equals(&vocabulary->lexicon, &language->lexicon))
        return false;
    sclair_decoder_finish(decoder);
    forget_completion(decoder);
    language->vocabulary = vocabulary;
    return true;
}

void sclair_decoder_compose(sclair_decoder *decoder, bool unfinished) {
    if (SCLAIR_WITH_LATER && decoder->previewing) decoder = decoder->ahead;
    const sclair_beam *beam = sclair_words_composed(decoder, unfinished);
    int count = beam->all[0].count + beam->all[0].in_word;
    for (int i = 0; i < sclair_most(count, 1); i++) {
        sclair_decoded word = sclair_words_place(decoder, beam->all, i, count);
        if (count) word.choice_count = sclair_words_choices(decoder, beam, i);
        if (unfinished && i + 1 >= count && decoder->config->completions)
            sclair_picks_add_completions(decoder, &word);
        report(decoder, SCLAIR_EVENT_COMPOSING, &word);
    }
}

static bool has_offer(const sclair_decoder *decoder) {
    return decoder->swipes && decoder->swipes->offered;
}

void sclair_decoder_rest(sclair_decoder *decoder, int64_t until_us) {
    sclair_search *search = &decoder->search;
    if (search->slot_count == 1 || until_us == decoder->rested_us) return;
    decoder->rested_us = until_us;
    if (until_us - decoder->newest_us >= decoder->config->pause_us) {
        sclair_decoder_finish(decoder);
        return;
    }
    /* A writer who rests in mid-word may be reading the completion on offer. */
    if (!sclair_words_are_surely_written(search) || has_offer(decoder)) return;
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

static bool agrees_on_first_word(const sclair_search *search) {
    const sclair_beam *beam = &search->beam;
    int stop = sclair_word_stop(search, beam->all, 0);
    float share = 0, total = sclair_beam_total(beam);
    for (int i = 0; i < beam->count; i++)
        if (sclair_words_agree(&beam->all[i], beam->all, stop))
            share += sclair_exp(beam->all[i].score - total);
    return share >= AGREEMENT;
}

/* Makes the first open word final, if the beam agrees on it or no more words can wait. */
static bool settle_first_word(sclair_decoder *decoder) {
    const sclair_search *search = &decoder->search;
    const sclair_hypothesis *best = search->beam.all;
    if (best->count + best->has_shown < 2) return false;
    bool full = search->slot_count == decoder->config->slots || best->count + 1 >= BEAM_OPEN_WORDS;
    if (!full && !agrees_on_first_word(search)) return false;
    sclair_words_make_first_final(decoder);
    return true;
}

/* Whether the gap is a pause that forces a space, not counting the time of a missed letter. */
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

static void advance(sclair_decoder *decoder, const sclair_candidate *candidate, int64_t near_us) {
    sclair_search *search = &decoder->search;
    const sclair_span *span = &candidate->slot.span;
    decoder->newest_us = near_us;
    decoder->newest_us = sclair_words_time(decoder, span->start_ms + span->ms);
    decoder->letters_had += candidate->slot.shown;
    if (search->slot_count == decoder->config->slots) return; /* only in a preview */
    search->slots[search->slot_count++] = candidate->slot;
    sclair_beam_step(search, candidate);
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
    forget_completion(decoder);
    advance(decoder, candidate, near_us);
}

void sclair_decoder_hold(sclair_decoder *decoder, const sclair_token *token,
                         const sclair_decoder_weights *weights) {
    sclair_candidate *held = decoder->held, free = held[SCLAIR_MOST_FAINT];
    memmove(held + 1, held, SCLAIR_MOST_FAINT * sizeof *held);
    sclair_candidate_read(&free, token, false, &decoder->search.language.lexicon, weights);
    held[0] = free;
    if (decoder->held_count < SCLAIR_MOST_FAINT) decoder->held_count++;
}

/* Makes a candidate of a shown letter, and adds the gap before it to the writer's pace. */
static const sclair_candidate *read_shown(sclair_decoder *decoder, const sclair_token *token,
                                          const sclair_decoder_weights *weights) {
    sclair_search *search = &decoder->search;
    sclair_candidate *shown = &decoder->held[SCLAIR_MOST_FAINT];
    search->weights = weights;
    sclair_candidate_read(shown, token, true, &search->language.lexicon, weights);
    sclair_gap gap = sclair_gap_between(&decoder->last_shown, &shown->slot.span);
    if (decoder->letters_had && shown->slot.span.start_ms > decoder->last_shown.start_ms &&
        gap.seconds < SILENCE_SECONDS)
        sclair_pace_add(&search->pace, gap);
    decoder->last_shown = shown->slot.span;
    return shown;
}

void sclair_decoder_add(sclair_decoder *decoder, const sclair_token *token,
                        const sclair_decoder_weights *weights) {
    const sclair_lexicon *lexicon = &decoder->search.language.lexicon;
    decoder->previewing = false;
    if (token->rested_us != token->start_us) sclair_decoder_rest(decoder, token->rested_us);
    const sclair_candidate *shown = read_shown(decoder, token, weights);
    for (int i = decoder->held_count - 1; i >= 0; i--) {
        const sclair_candidate *faint = &decoder->held[i];
        bool spells = sclair_lexicon_symbol(lexicon, faint->slot.character) != LEXICON_END;
        if (token->faint >> i & 1 && spells) take(decoder, faint, token->start_us);
    }
    decoder->held_count = 0;
    take(decoder, shown, token->start_us);
    while (settle_first_word(decoder)) continue;
    if (decoder->swipes) decoder->swipes->offered = sclair_picks_offer(decoder, token);
}

/* If a provisional letter surely starts a word, ends the last word without awaiting revision. */
static bool end_before_preview(sclair_decoder *decoder) {
    const sclair_search *ahead = &decoder->ahead->search, *search = &decoder->search;
    const sclair_hypothesis *best = ahead->beam.all;
    if (best->count != 1 || !best->has_shown || has_offer(decoder) ||
        sclair_word_stop(ahead, best, 0) != search->slot_count || !agrees_on_first_word(ahead))
        return false;
    sclair_words_end(decoder);
    if (search->next.all->count != 1 || search->next.all->words[0] != best->words[0]) return false;
    finish_with_second_beam(decoder);
    return true;
}

void sclair_decoder_preview(sclair_decoder *decoder, const sclair_token *token,
                            const sclair_decoder_weights *weights) {
    sclair_decoder *ahead = SCLAIR_WITH_LATER ? decoder->ahead : NULL;
    if (!ahead) return;
    bool first = !decoder->previewing;
    do {
        if (token && first) sclair_words_copy(ahead, decoder);
        if (token) advance(ahead, read_shown(ahead, token, weights), token->start_us);
    } while (token && first && end_before_preview(decoder));
    decoder->previewing = token != NULL;
    if (decoder->swipes) sclair_picks_offer(token ? ahead : decoder, token);
}

void sclair_decoder_obey(sclair_decoder *decoder, const sclair_token *command) {
    sclair_search *search = &decoder->search;
    sclair_words_drop_covered(decoder, command);
    sclair_decoder_interrupt(decoder);
    if (command->command == SCLAIR_COMMAND_ENTER) sclair_decoder_follow(decoder, NULL, NULL);
    if (command->command != SCLAIR_COMMAND_DELETE) return;
    search->context[0] = search->context[1];
    search->context[1] = LEXICON_UNLISTED;
}
