#include "sclair_vocabulary.h"

#include <string.h>

#include "sclair_math.h"

#define HEADING "# sclair vocabulary "
#define VERSION "1"
#define KEPT 0.5f
#define MOST_COUNT 4e9f /* fits 32 bits */

enum { TWIN_BYTES = sizeof(uint32_t) }; /* which come before a word's text */

size_t sclair_vocabulary_bytes(size_t words, size_t text_bytes) {
    size_t nodes = 1 + words + text_bytes, texts = text_bytes + words * (TWIN_BYTES + 1);
    return (sizeof(sclair_vocabulary) + nodes * sizeof(sclair_own_node) + texts + 7) / 8 * 8;
}

sclair_vocabulary *sclair_vocabulary_open(sclair_lexicon_file lexicon, void *memory, size_t bytes) {
    sclair_vocabulary *vocabulary = memory;
    if (bytes < sclair_vocabulary_bytes(0, 0) || sclair_lexicon_open(&vocabulary->lexicon, lexicon))
        return NULL;
    bytes -= sizeof *vocabulary;
    vocabulary->nodes = memset(vocabulary + 1, 0, sizeof(sclair_own_node));
    vocabulary->node_count = 1;
    vocabulary->texts_from = bytes < INT32_MAX ? (uint32_t)bytes : INT32_MAX;
    return vocabulary;
}

static char *text_of(const sclair_vocabulary *vocabulary, uint32_t word) {
    return (char *)vocabulary->nodes + vocabulary->nodes[word].child;
}

const char *sclair_vocabulary_text(const sclair_vocabulary *vocabulary, uint32_t word) {
    return text_of(vocabulary, word);
}

uint32_t sclair_vocabulary_twin(const sclair_vocabulary *vocabulary, uint32_t word) {
    uint32_t twin;
    memcpy(&twin, text_of(vocabulary, word) - TWIN_BYTES, TWIN_BYTES);
    return twin;
}

/* The nodes from the root to a word's end, as far as they exist. */
typedef struct {
    uint32_t nodes[LEXICON_LONGEST_WORD + 2];
    int count;
} trie_path;

/* text: NULL to stop at the last letter. */
static void follow(const sclair_vocabulary *vocabulary, const sclair_spelling *spelling,
                   const char *text, trie_path *path) {
    const sclair_own_node *nodes = vocabulary->nodes;
    uint32_t node = path->nodes[0] = 0;
    for (path->count = 1; path->count <= spelling->count + (text != NULL); path->count++) {
        bool ends = path->count > spelling->count;
        int symbol = ends ? LEXICON_END : spelling->symbols[path->count - 1];
        for (node = nodes[node].child; node; node = nodes[node].sibling)
            if (nodes[node].symbol == symbol &&
                (!ends || sclair_same_word(text_of(vocabulary, node), text)))
                break;
        if (!node) return;
        path->nodes[path->count] = node;
    }
}

uint32_t sclair_vocabulary_walk(const sclair_vocabulary *vocabulary,
                                const sclair_spelling *spelling) {
    trie_path path;
    follow(vocabulary, spelling, NULL, &path);
    return path.count > spelling->count ? path.nodes[spelling->count] : LEXICON_UNLISTED;
}

/* Gives the path's word its count, sums that up to the root, and keeps siblings in order. */
static void set_count(sclair_vocabulary *vocabulary, const trie_path *path, float count) {
    sclair_own_node *nodes = vocabulary->nodes;
    nodes[path->nodes[path->count - 1]].count = sclair_min(count, MOST_COUNT);
    for (int at = path->count - 1; at > 0; at--) {
        uint32_t node = path->nodes[at];
        sclair_own_node *parent = &nodes[path->nodes[at - 1]];
        uint32_t *link = &parent->child;
        while (*link != node) link = &nodes[*link].sibling;
        *link = nodes[node].sibling;
        for (link = &parent->child; *link && nodes[*link].count > nodes[node].count;)
            link = &nodes[*link].sibling;
        nodes[node].sibling = *link;
        *link = node;
        parent->count = 0;
        for (node = parent->child; node && nodes[node].count >= 1; node = nodes[node].sibling)
            parent->count += nodes[node].count;
    }
}

