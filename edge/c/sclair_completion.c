#include "sclair_completion.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tuning.h"

enum { ROOM = SCLAIR_MOST_COMPLETIONS + 1 };

/* The search below one prefix. base: the score without its word. */
typedef struct {
    const sclair_language *language;
    sclair_completions *found;
    sclair_context context;
    float base;
    int hypothesis;
} prefix_search;

static float least_of(const sclair_completions *found) {
    float best = sclair_max(found->ended, found->count ? found->all[0].score : SCLAIR_NEVER);
    return sclair_max(best - BEAM_NATS,
                      found->count == ROOM ? found->all[ROOM - 1].score : SCLAIR_NEVER);
}

static bool are_one_word(const sclair_language *language, uint32_t one, uint32_t other) {
    uint32_t listed = sclair_as_listed(language, one);
    return one == other ||
           (listed != LEXICON_UNLISTED && listed == sclair_as_listed(language, other));
}

/* Returns whether it is now among the best. */
static bool insert(prefix_search *search, uint32_t word, bool whole) {
    sclair_completions *found = search->found;
    float score = search->base + sclair_word_score(search->language, &search->context, word);
    if (whole) found->ended = sclair_max(found->ended, score);
    if (!(score > least_of(found))) return false;
    int at = 0;
    while (at < found->count && !are_one_word(search->language, word, found->all[at].word)) at++;
    if (at < found->count && found->all[at].score >= score) return false;
    if (at == ROOM) at--;
    if (at == found->count) found->count++;
    for (; at > 0 && found->all[at - 1].score < score; at--) found->all[at] = found->all[at - 1];
    found->all[at] = (sclair_completion){word, score, search->hypothesis, whole};
    return true;
}

/* The user may have the word too, with capitals of their own. */
static SCLAIR_NOT_INLINE void insert_own(prefix_search *search, uint32_t word, bool whole) {
    char text[SCLAIR_TEXT_BYTES] = "";
    sclair_lexicon_append(&search->language->lexicon, word, text);
    word = sclair_own_word(search->language, text);
    if (word != LEXICON_UNLISTED) insert(search, word, whole);
}

static void consider(prefix_search *search, uint32_t word, bool whole) {
    const sclair_language *language = search->language;
    if (insert(search, word, whole) && language->vocabulary && !sclair_own(language, word))
        insert_own(search, word, whole);
}

/* In a breadth-first trie a node's descendants of each depth are one range of numbers, and so
 * they are one range of a context's n-grams. */
static void search_ngrams(prefix_search *search, uint32_t node, int order) {
    const sclair_lexicon *lexicon = &search->language->lexicon;
    sclair_rows rows = search->context.rows[order], nodes = sclair_lexicon_children(lexicon, node);
    float base = search->base - LEXICON_COST_NATS * (float)search->context.costs[order];
    for (bool whole = true; nodes.first < nodes.stop && rows.first < rows.stop; whole = false) {
        float least = least_of(search->found);
        rows.first = sclair_lexicon_ngram_from(lexicon, rows, nodes.first);
        for (int cost; rows.first < rows.stop; rows.first++) {
            uint32_t word = sclair_lexicon_ngram(lexicon, rows.first, &cost);
            if (word >= nodes.stop) break;
            if (base - LEXICON_COST_NATS * (float)cost <= least) continue;
            consider(search, word, whole);
            least = least_of(search->found);
        }
        nodes = (sclair_rows){sclair_lexicon_children(lexicon, nodes.first).first,
                              sclair_lexicon_children(lexicon, nodes.stop - 1).stop};
    }
}

/* Depth first. No word is likelier than its prefix, so most branches are cut at once. */
static void search_trie(prefix_search *search, uint32_t node, float base, int depth) {
    const sclair_language *language = search->language;
    FOR_CHILDREN (child, language, node) {
        if (base + sclair_node_score(language, child) <= least_of(search->found)) break;
        if (sclair_own(language, child) && sclair_own(language, child)->count < 1) break;
        if (sclair_node_symbol(language, child) == LEXICON_END)
            consider(search, child, !depth);
        else if (depth < LEXICON_LONGEST_WORD)
            search_trie(search, child, base, depth + 1);
    }
}

static void search_below(prefix_search *search, uint32_t node) {
    float base = search->base;
    if (!sclair_own(search->language, node)) {
        for (int order = 0; order < 2; order++) search_ngrams(search, node, order);
        base -= LEXICON_COST_NATS * (float)search->context.costs[2];
    }
    search_trie(search, node, base, 0);
}

