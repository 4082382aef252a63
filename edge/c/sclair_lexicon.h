/* Searches a lexicon file in place: a trie of spellings, and n-grams of its words.
 * A word is the number of the node that ends it. Scores are logarithms of chances.
 *
 * Format 2 is little-endian, and a cost is a byte, in tenths of a nat. Its parts, in order:
 *   header    "SCLAIRLM"; then 32 bits each: the format, the CRC-32 of all that follows, and the
 *             counts of symbols, nodes, contexts, n-grams, forms and text bytes; then a byte each:
 *             an unlisted word's cost, the spelling's context (1 or 2), and two zeros
 *   alphabet  a 32-bit code point for each symbol from 1
 *   spelling  the cost of each symbol after each context of symbols, for unlisted words
 *   nodes     breadth first, as three arrays of bytes: symbol, cost of the prefix and number of
 *             children; then, for every 16th node, its first child in 32 bits
 *   contexts  24 bits each: the earlier word, the last word and the first n-gram; then a signed
 *             cost for backing off. Sorted by the last word, then the earlier
 *   n-grams   a 24-bit word and its cost, sorted within each context
 *   forms     32 bits each: a word that is not shown as it is spelt, and where its text begins
 *   texts     UTF-8, each ended by a zero; the first is the file's credit */
#ifndef SCLAIR_LEXICON_H
#define SCLAIR_LEXICON_H

#include "sclair_text.h"

#define LEXICON_ROOT 0u /* as a word: the start of a sentence */
#define LEXICON_END 0   /* the symbol that ends a word */
#define LEXICON_MOST_NODES 0xFF0000u
#define LEXICON_UNLISTED 0xFFFFFFu
#define LEXICON_COST_NATS 0.1f
#define LEXICON_LONGEST_WORD 40

typedef struct {
    uint8_t count, symbols[LEXICON_LONGEST_WORD];
} sclair_spelling;

typedef struct {
    uint32_t first, stop;
} sclair_rows;

/* The sections of a file. */
typedef struct {
    const uint8_t *alphabet, *spelling, *symbols, *costs, *children, *bases;
    const uint8_t *contexts, *ngrams, *forms, *texts;
    uint32_t symbol_count, node_count, context_count, ngram_count, form_count;
    uint8_t unlisted_cost, spelling_context; /* the symbols of context in the spelling model */
} sclair_lexicon;

/* Checks only the sizes. Returns as sclair_lexicon_check does. */
const char *sclair_lexicon_open(sclair_lexicon *lexicon, sclair_lexicon_file file);

/* Whether they are the same file, by its checksum. */
bool sclair_lexicon_equals(const sclair_lexicon *one, const sclair_lexicon *other);

/* The commonest first. */
sclair_rows sclair_lexicon_children(const sclair_lexicon *lexicon, uint32_t node);

/* The log of the total unigram probability of the words with this node's prefix. */
static inline float sclair_lexicon_prefix_score(const sclair_lexicon *lexicon, uint32_t node) {
    return -LEXICON_COST_NATS * lexicon->costs[node];
}

/* The n-grams that continue a context: trigrams, then bigrams. costs: the cumulative back-off cost
 * of reaching the trigrams, the bigrams and the unigrams. */
typedef struct {
    sclair_rows rows[2];
    int costs[3];
} sclair_context;

sclair_context sclair_lexicon_context(const sclair_lexicon *lexicon, uint32_t last,
                                      uint32_t earlier);
float sclair_lexicon_word_score(const sclair_lexicon *lexicon, const sclair_context *context,
                                uint32_t word);
/* The first of these n-grams whose word is `word` or a later one. */
uint32_t sclair_lexicon_ngram_from(const sclair_lexicon *lexicon, sclair_rows rows, uint32_t word);
uint32_t sclair_lexicon_ngram(const sclair_lexicon *lexicon, uint32_t row, int *cost);

/* The log probability of an unlisted word's next symbol. LEXICON_END marks its start or end.
 * spelt: the symbols so far, the last in the low byte, as sclair_lexicon_spelt keeps them. */
float sclair_lexicon_spelling_score(const sclair_lexicon *lexicon, uint32_t spelt, int symbol);
static inline uint32_t sclair_lexicon_spelt(const sclair_lexicon *lexicon, uint32_t spelt,
                                            int symbol) {
    return (lexicon->spelling_context > 1 ? (spelt & 0xFF) << 8 : 0) | (uint32_t)symbol;
}

/* LEXICON_END for a code point that the alphabet lacks. */
int sclair_lexicon_symbol(const sclair_lexicon *lexicon, uint32_t character);
uint32_t sclair_lexicon_character(const sclair_lexicon *lexicon, int symbol);
/* The node of a spelling, or LEXICON_UNLISTED. */
uint32_t sclair_lexicon_walk(const sclair_lexicon *lexicon, const sclair_spelling *spelling);
/* The word with this text, or else the commonest that is spelt so, or else LEXICON_UNLISTED. */
uint32_t sclair_lexicon_find(const sclair_lexicon *lexicon, const char *text);
/* Spells a text as it is written in the air: without case, accents, apostrophes, stops, hyphens or
 * spaces. False if it has any other character that the alphabet lacks, or is too long. */
bool sclair_lexicon_spell(const sclair_lexicon *lexicon, const char *text,
                          sclair_spelling *spelling);
/* Adds to a text of SCLAIR_TEXT_BYTES, as far as whole characters fit. */
void sclair_lexicon_append(const sclair_lexicon *lexicon, uint32_t word, char *text);

#endif
