#include "sclair_language.h"

#include "sclair_math.h"
#include "sclair_tuning.h"

/* The score of an inactive word. It is finite, since a word may be removed while it is written. */
#define ABSENT (-60.0f)

float sclair_own_score(const sclair_language *language, uint32_t node) {
    float count = sclair_own(language, node)->count, total = language->vocabulary->nodes->count;
    return count < 1 ? ABSENT : sclair_log(OWN_SHARE * count / (total + OWN_PRIOR));
}

bool sclair_node_is_initial(const sclair_language *language, uint32_t node) {
    const sclair_own_node *own = sclair_own(language, node);
    return own ? own->initial : node < sclair_node_children(language, LEXICON_ROOT).stop;
}

/* A user's word gets its probability in the vocabulary plus its probability in the lexicon. */
float sclair_word_score(const sclair_language *language, const sclair_context *context,
                        uint32_t word) {
    const sclair_own_node *own = sclair_own(language, word);
    uint32_t twin = sclair_as_listed(language, word);
    if (own && (twin == LEXICON_UNLISTED || own->count < 1))
        return sclair_own_score(language, word);
    float score = sclair_lexicon_word_score(&language->lexicon, context, twin);
    if (own && own->cased && language->lexicon.ngram_count)
        score = sclair_min(score, sclair_log(OWN_CASE));
    return own ? sclair_log_add(score, sclair_own_score(language, word)) : score;
}

uint32_t sclair_own_word(const sclair_language *language, const char *text) {
    sclair_spelling spelling;
    if (!language->vocabulary || !sclair_lexicon_spell(&language->lexicon, text, &spelling))
        return LEXICON_UNLISTED;
    uint32_t node = sclair_vocabulary_walk(language->vocabulary, &spelling);
    if (node == LEXICON_UNLISTED) return node;
    FOR_CHILDREN (word, language, sclair_own_root(language) + node)
        if (sclair_node_symbol(language, word) == LEXICON_END &&
            sclair_own(language, word)->count >= 1)
            return word;
    return LEXICON_UNLISTED;
}

void sclair_language_append(const sclair_language *language, uint32_t word, sclair_choice *choice) {
    const sclair_own_node *own = sclair_own(language, word);
    if (own && own->cased) {
        word -= sclair_own_root(language);
        sclair_append_text(sclair_vocabulary_text(language->vocabulary, word), choice->text);
        choice->cased = true;
    } else {
        sclair_lexicon_append(&language->lexicon, sclair_as_listed(language, word), choice->text);
    }
}
