/* A lexicon and the user's vocabulary as one language model. The vocabulary's nodes are numbered
 * after the lexicon's, and a word that both have is searched in both. */
#ifndef SCLAIR_LANGUAGE_H
#define SCLAIR_LANGUAGE_H

#include "sclair_vocabulary.h"

typedef struct {
    sclair_lexicon lexicon;
    const sclair_vocabulary *vocabulary; /* or NULL */
} sclair_language;

static inline uint32_t sclair_own_root(const sclair_language *language) {
    return language->lexicon.node_count;
}

/* NULL for a node of the lexicon. */
static inline const sclair_own_node *sclair_own(const sclair_language *language, uint32_t node) {
    uint32_t root = sclair_own_root(language);
    return node < root ? NULL : &language->vocabulary->nodes[node - root];
}

static inline sclair_rows sclair_node_children(const sclair_language *language, uint32_t node) {
    uint32_t root = sclair_own_root(language);
    return node < root ? sclair_lexicon_children(&language->lexicon, node)
                       : (sclair_rows){root + sclair_own(language, node)->child, root};
}

static inline uint32_t sclair_node_sibling(const sclair_language *language, uint32_t node) {
    uint32_t root = sclair_own_root(language);
    return node < root ? node + 1 : root + sclair_own(language, node)->sibling;
}

/* The commonest first. `node` must not be the end of a word. */
#define FOR_CHILDREN(child, language, node)                                                        \
    for (sclair_rows child##_rows = sclair_node_children(language, node); child##_rows.stop;       \
         child##_rows.stop = 0)                                                                    \
        for (uint32_t child = child##_rows.first; child != child##_rows.stop;                      \
             child = sclair_node_sibling(language, child))

static inline int sclair_node_symbol(const sclair_language *language, uint32_t node) {
    return node < sclair_own_root(language) ? language->lexicon.symbols[node]
                                            : sclair_own(language, node)->symbol;
}

/* For sclair_node_score, of a node of the vocabulary. */
float sclair_own_score(const sclair_language *language, uint32_t node);

/* The log of the total unigram probability of the words with this node's prefix. */
static inline float sclair_node_score(const sclair_language *language, uint32_t node) {
    return node < sclair_own_root(language) ? sclair_lexicon_prefix_score(&language->lexicon, node)
                                            : sclair_own_score(language, node);
}

/* The word's number in the lexicon's n-grams, which may be LEXICON_UNLISTED. */
static inline uint32_t sclair_as_listed(const sclair_language *language, uint32_t word) {
    uint32_t root = sclair_own_root(language);
    return word < root || word == LEXICON_UNLISTED
               ? word
               : sclair_vocabulary_twin(language->vocabulary, word - root);
}

bool sclair_node_is_initial(const sclair_language *language, uint32_t node);
float sclair_word_score(const sclair_language *language, const sclair_context *context,
                        uint32_t word);
/* The user's commonest word that is spelt as the text is, or LEXICON_UNLISTED. */
uint32_t sclair_own_word(const sclair_language *language, const char *text);
/* Adds the word to the choice's text. */
void sclair_language_append(const sclair_language *language, uint32_t word, sclair_choice *choice);

#endif
