#include "sclair_picks.h"

#include <string.h>

#include "sclair_choices.h"
#include "sclair_completion.h"
#include "sclair_math.h"
#include "sclair_parts.h"
#include "sclair_tuning.h"
#include "sclair_words.h"

/* The word that a swipe would take, as the lexicon or vocabulary numbers it; or 0. */
static SCLAIR_NOT_INLINE uint32_t word_on_offer(const sclair_decoder *decoder, int *hypothesis) {
    sclair_completions found;
    if (decoder->search.slot_count == 1) return 0;
    sclair_completions_find(&decoder->search, &found);
    if (!sclair_completions_lead(&found)) return 0;
    *hypothesis = found.all->hypothesis;
    return found.all->word;
}

uint32_t sclair_picks_offer(sclair_decoder *decoder, const sclair_token *letter) {
    swipe_memory *swipes = decoder->swipes;
    int64_t now_us = letter ? sclair_later(letter->shown_us, letter->end_us) : SCLAIR_LONG_AGO;
    if (now_us > swipes->offers->since_us) {
        memmove(swipes->offers + 1, swipes->offers, sizeof swipes->offers - sizeof *swipes->offers);
        swipes->offers->since_us = now_us;
    }
    return swipes->offers->word = letter ? word_on_offer(decoder, &(int){0}) : swipes->offered;
}

/* After the choices of the last word being composed, if there is one. */
static void find_completions(sclair_decoder *decoder, bool any_word, sclair_completions *found) {
    sclair_completions_find(&decoder->search, found);
    sclair_completions_write(&decoder->search.language, found,
                             any_word ? choices_of(decoder)->text : "", completions_of(decoder),
                             decoder->config->completions);
}

SCLAIR_NOT_INLINE void sclair_picks_add_completions(sclair_decoder *decoder, sclair_decoded *word) {
    sclair_completions found;
    find_completions(decoder, word->count, &found);
    word->completions = completions_of(decoder);
    word->completion_count = found.count;
    word->enter_completes =
        decoder->swipes && found.count && found.all->word == decoder->swipes->offers->word;
}

/* Gives a text that the user picked in place of the best hypothesis's word `index`. */
static void give_picked(sclair_decoder *decoder, const sclair_hypothesis *best, int index,
                        int count, const sclair_choice *choice, bool completed) {
    sclair_decoded word = sclair_words_place(decoder, best, index, count);
    uint32_t node = sclair_lexicon_find(&decoder->search.language.lexicon, choice->text);
    if (!word.letter_count) word.start_us = word.end_us = sclair_later(decoder->newest_us, 0);
    word.choices = choice, word.choice_count = 1;
    word.listed = completed || node != LEXICON_UNLISTED;
    word.completed = completed;
    sclair_words_give(decoder, &word, node);
}

static void end_picking(sclair_decoder *decoder) {
    sclair_words_begin_anew(decoder, 0);
    decoder->search.slots[0].character = 0;
}

/* Ends the words as a hypothesis has them, with `word` for its unfinished one. */
static SCLAIR_NOT_INLINE void complete_as(sclair_decoder *decoder, int hypothesis, uint32_t word) {
    sclair_search *search = &decoder->search;
    sclair_hypothesis *all = search->beam.all, chosen = all[hypothesis];
    sclair_choice *choice = choices_of(decoder);
    memmove(all + 1, all, (size_t)hypothesis * sizeof *all);
    all[0] = chosen;
    while (all->count) sclair_words_make_first_final(decoder);
    memset(choice, 0, sizeof *choice);
    choice->confidence = 1;
    sclair_language_append(&search->language, word, choice);
    if (decoder->swipes) {
        swipe_memory *swipes = decoder->swipes;
        swipes->best = all[0], swipes->slot = search->slots[0];
        swipes->slot_count = search->slot_count, swipes->beam_count = search->beam.count;
        swipes->earlier = search->context[1], swipes->letters_done = decoder->letters_done;
    }
    give_picked(decoder, all, 0, 1, choice, true);
    end_picking(decoder);
}