static void search_spelling(prefix_search *search, const sclair_spelling *spelling) {
    const sclair_language *language = search->language;
    uint32_t node = sclair_lexicon_walk(&language->lexicon, spelling);
    if (node != LEXICON_UNLISTED) search_below(search, node);
    if (!language->vocabulary) return;
    node = sclair_vocabulary_walk(language->vocabulary, spelling);
    if (node != LEXICON_UNLISTED) search_below(search, sclair_own_root(language) + node);
}

void sclair_completions_find(const sclair_search *search, sclair_completions *found) {
    prefix_search below = {.language = &search->language, .found = found};
    found->count = 0, found->ended = SCLAIR_NEVER;
    if (search->slot_count == 1) {
        below.context = sclair_beam_context(search, search->beam.all);
        search_spelling(&below, &(sclair_spelling){0});
        return;
    }
    for (; below.hypothesis < search->beam.count; below.hypothesis++) {
        const sclair_hypothesis *one = &search->beam.all[below.hypothesis];
        uint32_t node = one->in_word ? sclair_word_node(one->words[one->count]) : LEXICON_ROOT;
        if (!one->has_shown) {
            found->ended = sclair_max(found->ended, one->score);
        } else if (node >= UNLISTED_PREFIX) {
            found->ended = sclair_max(found->ended, sclair_beam_unlisted_end(search, one));
        } else if ((below.base = one->score - sclair_node_score(below.language, node)) >
                   least_of(found)) {
            below.context = sclair_beam_context(search, one);
            search_below(&below, node);
        }
    }
    while (found->count && found->all[found->count - 1].score < found->ended - BEAM_NATS)
        found->count--;
}

bool sclair_completions_lead(const sclair_completions *found) {
    return found->count && found->all[0].score > found->ended;
}

void sclair_completions_write(const sclair_language *language, sclair_completions *found,
                              const char *read, sclair_choice *choices, int most) {
    float total = found->ended;
    int kept = 0;
    for (int i = 0; i < found->count; i++)
        if (!found->all[i].whole) total = sclair_log_add(total, found->all[i].score);
    for (int i = 0; i < found->count && kept < most; i++) {
        sclair_choice *choice = memset(&choices[kept], 0, sizeof *choice);
        choice->confidence = sclair_min(sclair_exp(found->all[i].score - total), 1);
        sclair_language_append(language, found->all[i].word, choice);
        bool repeats =
            choice->cased ? !strcmp(choice->text, read) : sclair_same_word(choice->text, read);
        if (!found->all[i].whole || !repeats) found->all[kept++] = found->all[i];
    }
    found->count = kept;
}

static bool is_among(char character, const char *marks) {
    while (*marks && *marks != character) marks++;
    return *marks != '\0';
}

/* Copies the word that ends at `stop`, and returns where it starts. One that is too long is "?". */
static const char *word_until(const char *text, const char *stop, char word[SCLAIR_TEXT_BYTES]) {
    const char *start = stop;
    while (start > text && !is_among(start[-1], " \t\r\n.?!,;:()\"/")) start--;
    bool fits = stop - start < SCLAIR_TEXT_BYTES;
    memset(word, 0, SCLAIR_TEXT_BYTES);
    memcpy(word, fits ? start : "?", fits ? (size_t)(stop - start) : 1);
    return start;
}

int sclair_suggest(sclair_lexicon_file lexicon, const sclair_vocabulary *vocabulary,
                   const char *text, sclair_choice suggestions[SCLAIR_MOST_COMPLETIONS]) {
    sclair_language language = {.vocabulary = vocabulary};
    sclair_completions found = {.ended = SCLAIR_NEVER};
    sclair_spelling spelling;
    char typed[SCLAIR_TEXT_BYTES], word[SCLAIR_TEXT_BYTES];
    if (sclair_lexicon_open(&language.lexicon, lexicon)) return 0;
    if (vocabulary && !sclair_lexicon_equals(&language.lexicon, &vocabulary->lexicon)) return 0;
    const char *start = word_until(text, text + strlen(text), typed);
    if (!sclair_lexicon_spell(&language.lexicon, typed, &spelling)) return 0;
    uint32_t before[] = {LEXICON_UNLISTED, LEXICON_UNLISTED};
    for (int back = 0; back < 2 && before[0] != LEXICON_ROOT; back++) {
        while (start > text && is_among(start[-1], " \t,;:()\"/")) start--;
        start = word_until(text, start, word);
        before[back] = *word ? sclair_lexicon_find(&language.lexicon, word) : LEXICON_ROOT;
    }
    sclair_context context = sclair_lexicon_context(&language.lexicon, before[0], before[1]);
    search_spelling(&(prefix_search){&language, &found, context, 0, 0}, &spelling);
    sclair_completions_write(&language, &found, typed, suggestions, SCLAIR_MOST_COMPLETIONS);
    return found.count;
}
