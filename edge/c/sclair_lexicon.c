#include "sclair_lexicon.h"

#include <string.h>

#define VERSION 1
#define BLOCK 16 /* nodes that share a base, which is where the first one's children begin */
enum { MAGIC_BYTES = 8, CHECKED_FROM = 16, HEADER_BYTES = 44 };
enum { CONTEXT_BYTES = 10, NGRAM_BYTES = 4, FORM_BYTES = 8 };

static uint32_t u24(const uint8_t *at) {
    return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16;
}

static uint32_t u32(const uint8_t *at) { return u24(at) | (uint32_t)at[3] << 24; }

/* As zlib's, half a byte at a time. */
static uint32_t crc32_of(const uint8_t *bytes, size_t count) {
    uint32_t table[16], crc = UINT32_MAX;
    for (uint32_t i = 0; i < 16; i++) {
        table[i] = i;
        for (int bit = 0; bit < 4; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1) * 0xEDB88320u;
    }
    while (count--) {
        crc ^= *bytes++;
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    return ~crc;
}

/* Every node but the root is the child of one earlier node, and ends of words have no children. */
static bool is_a_tree(const sclair_lexicon *lexicon) {
    uint32_t next = 1;
    for (uint32_t node = 0; node < lexicon->node_count; node++) {
        if (node % BLOCK == 0 && u32(lexicon->bases + node / BLOCK * 4) != next) return false;
        if (next <= node || lexicon->symbols[node] > lexicon->symbol_count) return false;
        if (node && lexicon->symbols[node] == LEXICON_END && lexicon->children[node]) return false;
        next += lexicon->children[node];
    }
    return next == lexicon->node_count;
}

static bool has_sound_rows(const sclair_lexicon *lexicon, uint32_t text_bytes) {
    uint32_t earlier = 0;
    for (uint32_t row = 0; row < lexicon->context_count; row++) {
        uint32_t first = u24(lexicon->contexts + (size_t)row * CONTEXT_BYTES + 6);
        if (first < earlier || first > lexicon->ngram_count) return false;
        earlier = first;
    }
    for (uint32_t row = 0; row < lexicon->form_count; row++)
        if (u32(lexicon->forms + (size_t)row * FORM_BYTES + 4) >= text_bytes) return false;
    return text_bytes && !lexicon->texts[text_bytes - 1];
}

const char *sclair_lexicon_open(sclair_lexicon *lexicon, sclair_lexicon_file file) {
    const uint8_t *start = file.bytes;
    size_t bytes = file.size;
    if (bytes < MAGIC_BYTES || memcmp(start, "SCLAIRLM", MAGIC_BYTES)) return "is no lexicon";
    if (bytes < HEADER_BYTES) return "is cut off";
    if (u32(start + 8) != VERSION) return "is damaged, or for a newer sclair";
    uint32_t symbols = lexicon->symbol_count = u32(start + 16);
    uint32_t nodes = lexicon->node_count = u32(start + 20), text_bytes = u32(start + 36);
    lexicon->context_count = u32(start + 24);
    lexicon->ngram_count = u32(start + 28);
    lexicon->form_count = u32(start + 32);
    lexicon->unlisted_cost = u32(start + 40);
    if (!symbols || symbols >= UINT8_MAX || !nodes || nodes > LEXICON_MOST_NODES ||
        lexicon->unlisted_cost > UINT8_MAX)
        return "is damaged";
    const struct {
        const uint8_t **start;
        uint32_t rows, each;
    } sections[] = {
        {&lexicon->alphabet, symbols, 4},
        {&lexicon->spelling, symbols + 1, symbols + 1},
        {&lexicon->symbols, nodes, 1},
        {&lexicon->costs, nodes, 1},
        {&lexicon->children, nodes, 1},
        {&lexicon->bases, (nodes + BLOCK - 1) / BLOCK, 4},
        {&lexicon->contexts, lexicon->context_count, CONTEXT_BYTES},
        {&lexicon->ngrams, lexicon->ngram_count, NGRAM_BYTES},
        {&lexicon->forms, lexicon->form_count, FORM_BYTES},
        {&lexicon->texts, text_bytes, 1},
    };
    size_t used = HEADER_BYTES;
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        if (sections[i].rows > (bytes - used) / sections[i].each) return "is cut off";
        *sections[i].start = start + used;
        used += (size_t)sections[i].rows * sections[i].each;
    }
    return used == bytes ? NULL : "is damaged";
}

const char *sclair_lexicon_check(sclair_lexicon_file file) {
    sclair_lexicon lexicon;
    const uint8_t *start = file.bytes;
    const char *fault = sclair_lexicon_open(&lexicon, file);
    if (fault) return fault;
    bool sound = crc32_of(start + CHECKED_FROM, file.size - CHECKED_FROM) == u32(start + 12) &&
                 is_a_tree(&lexicon) && has_sound_rows(&lexicon, u32(start + 36));
    return sound ? NULL : "is damaged";
}

sclair_rows sclair_lexicon_children(const sclair_lexicon *lexicon, uint32_t node) {
    uint32_t first = u32(lexicon->bases + node / BLOCK * 4);
    for (uint32_t at = node / BLOCK * BLOCK; at < node; at++) first += lexicon->children[at];
    return (sclair_rows){first, first + lexicon->children[node]};
}

static uint32_t parent_of(const sclair_lexicon *lexicon, uint32_t node) {
    sclair_rows rows = {0, node};
    while (rows.stop - rows.first > 1) {
        uint32_t middle = (rows.first + rows.stop) / 2;
        *(sclair_lexicon_children(lexicon, middle).first <= node ? &rows.first : &rows.stop) =
            middle;
    }
    return rows.first;
}