/* Makes the rest of the path, with room for the word's text. */
static bool grow(sclair_vocabulary *vocabulary, const sclair_spelling *spelling, const char *text,
                 trie_path *path) {
    size_t bytes = strlen(text) + 1;
    size_t needed = vocabulary->node_count + (size_t)(spelling->count + 2 - path->count);
    if (needed * sizeof(sclair_own_node) + TWIN_BYTES + bytes > vocabulary->texts_from ||
        vocabulary->lexicon.node_count + needed > LEXICON_MOST_NODES)
        return false;
    for (; path->count < spelling->count + 2; path->count++) {
        sclair_own_node *parent = &vocabulary->nodes[path->nodes[path->count - 1]];
        sclair_own_node node = {.sibling = parent->child, .initial = path->count == 1};
        if (path->count <= spelling->count) node.symbol = spelling->symbols[path->count - 1];
        parent->child = path->nodes[path->count] = vocabulary->node_count++;
        vocabulary->nodes[parent->child] = node;
    }
    uint32_t word = path->nodes[path->count - 1];
    uint32_t twin = sclair_lexicon_find(&vocabulary->lexicon, text);
    char listed[SCLAIR_TEXT_BYTES] = "";
    if (twin != LEXICON_UNLISTED) sclair_lexicon_append(&vocabulary->lexicon, twin, listed);
    vocabulary->nodes[word].listed = sclair_same_word(listed, text);
    vocabulary->nodes[word].child = vocabulary->texts_from - (uint32_t)bytes;
    vocabulary->texts_from -= (uint32_t)bytes + TWIN_BYTES;
    memcpy(text_of(vocabulary, word), text, bytes);
    memcpy(text_of(vocabulary, word) - TWIN_BYTES, &twin, TWIN_BYTES);
    return true;
}

/* The capitals of a kept word that the lexicon has are only sentence case, and are ignored. */
static void set_case(sclair_vocabulary *vocabulary, uint32_t word, const char *text, bool kept) {
    sclair_own_node *node = &vocabulary->nodes[word];
    char *own = text_of(vocabulary, word);
    bool small = false, capital = false;
    if (strlen(own) == strlen(text)) memmove(own, text, strlen(text));
    for (const char *at = own; *at; at++) {
        small |= *at >= 'a' && *at <= 'z';
        capital |= *at >= 'A' && *at <= 'Z';
    }
    node->cased = !node->listed || (small && capital && !kept);
    for (char *at = own; !node->cased && *at; at++)
        if (*at >= 'a' && *at <= 'z') *at = (char)(*at - 'a' + 'A');
}

static bool is_a_word(const sclair_vocabulary *vocabulary, const char *text,
                      sclair_spelling *spelling) {
    return strlen(text) < SCLAIR_TEXT_BYTES - 1 &&
           sclair_lexicon_spell(&vocabulary->lexicon, text, spelling) && spelling->count;
}

static sclair_addition count_in(sclair_vocabulary *vocabulary, const char *text, float count) {
    sclair_spelling spelling;
    trie_path path;
    if (!is_a_word(vocabulary, text, &spelling)) return SCLAIR_UNSPELLABLE;
    follow(vocabulary, &spelling, text, &path);
    if (path.count < spelling.count + 2 && !grow(vocabulary, &spelling, text, &path))
        return SCLAIR_FULL;
    uint32_t word = path.nodes[path.count - 1];
    float before = vocabulary->nodes[word].count;
    if (count >= 1 || before < 1) set_case(vocabulary, word, text, count < 1);
    set_count(vocabulary, &path, before + count);
    return SCLAIR_ADDED;
}

sclair_addition sclair_vocabulary_add(sclair_vocabulary *vocabulary, const char *word,
                                      uint32_t count) {
    return count_in(vocabulary, word, (float)count);
}

