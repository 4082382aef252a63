#include "sclair_decoder.h"

#include <string.h>

#include "sclair_choices.h"
#include "sclair_completion.h"
#include "sclair_math.h"
#include "sclair_spaces.h"
#include "sclair_tuning.h"

#define KEPT_OFFERS 4 /* a swipe's beginning may be taken for letters, each with an offer */

/* What the enter swipe and its undoing need. */
typedef struct {
    struct {
        uint32_t word, since_ms; /* 0 for no word */
    } offers[KEPT_OFFERS];       /* after each letter, the latest first */
    /* What the latest completion overwrote of the search. slot_count: 0 if it cannot be undone. */
    sclair_hypothesis best;
    sclair_slot slot;
    int slot_count, beam_count;
    uint32_t earlier, letters_done;
} swipe_memory;

struct sclair_decoder {
    const sclair_decoder_config *config;
    sclair_listener listener;
    void *context;
    sclair_search search;
    swipe_memory *swipes; /* NULL unless the swipe completes */
    char *last_text;      /* of the word before the open ones; NULL without alternatives */
    sclair_candidate held[SCLAIR_MOST_FAINT + 1]; /* the latest first, and room for a shown one */
    sclair_span last_shown;
    int64_t newest_us, rested_us; /* the end of the last slot; the latest rest that was weighed */
    uint32_t letters_done, letters_had;
    uint8_t held_count;
    bool alone; /* no word has been final since a silence */
};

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
    swipe_memory *swipes = sclair_take(memory, config->enter_completes, sizeof *swipes);
    char *last_text = sclair_take(memory, config->alternatives > 0, SCLAIR_TEXT_BYTES);
    if (!decoder) return NULL;
    memset(decoder, 0, sizeof *decoder);
    memset(slots, 0, sizeof *slots);
    decoder->config = config;
    decoder->listener = listener;
    decoder->context = context;
    decoder->swipes = swipes ? memset(swipes, 0, sizeof *swipes) : NULL;
    decoder->last_text = last_text;
    decoder->search.language.lexicon = lexicon;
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

static void remember(sclair_decoder *decoder, const char *text) {
    if (!decoder->last_text) return;
    *decoder->last_text = '\0';
    sclair_append_text(text, decoder->last_text);
}

static void forget_completion(sclair_decoder *decoder) {
    if (decoder->swipes) decoder->swipes->slot_count = 0;
}

void sclair_decoder_follow(sclair_decoder *decoder, const char *earlier, const char *last) {
    sclair_search *search = &decoder->search;
    const sclair_lexicon *lexicon = &search->language.lexicon;
    uint32_t word = last ? sclair_lexicon_find(lexicon, last) : LEXICON_ROOT;
    if (word != search->context[0]) forget_completion(decoder);
    remember(decoder, last ? last : "");
    search->context[0] = word;
    search->context[1] = !last     ? LEXICON_UNLISTED
                         : earlier ? sclair_lexicon_find(lexicon, earlier)
                                   : LEXICON_ROOT;
    decoder->alone = !last;
}

static int64_t time_of(const sclair_decoder *decoder, uint32_t time_ms) {
    int64_t newest_ms = decoder->newest_us / 1000;
    uint32_t ahead = time_ms - (uint32_t)newest_ms;
    return 1000 * (newest_ms + ahead - (ahead > INT32_MAX ? (int64_t)1 << 32 : 0));
}

static sclair_choice *choices_of(const sclair_decoder *decoder) {
    return (sclair_choice *)(void *)(decoder->search.next.all + decoder->search.next.width);
}

static sclair_choice *completions_of(const sclair_decoder *decoder) {
    return choices_of(decoder) + 1 + decoder->config->alternatives;
}

static SCLAIR_NOT_INLINE int respace(const sclair_decoder *decoder, const sclair_hypothesis *best,
                                     int index, int count) {
    sclair_choice before = {0};
    if (index) sclair_word_append(&decoder->search, best, index - 1, &before);
    return sclair_respace(&decoder->search, index ? before.text : decoder->last_text,
                          choices_of(decoder), count, 1 + decoder->config->alternatives);
}

static int find_choices(const sclair_decoder *decoder, const sclair_beam *beam, int index) {
    const sclair_decoder_config *config = decoder->config;
    uint32_t *hashes = (uint32_t *)(void *)(completions_of(decoder) + config->completions);
    int count = sclair_word_choices(&decoder->search, beam, index, hashes, choices_of(decoder),
                                    1 + config->alternatives);
    bool finished = index < beam->all[0].count;
    return finished && config->alternatives ? respace(decoder, beam->all, index, count) : count;
}