/* The row that begins with `key`, whose low 24 bits come first if it is `wide`; or NULL. */
static const uint8_t *find_row(const uint8_t *table, size_t each, sclair_rows rows, uint64_t key,
                               bool wide) {
    while (rows.first < rows.stop) {
        uint32_t middle = rows.first + (rows.stop - rows.first) / 2;
        const uint8_t *row = table + middle * each;
        uint64_t own = u24(row) | (wide ? (uint64_t)u24(row + 3) << 24 : 0);
        if (own == key) return row;
        if (own < key)
            rows.first = middle + 1;
        else
            rows.stop = middle;
    }
    return NULL;
}

/* Backs off from the trigram to the bigram to the word's share. */
float sclair_lexicon_word_score(const sclair_lexicon *lexicon, uint32_t word, uint32_t last,
                                uint32_t earlier) {
    const uint8_t *end = lexicon->contexts + (size_t)lexicon->context_count * CONTEXT_BYTES;
    int cost = 0;
    for (int order = earlier == LEXICON_UNLISTED ? 2 : 3; order > 1; order--) {
        uint64_t key = (uint64_t)last << 24 | (order == 3 ? earlier : LEXICON_UNLISTED);
        sclair_rows rows = {0, lexicon->context_count};
        const uint8_t *context = find_row(lexicon->contexts, CONTEXT_BYTES, rows, key, true);
        if (!context) continue;
        const uint8_t *next = context + CONTEXT_BYTES;
        rows = (sclair_rows){u24(context + 6), next < end ? u24(next + 6) : lexicon->ngram_count};
        const uint8_t *ngram = find_row(lexicon->ngrams, NGRAM_BYTES, rows, word, false);
        if (ngram) return -LEXICON_COST_NATS * (float)(cost + ngram[3]);
        cost += context[9] < 128 ? context[9] : context[9] - 256;
    }
    return -LEXICON_COST_NATS * (float)(cost + lexicon->costs[word]);
}

float sclair_lexicon_spelling_score(const sclair_lexicon *lexicon, int before, int symbol) {
    int cost = lexicon->spelling[before * ((int)lexicon->symbol_count + 1) + symbol];
    return -LEXICON_COST_NATS * (float)(cost + (before ? 0 : (int)lexicon->unlisted_cost));
}

int sclair_lexicon_symbol(const sclair_lexicon *lexicon, uint32_t character) {
    for (uint32_t i = 0; i < lexicon->symbol_count; i++)
        if (u32(lexicon->alphabet + 4 * i) == character) return (int)i + 1;
    bool small = character >= 'a' && character <= 'z';
    return small ? sclair_lexicon_symbol(lexicon, character - 'a' + 'A') : LEXICON_END;
}

/* Takes one code point off UTF-8. What is malformed gives some number, and stops at the end. */
static uint32_t next_character(const char **text) {
    uint32_t character = (uint8_t)*(*text)++;
    int more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : character >= 0xC0 ? 1 : 0;
    if (more) character &= 0x3Fu >> more;
    for (; more && ((uint8_t)**text & 0xC0) == 0x80; more--)
        character = character << 6 | ((uint8_t)*(*text)++ & 0x3Fu);
    return character;
}

uint32_t sclair_character_of(const char *label) {
    uint32_t character = *label ? next_character(&label) : 0;
    return *label ? 0 : character;
}

void sclair_append_character(uint32_t character, char *text) {
    size_t length = strlen(text),
           more = (size_t)((character > 0x7F) + (character > 0x7FF) + (character > 0xFFFF));
    if (length + more + 2 > SCLAIR_TEXT_BYTES) return;
    text[length + more + 1] = '\0';
    for (size_t i = more; i > 0; i--, character >>= 6)
        text[length + i] = (char)(0x80 | (character & 0x3F));
    text[length] = (char)(more ? 0xFF80u >> more | character : character);
}

void sclair_lexicon_append(const sclair_lexicon *lexicon, uint32_t word, char *text) {
    sclair_rows rows = {0, lexicon->form_count};
    const uint8_t *form = find_row(lexicon->forms, FORM_BYTES, rows, word, false);
    if (form) {
        for (const char *own = (const char *)lexicon->texts + u32(form + 4); *own;)
            sclair_append_character(next_character(&own), text);
        return;
    }
    uint8_t backward[64];
    size_t count = 0;
    while ((word = parent_of(lexicon, word)) != LEXICON_ROOT && count < sizeof backward)
        backward[count++] = lexicon->symbols[word];
    while (count--)
        sclair_append_character(u32(lexicon->alphabet + 4 * (backward[count] - 1)), text);
}

uint32_t sclair_lexicon_find(const sclair_lexicon *lexicon, const char *text) {
    sclair_rows rows = sclair_lexicon_children(lexicon, LEXICON_ROOT);
    for (const char *left = text; *left;) {
        int symbol = sclair_lexicon_symbol(lexicon, next_character(&left));
        if (symbol == LEXICON_END) continue; /* such as an apostrophe, which is not written */
        while (rows.first < rows.stop && lexicon->symbols[rows.first] != symbol) rows.first++;
        if (rows.first == rows.stop) return LEXICON_UNLISTED;
        rows = sclair_lexicon_children(lexicon, rows.first);
    }
    for (uint32_t word = rows.first; word < rows.stop; word++) {
        char own[SCLAIR_TEXT_BYTES] = "";
        if (lexicon->symbols[word] == LEXICON_END) sclair_lexicon_append(lexicon, word, own);
        if (*own && !strcmp(own, text)) return word;
    }
    return LEXICON_UNLISTED;
}