/* Accepts the top completion that was on screen when the swipe began, if it still leads. */
static bool take_offer(sclair_decoder *decoder, const sclair_token *swipe) {
    const swipe_memory *swipes = decoder->swipes;
    int seen = 0, hypothesis = 0;
    while (seen < KEPT_OFFERS && swipes->offers[seen].since_us > swipe->start_us) seen++;
    if (seen == KEPT_OFFERS || !swipes->offers[seen].word) return false;
    if (swipe->start_us - decoder->newest_us >= decoder->config->pause_us) return false;
    sclair_words_drop_covered(decoder, swipe);
    uint32_t word = word_on_offer(decoder, &hypothesis);
    if (word != swipes->offers[seen].word) return false;
    complete_as(decoder, hypothesis, word);
    return true;
}

/* Undoes a completion. The last letter is extended over the swipes, so they make no pause. */
static bool take_back(sclair_decoder *decoder, const sclair_token *command) {
    sclair_search *search = &decoder->search;
    const swipe_memory *swipes = decoder->swipes;
    float seconds = sclair_seconds(decoder->newest_us, command->start_us);
    if (swipes->slot_count < 2 || seconds >= SILENCE_SECONDS) return false;
    search->beam.all[0] = swipes->best, search->slots[0] = swipes->slot;
    search->slot_count = swipes->slot_count, search->beam.count = swipes->beam_count;
    search->context[0] = search->context[1], search->context[1] = swipes->earlier;
    decoder->letters_done = swipes->letters_done;
    sclair_span *last = &search->slots[search->slot_count - 1].span, own = sclair_span_of(command);
    last->ms = (uint16_t)(own.start_ms + own.ms - last->start_ms);
    last->turning[1] = own.turning[1];
    decoder->last_shown = *last;
    decoder->newest_us = command->end_us;
    decoder->previewing = false;
    sclair_words_remember(decoder, "");
    forget_completion(decoder);
    return true;
}

bool sclair_decoder_swipe(sclair_decoder *decoder, const sclair_token *command) {
    if (!decoder->swipes) return false;
    if (command->command == SCLAIR_COMMAND_ENTER) return take_offer(decoder, command);
    return command->command == SCLAIR_COMMAND_DELETE && take_back(decoder, command);
}

/* A tap picks from what is on screen, so the provisional letters are accepted as they are. */
static void keep_preview(sclair_decoder *decoder) {
    if (!SCLAIR_WITH_LATER || !decoder->previewing) return;
    sclair_words_copy(decoder, decoder->ahead);
    forget_completion(decoder);
    if (decoder->swipes) decoder->swipes->offered = decoder->swipes->offers->word;
}

bool sclair_decoder_complete(sclair_decoder *decoder, int completion) {
    sclair_completions found;
    keep_preview(decoder);
    const sclair_beam *beam = sclair_words_composed(decoder, true);
    int count = beam->all[0].count + beam->all[0].in_word;
    if (count) sclair_words_choices(decoder, beam, count - 1);
    find_completions(decoder, count, &found);
    if (completion < 0 || completion >= found.count) return false;
    complete_as(decoder, found.all[completion].hypothesis, found.all[completion].word);
    return true;
}

bool sclair_decoder_choose(sclair_decoder *decoder, int index, int choice) {
    sclair_search *search = &decoder->search;
    keep_preview(decoder);
    const sclair_beam *beam = sclair_words_composed(decoder, true);
    const sclair_hypothesis best = beam->all[0];
    int count = best.count + best.in_word;
    if (index < 0 || index >= count || choice < 0 ||
        choice >= sclair_words_choices(decoder, beam, index))
        return false;
    const sclair_choice chosen = choices_of(decoder)[choice];
    if (beam != &search->beam) search->beam.all[0] = best, search->beam.count = 1;
    for (int i = 0; i < index; i++) sclair_words_make_first_final(decoder);
    give_picked(decoder, search->beam.all, 0, count - index, &chosen, false);
    if (index + 1 < count)
        sclair_words_drop_first(decoder);
    else
        end_picking(decoder);
    return true;
}
