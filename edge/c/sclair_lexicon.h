/* Searches a lexicon file in place: a trie of spellings, and n-grams of its words.
 * A word is the number of the node that ends it. Scores are logarithms of chances. */
#ifndef SCLAIR_LEXICON_H
#define SCLAIR_LEXICON_H

#include "sclair_core.h"

#define LEXICON_ROOT 0u /* as a word: the start of a sentence */
#define LEXICON_END 0   /* the symbol that ends a word */
#define LEXICON_MOST_NODES 0xFFFF00u
#define LEXICON_UNLISTED 0xFFFFFFu
#define LEXICON_COST_NATS 0.1f

typedef struct {
    uint32_t first, stop;
} sclair_rows;

/* The sections of a file. */
typedef struct {
    const uint8_t *alphabet, *spelling, *symbols, *costs, *children, *bases;
    const uint8_t *contexts, *ngrams, *forms, *texts;
    uint32_t symbol_count, node_count, context_count, ngram_count, form_count, unlisted_cost;
} sclair_lexicon;

/* Checks only the sizes. Returns as sclair_lexicon_check does. */
const char *sclair_lexicon_open(sclair_lexicon *lexicon, sclair_lexicon_file file);

/* The commonest first. */
sclair_rows sclair_lexicon_children(const sclair_lexicon *lexicon, uint32_t node);

/* The share of all words that begin as this node does. */
static inline float sclair_lexicon_prefix_score(const sclair_lexicon *lexicon, uint32_t node) {
    return -LEXICON_COST_NATS * lexicon->costs[node];
}

float sclair_lexicon_word_score(const sclair_lexicon *lexicon, uint32_t word, uint32_t last,
                                uint32_t earlier);
/* That one symbol follows another in an unlisted word. LEXICON_END stands for either edge. */
float sclair_lexicon_spelling_score(const sclair_lexicon *lexicon, int before, int symbol);

/* LEXICON_END for a code point that the alphabet lacks. */
int sclair_lexicon_symbol(const sclair_lexicon *lexicon, uint32_t character);
uint32_t sclair_lexicon_find(const sclair_lexicon *lexicon, const char *text);
/* Both add to a text of SCLAIR_TEXT_BYTES, as far as whole characters fit. */
void sclair_lexicon_append(const sclair_lexicon *lexicon, uint32_t word, char *text);
void sclair_append_character(uint32_t character, char *text);
/* The code point of a label that is one character, or else 0. */
uint32_t sclair_character_of(const char *label);

#endif