sclair_addition sclair_vocabulary_keep(sclair_vocabulary *vocabulary, const char *word) {
    return count_in(vocabulary, word, KEPT);
}

bool sclair_vocabulary_remove(sclair_vocabulary *vocabulary, const char *word) {
    sclair_spelling spelling;
    trie_path path;
    if (!is_a_word(vocabulary, word, &spelling)) return false;
    follow(vocabulary, &spelling, word, &path);
    if (path.count < spelling.count + 2) return false;
    bool had = vocabulary->nodes[path.nodes[path.count - 1]].count > 0;
    set_count(vocabulary, &path, 0);
    return had;
}

/* The first word after `node` that has at least this count, or 0. */
static uint32_t word_after(const sclair_vocabulary *vocabulary, uint32_t node, float least) {
    while (++node < vocabulary->node_count)
        if (vocabulary->nodes[node].symbol == LEXICON_END && vocabulary->nodes[node].count >= least)
            return node;
    return 0;
}

bool sclair_vocabulary_next(const sclair_vocabulary *vocabulary, uint32_t *cursor,
                            sclair_entry *entry) {
    uint32_t word = word_after(vocabulary, *cursor, 1);
    if (!word) return false;
    const sclair_own_node *node = &vocabulary->nodes[ *cursor = word];
    *entry = (sclair_entry){text_of(vocabulary, word), (uint32_t)node->count, node->listed};
    return true;
}

/* Returns `used` with the bytes of `more`, whether or not they fit. */
static size_t put(const char *more, char *text, size_t used, size_t room) {
    for (; *more; more++, used++)
        if (used < room) text[used] = *more;
    return used;
}

size_t sclair_vocabulary_store(const sclair_vocabulary *vocabulary, char *text, size_t room) {
    size_t used = put(HEADING VERSION "\n", text, 0, room);
    for (uint32_t word = 0; (word = word_after(vocabulary, word, KEPT)) != 0;) {
        float count = vocabulary->nodes[word].count;
        uint32_t whole = (uint32_t)count;
        char digits[12] = "", *first = digits + sizeof digits - 1;
        for (uint32_t left = whole; left || !*first; left /= 10) *--first = (char)('0' + left % 10);
        *--first = '\t';
        used = put(first, text, put(text_of(vocabulary, word), text, used, room), room);
        used = put(count > (float)whole ? ".5\n" : "\n", text, used, room);
    }
    return used;
}

/* line: a word, and after a tab perhaps its count, in which any fraction is a half. */
static bool load_line(sclair_vocabulary *vocabulary, char *line) {
    char *tab = line;
    while (*tab && *tab != '\t') tab++;
    float count = *tab ? 0 : 1;
    const char *at = tab + (*tab != '\0');
    for (; *at >= '0' && *at <= '9'; at++)
        count = sclair_min(10 * count + (float)(*at - '0'), MOST_COUNT);
    if (*at && *at != '.') return false;
    *tab = '\0';
    return count_in(vocabulary, line, count + (*at && at[1] != '0' ? KEPT : 0)) == SCLAIR_ADDED;
}

int sclair_vocabulary_load(sclair_vocabulary *vocabulary, const char *text, size_t size) {
    int left_out = 0;
    size_t start = size >= 3 && !memcmp(text, "\357\273\277", 3) ? 3 : 0; /* a byte order mark */
    for (size_t stop = start; start < size; start = ++stop) {
        char line[SCLAIR_TEXT_BYTES + 16] = "";
        while (stop < size && text[stop] != '\n' && text[stop] != '\r') stop++;
        bool fits = stop - start < sizeof line;
        memcpy(line, text + start, fits ? stop - start : 1);
        if (!memcmp(line, HEADING, sizeof HEADING - 1) && strcmp(line, HEADING VERSION)) return -1;
        if (stop > start && *line != '#') left_out += !fits || !load_line(vocabulary, line);
    }
    return left_out;
}
