/* A beam search for the words that explain a lattice. Each slot may be any letter or none, and each
 * gap may be a space, and may hide a letter that the model missed.
 *
 * A score is the joint log probability of the words and the observations. An unfinished word is
 * scored by look-ahead: the total unigram probability of all words with its prefix. */
#ifndef SCLAIR_BEAM_H
#define SCLAIR_BEAM_H

#include "sclair_language.h"
#include "sclair_lattice.h"

#define BEAM_OPEN_WORDS 4
/* Node numbers from here on stand for unlisted prefixes, and encode their last symbols. */
#define UNLISTED_PREFIX LEXICON_MOST_NODES

typedef struct {
    uint64_t taken;                  /* a bit for each slot that is a letter */
    uint64_t respelt;                /* slots where an unlisted word uses the runner-up */
    uint32_t words[BEAM_OPEN_WORDS]; /* each is a node, and in the low byte its first slot */
    float score;
    uint8_t count;  /* of the finished words. An unfinished one follows them if `in_word`. */
    uint8_t latest; /* the last slot that was taken or shown */
    bool in_word, has_shown;
} sclair_hypothesis;

/* The best first. */
typedef struct {
    sclair_hypothesis *all;
    int count, width;
} sclair_beam;

/* Slot 0 holds the last letter before the open (not yet final) words, or else has no character. No
 * hypothesis takes it. */
typedef struct {
    sclair_language language;
    const sclair_decoder_weights *weights;
    sclair_slot *slots;
    int slot_count;
    sclair_pace pace;
    uint32_t context[2]; /* the last final word, and the one before it, as the lexicon has them */
    sclair_beam beam, next;
} sclair_search;

static inline uint32_t sclair_word_node(uint32_t word) { return word >> 8; }
static inline int sclair_word_first(uint32_t word) { return (int)(word & 0xFF); }
/* The slots that a hypothesis takes for its word `index`. */
uint64_t sclair_word_slots(const sclair_hypothesis *hypothesis, int index);

/* The n-gram context after a hypothesis's finished words. */
sclair_context sclair_beam_context(const sclair_search *search, const sclair_hypothesis *one);
/* The score of beginning a word outside the lexicon, however it is spelt. */
float sclair_beam_unlisted_start(const sclair_search *search);
/* The hypothesis's score if its unfinished word, which is unlisted, ends here. */
float sclair_beam_unlisted_end(const sclair_search *search, const sclair_hypothesis *one);

/* Moves the beam on by the last slot, which is that of `candidate`. */
void sclair_beam_step(sclair_search *search, const sclair_candidate *candidate);
/* Fills `next` with the hypotheses as they would be if their last word ended here. If `until_us` is
 * not NULL, the rest until then is scored as a space, and the result is the total log probability
 * of the hypotheses that continue their word instead. */
float sclair_beam_end(sclair_search *search, const int64_t *until_us, bool needs_a_word);
/* Respells the hypothesis's unfinished word, or starts one, as the shown slots from `first` on. */
sclair_hypothesis sclair_beam_as_read(const sclair_search *search, sclair_hypothesis one,
                                      int first);
/* The log of the total probability of the beam's hypotheses. */
float sclair_beam_total(const sclair_beam *beam);

#endif
