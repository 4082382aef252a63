/* A decoder's state, and how the words in its beam are reported and made final. */
#ifndef SCLAIR_WORDS_H
#define SCLAIR_WORDS_H

#include "sclair_beam.h"

#define KEPT_OFFERS 6 /* a swipe's start may be misread as letters, each with a completion */

/* The state needed to accept a completion with the enter swipe, and to undo that. */
typedef struct {
    struct {
        uint32_t word; /* 0 for none */
        int64_t since_us;
    } offers[KEPT_OFFERS]; /* after each letter and revision, the latest first */
    uint32_t offered;      /* without the letters that are only previewed */
    /* The search state that the latest completion overwrote. slot_count: 0 if there is no undo. */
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
    sclair_decoder *ahead; /* a copy that also has the provisional letters; or NULL */
    swipe_memory *swipes;  /* NULL unless the swipe completes */
    char *last_text;       /* of the word before the open ones; NULL without alternatives */
    sclair_candidate held[SCLAIR_MOST_FAINT + 1]; /* the latest first, and room for a shown one */
    sclair_span last_shown;
    int64_t newest_us, rested_us; /* the end of the last slot; the latest rest that was weighed */
    uint32_t letters_done, letters_had;
    uint8_t held_count;
    bool previewing; /* `ahead` is what is shown */
    bool alone;      /* no word has been final since a silence */
};

static inline sclair_choice *choices_of(const sclair_decoder *decoder) {
    return (sclair_choice *)(void *)(decoder->search.next.all + decoder->search.next.width);
}

static inline sclair_choice *completions_of(const sclair_decoder *decoder) {
    return choices_of(decoder) + 1 + decoder->config->alternatives;
}

static inline void forget_completion(sclair_decoder *decoder) {
    if (decoder->swipes) decoder->swipes->slot_count = 0;
}

static inline void report(const sclair_decoder *decoder, sclair_event_kind kind,
                          const sclair_decoded *word) {
    decoder->listener(decoder->context, &(sclair_event){kind, NULL, word, 0});
}

void sclair_words_remember(sclair_decoder *decoder, const char *text);
int64_t sclair_words_time(const sclair_decoder *decoder, uint32_t time_ms);
int sclair_words_choices(const sclair_decoder *decoder, const sclair_beam *beam, int index);
/* Where the best hypothesis's word `index` lies, among `count` words. */
sclair_decoded sclair_words_place(const sclair_decoder *decoder, const sclair_hypothesis *best,
                                  int index, int count);
/* Reports the word as final, and makes it the context. node: the lexicon's word for it. */
void sclair_words_give(sclair_decoder *decoder, const sclair_decoded *word, uint32_t node);
void sclair_words_make_final(sclair_decoder *decoder, const sclair_beam *beam, int index,
                             int count);
bool sclair_words_are_surely_written(const sclair_search *search);
/* Fills `search.next` with finished words. Doubtful letters after a silence make no word. */
void sclair_words_end(sclair_decoder *decoder);
/* The beam whose best hypothesis is shown. unfinished: its last word is left as it was read. */
const sclair_beam *sclair_words_composed(sclair_decoder *decoder, bool unfinished);
/* latest: the slot of the letter that the next one's gap is measured from. */
void sclair_words_begin_anew(sclair_decoder *decoder, int latest);
/* Whether it begins with the best hypothesis's first word, in the slots before `stop`. */
bool sclair_words_agree(const sclair_hypothesis *one, const sclair_hypothesis *best, int stop);
/* Removes the best hypothesis's first word from the search, and prunes those that disagree. */
void sclair_words_drop_first(sclair_decoder *decoder);
void sclair_words_make_first_final(sclair_decoder *decoder);
/* Prunes the hypotheses that use letters which were really the start of the command. */
void sclair_words_drop_covered(sclair_decoder *decoder, const sclair_token *command);
/* Copies a decoder's state. `to` keeps its own arrays for the beam and the slots. */
void sclair_words_copy(sclair_decoder *to, const sclair_decoder *from);

#endif