/* Where the best hypothesis's word `index` lies, among `count` words. */
static sclair_decoded place_of(const sclair_decoder *decoder, const sclair_hypothesis *best,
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
        int64_t start_us = time_of(decoder, slot->span.start_ms);
        word.start_us = sclair_earlier(word.start_us, start_us);
        word.end_us = sclair_later(word.end_us, start_us + 1000 * (int64_t)slot->span.ms);
    }
    return word;
}

static void report(const sclair_decoder *decoder, sclair_event_kind kind,
                   const sclair_decoded *word) {
    decoder->listener(decoder->context, &(sclair_event){kind, NULL, word, 0});
}

/* Reports the word as final, and makes it the context. node: the lexicon's word for it. */
static void give(sclair_decoder *decoder, const sclair_decoded *word, uint32_t node) {
    uint32_t *context = decoder->search.context;
    report(decoder, SCLAIR_EVENT_WORD, word);
    remember(decoder, word->choices->text);
    if (!word->choices->joins) context[1] = context[0];
    context[0] = node;
    decoder->alone = false;
}

static SCLAIR_NOT_INLINE void make_final(sclair_decoder *decoder, const sclair_beam *beam,
                                         int index, int count) {
    sclair_decoded word = place_of(decoder, beam->all, index, count);
    uint32_t node = sclair_word_node(beam->all[0].words[index]);
    word.choice_count = find_choices(decoder, beam, index);
    give(decoder, &word, sclair_as_listed(&decoder->search.language, node));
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

static void forget_offers(sclair_decoder *decoder) {
    if (decoder->swipes) memset(decoder->swipes->offers, 0, sizeof decoder->swipes->offers);
}

/* latest: the slot of the letter that the next one's gap is measured from. */
static void begin_anew(sclair_decoder *decoder, int latest) {
    decoder->search.slots[0] = decoder->search.slots[latest];
    decoder->letters_done = decoder->letters_had;
    empty(&decoder->search);
    forget_offers(decoder);
}

static void finish_with_second_beam(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    int count = search->next.all[0].count;
    for (int i = 0; i < count; i++) make_final(decoder, &search->next, i, count);
    begin_anew(decoder, search->next.all[0].latest);
}

void sclair_decoder_finish(sclair_decoder *decoder) {
    end_words(decoder);
    finish_with_second_beam(decoder);
    decoder->search.slots[0].character = 0;
}

void sclair_decoder_interrupt(sclair_decoder *decoder) {
    sclair_decoder_finish(decoder);
    remember(decoder, "");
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

/* The beam whose best hypothesis is shown. unfinished: its last word is left as it was read. */
static const sclair_beam *composed(sclair_decoder *decoder, bool unfinished) {
    if (unfinished && decoder->search.beam.all[0].has_shown) return &decoder->search.beam;
    end_words(decoder);
    return &decoder->search.next;
}

/* The word that a swipe would take, as the lexicon or vocabulary numbers it; or 0. */
static SCLAIR_NOT_INLINE uint32_t word_on_offer(const sclair_decoder *decoder, int *hypothesis) {
    sclair_completions found;
    if (decoder->search.slot_count == 1) return 0;
    sclair_completions_find(&decoder->search, &found);
    if (!sclair_completions_lead(&found)) return 0;
    *hypothesis = found.all->hypothesis;
    return found.all->word;
}

static bool has_offer(const sclair_decoder *decoder) {
    return decoder->swipes && decoder->swipes->offers->word;
}

/* After the choices of the last word being composed, if there is one. */
static void find_completions(sclair_decoder *decoder, bool any_word, sclair_completions *found) {
    sclair_completions_find(&decoder->search, found);
    sclair_completions_write(&decoder->search.language, found,
                             any_word ? choices_of(decoder)->text : "", completions_of(decoder),
                             decoder->config->completions);
}

static SCLAIR_NOT_INLINE void add_completions(sclair_decoder *decoder, sclair_decoded *word) {
    sclair_completions found;
    find_completions(decoder, word->count, &found);
    word->completions = completions_of(decoder);
    word->completion_count = found.count;
    word->enter_completes =
        has_offer(decoder) && found.count && found.all->word == decoder->swipes->offers->word;
}

void sclair_decoder_compose(sclair_decoder *decoder, bool unfinished) {
    const sclair_beam *beam = composed(decoder, unfinished);
    int count = beam->all[0].count + beam->all[0].in_word;
    for (int i = 0; i < sclair_most(count, 1); i++) {
        sclair_decoded word = place_of(decoder, beam->all, i, count);
        if (count) word.choice_count = find_choices(decoder, beam, i);
        if (unfinished && i + 1 >= count && decoder->config->completions)
            add_completions(decoder, &word);
        report(decoder, SCLAIR_EVENT_COMPOSING, &word);
    }
}

void sclair_decoder_rest(sclair_decoder *decoder, int64_t until_us) {
    sclair_search *search = &decoder->search;
    if (search->slot_count == 1 || until_us == decoder->rested_us) return;
    decoder->rested_us = until_us;
    if (until_us - decoder->newest_us >= decoder->config->pause_us) {
        sclair_decoder_finish(decoder);
        return;
    }
    /* Whoever rests in mid-word may be reading its completion. */
    if (!is_surely_written(search) || has_offer(decoder)) return;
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

/* Takes the best hypothesis's first word out of the search, with all that disagree on it. */
static void drop_first_word(sclair_decoder *decoder) {
    sclair_search *search = &decoder->search;
    sclair_beam *beam = &search->beam;
    const sclair_hypothesis best = beam->all[0];
    int stop = sclair_word_stop(search, &best, 0), gone = stop - 1, kept = 0;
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
}

static void make_first_final(sclair_decoder *decoder) {
    const sclair_beam *beam = &decoder->search.beam;
    make_final(decoder, beam, 0, beam->all[0].count + beam->all[0].in_word);
    drop_first_word(decoder);
}

/* Makes the first open word final, if the beam agrees on it or no more words can wait. */
static bool settle_first_word(sclair_decoder *decoder) {
    bool full = decoder->search.slot_count == decoder->config->slots;
    const sclair_beam *beam = &decoder->search.beam;
    const sclair_hypothesis *best = beam->all;
    if (best->count + best->has_shown < 2) return false;
    int stop = sclair_word_stop(&decoder->search, best, 0);
    float share = 0, total = sclair_beam_total(beam);
    for (int i = 0; i < beam->count; i++)
        if (agrees(&beam->all[i], best, stop)) share += sclair_exp(beam->all[i].score - total);
    if (share < AGREEMENT && best->count + 1 < BEAM_OPEN_WORDS && !full) return false;
    make_first_final(decoder);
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
    forget_completion(decoder);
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
    sclair_candidate_read(&free, token, false, &decoder->search.language.lexicon, weights);
    held[0] = free;
    if (decoder->held_count < SCLAIR_MOST_FAINT) decoder->held_count++;
}

void sclair_decoder_add(sclair_decoder *decoder, const sclair_token *token,
                        const sclair_decoder_weights *weights) {
    sclair_search *search = &decoder->search;
    const sclair_lexicon *lexicon = &search->language.lexicon;
    sclair_candidate *shown = &decoder->held[SCLAIR_MOST_FAINT];
    if (token->rested_us != token->start_us) sclair_decoder_rest(decoder, token->rested_us);
    search->weights = weights;
    sclair_candidate_read(shown, token, true, lexicon, weights);
    sclair_gap gap = sclair_gap_between(&decoder->last_shown, &shown->slot.span);
    if (decoder->letters_had && shown->slot.span.start_ms > decoder->last_shown.start_ms &&
        gap.seconds < SILENCE_SECONDS)
        sclair_pace_add(&search->pace, gap);
    decoder->last_shown = shown->slot.span;
    for (int i = decoder->held_count - 1; i >= 0; i--) {
        const sclair_candidate *faint = &decoder->held[i];
        bool spells = sclair_lexicon_symbol(lexicon, faint->slot.character) != LEXICON_END;
        if (token->faint >> i & 1 && spells) take(decoder, faint, token->start_us);
    }
    decoder->held_count = 0;
    take(decoder, shown, token->start_us);
    while (settle_first_word(decoder)) continue;
    swipe_memory *swipes = decoder->swipes;
    if (!swipes) return;
    memmove(swipes->offers + 1, swipes->offers, sizeof swipes->offers - sizeof *swipes->offers);
    swipes->offers->word = word_on_offer(decoder, &(int){0});
    swipes->offers->since_ms = (uint32_t)(sclair_later(token->shown_us, token->end_us) / 1000);
}

/* Keeps the hypotheses without the letters that were only the command's beginning. */
static void drop_covered(sclair_decoder *decoder, const sclair_token *command) {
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
}

void sclair_decoder_obey(sclair_decoder *decoder, const sclair_token *command) {
    sclair_search *search = &decoder->search;
    drop_covered(decoder, command);
    sclair_decoder_interrupt(decoder);
    if (command->command == SCLAIR_COMMAND_ENTER) sclair_decoder_follow(decoder, NULL, NULL);
    if (command->command != SCLAIR_COMMAND_DELETE) return;
    search->context[0] = search->context[1];
    search->context[1] = LEXICON_UNLISTED;
}

/* Gives a text that the user picked in place of the best hypothesis's word `index`. */
static void give_picked(sclair_decoder *decoder, const sclair_hypothesis *best, int index,
                        int count, const sclair_choice *choice, bool completed) {
    sclair_decoded word = place_of(decoder, best, index, count);
    uint32_t node = sclair_lexicon_find(&decoder->search.language.lexicon, choice->text);
    if (!word.letter_count) word.start_us = word.end_us = sclair_later(decoder->newest_us, 0);
    word.choices = choice, word.choice_count = 1;
    word.listed = completed || node != LEXICON_UNLISTED;
    word.completed = completed;
    give(decoder, &word, node);
}

static void end_picking(sclair_decoder *decoder) {
    begin_anew(decoder, 0);
    decoder->search.slots[0].character = 0;
}

/* Ends the words as a hypothesis has them, with `word` for its unfinished one. */
static SCLAIR_NOT_INLINE void complete_as(sclair_decoder *decoder, int hypothesis, uint32_t word) {
    sclair_search *search = &decoder->search;
    sclair_hypothesis *all = search->beam.all, chosen = all[hypothesis];
    sclair_choice *choice = choices_of(decoder);
    memmove(all + 1, all, (size_t)hypothesis * sizeof *all);
    all[0] = chosen;
    while (all->count) make_first_final(decoder);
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

/* Only the first completion that could be seen when the swipe began, and only if it still leads. */
static bool take_offer(sclair_decoder *decoder, const sclair_token *swipe) {
    const swipe_memory *swipes = decoder->swipes;
    int seen = 0, hypothesis = 0;
    while (seen < KEPT_OFFERS && time_of(decoder, swipes->offers[seen].since_ms) > swipe->start_us)
        seen++;
    if (seen == KEPT_OFFERS || !swipes->offers[seen].word) return false;
    if (swipe->start_us - decoder->newest_us >= decoder->config->pause_us) return false;
    drop_covered(decoder, swipe);
    uint32_t word = word_on_offer(decoder, &hypothesis);
    if (word != swipes->offers[seen].word) return false;
    complete_as(decoder, hypothesis, word);
    return true;
}

/* The last letter is made to last until the command's end, so that the swipes are no pause. */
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
    remember(decoder, "");
    forget_completion(decoder);
    return true;
}

bool sclair_decoder_swipe(sclair_decoder *decoder, const sclair_token *command) {
    if (!decoder->swipes) return false;
    if (command->command == SCLAIR_COMMAND_ENTER) return take_offer(decoder, command);
    return command->command == SCLAIR_COMMAND_DELETE && take_back(decoder, command);
}

bool sclair_decoder_complete(sclair_decoder *decoder, int completion) {
    sclair_completions found;
    const sclair_beam *beam = composed(decoder, true);
    int count = beam->all[0].count + beam->all[0].in_word;
    if (count) find_choices(decoder, beam, count - 1);
    find_completions(decoder, count, &found);
    if (completion < 0 || completion >= found.count) return false;
    complete_as(decoder, found.all[completion].hypothesis, found.all[completion].word);
    return true;
}

bool sclair_decoder_choose(sclair_decoder *decoder, int index, int choice) {
    sclair_search *search = &decoder->search;
    const sclair_beam *beam = composed(decoder, true);
    const sclair_hypothesis best = beam->all[0];
    int count = best.count + best.in_word;
    if (index < 0 || index >= count || choice < 0 || choice >= find_choices(decoder, beam, index))
        return false;
    const sclair_choice chosen = choices_of(decoder)[choice];
    if (beam != &search->beam) search->beam.all[0] = best, search->beam.count = 1;
    for (int i = 0; i < index; i++) make_first_final(decoder);
    give_picked(decoder, search->beam.all, 0, count - index, &chosen, false);
    if (index + 1 < count)
        drop_first_word(decoder);
    else
        end_picking(decoder);
    return true;
}

bool sclair_decoder_has_letters(const sclair_decoder *decoder) {
    return decoder->search.slot_count > 1;
}
