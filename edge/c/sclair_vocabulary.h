/* The user's own words, as a trie that grows in lent memory. A node keeps its number, so words may
 * be added while a search is under way. sclair_core.h declares most of it. */
#ifndef SCLAIR_VOCABULARY_H
#define SCLAIR_VOCABULARY_H

#include "sclair_lexicon.h"

/* Node 0 is the root, and as a child or sibling it stands for none. */
typedef struct {
    uint32_t child;   /* the commonest; or in the end of a word, where its text is */
    uint32_t sibling; /* the next rarer one */
    float count;      /* of all words with this prefix. A word is active from 1. */
    uint8_t symbol;
    bool initial;       /* it is a child of the root */
    bool listed, cased; /* of a word, as in sclair_entry and sclair_choice */
} sclair_own_node;

/* The nodes grow upward after this struct, and the texts downward from the end of the memory. */
struct sclair_vocabulary {
    sclair_lexicon lexicon;
    sclair_own_node *nodes;
    uint32_t node_count, texts_from; /* in bytes from the first node */
};

const char *sclair_vocabulary_text(const sclair_vocabulary *vocabulary, uint32_t word);
/* The lexicon's word that is spelt the same, or LEXICON_UNLISTED. */
uint32_t sclair_vocabulary_twin(const sclair_vocabulary *vocabulary, uint32_t word);
/* The node of a spelling, or LEXICON_UNLISTED. */
uint32_t sclair_vocabulary_walk(const sclair_vocabulary *vocabulary,
                                const sclair_spelling *spelling);

#endif
