#include "sclair_lexicon.h"

#include <string.h>

#define VERSION 2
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
    for (uint32_t row = 0; row < lexicon->ngram_count; row++) {
        uint32_t word = u24(lexicon->ngrams + (size_t)row * NGRAM_BYTES);
        if (!word || word >= lexicon->node_count || lexicon->symbols[word]) return false;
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
    lexicon->unlisted_cost = start[40];
    lexicon->spelling_context = start[41];
    if (!symbols || symbols >= UINT8_MAX || !nodes || nodes > LEXICON_MOST_NODES ||
        lexicon->spelling_context < 1 || lexicon->spelling_context > 2)
        return "is damaged";
    const struct {
        const uint8_t **start;
        uint32_t rows, each;
    } sections[] = {
        {&lexicon->alphabet, symbols, 4},
        {&lexicon->spelling, (lexicon->spelling_context > 1 ? symbols + 1 : 1) * (symbols + 1),
         symbols + 1},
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

bool sclair_lexicon_equals(const sclair_lexicon *one, const sclair_lexicon *other) {
    return !memcmp(one->alphabet - HEADER_BYTES, other->alphabet - HEADER_BYTES, HEADER_BYTES);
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

/* A row begins with its key, whose low 24 bits come first if it is `wide`. */
static uint64_t key_of(const uint8_t *row, bool wide) {
    return u24(row) | (wide ? (uint64_t)u24(row + 3) << 24 : 0);
}

static uint32_t first_row_from(const uint8_t *table, size_t each, sclair_rows rows, uint64_t key,
                               bool wide) {
    while (rows.first < rows.stop) {
        uint32_t middle = rows.first + (rows.stop - rows.first) / 2;
        if (key_of(table + middle * each, wide) < key)
            rows.first = middle + 1;
        else
            rows.stop = middle;
    }
    return rows.first;
}

static const uint8_t *find_row(const uint8_t *table, size_t each, sclair_rows rows, uint64_t key,
                               bool wide) {
    uint32_t at = first_row_from(table, each, rows, key, wide);
    return at < rows.stop && key_of(table + at * each, wide) == key ? table + at * each : NULL;
}

sclair_context sclair_lexicon_context(const sclair_lexicon *lexicon, uint32_t last,
                                      uint32_t earlier) {
    const uint8_t *end = lexicon->contexts + (size_t)lexicon->context_count * CONTEXT_BYTES;
    sclair_context context = {{{0, 0}, {0, 0}}, {0, 0, 0}};
    for (int order = earlier == LEXICON_UNLISTED; order < 2; order++) {
        uint64_t key = (uint64_t)last << 24 | (order ? LEXICON_UNLISTED : earlier);
        sclair_rows rows = {0, lexicon->context_count};
        const uint8_t *row = find_row(lexicon->contexts, CONTEXT_BYTES, rows, key, true);
        context.costs[order + 1] = context.costs[order];
        if (!row) continue;
        const uint8_t *next = row + CONTEXT_BYTES;
        context.rows[order] =
            (sclair_rows){u24(row + 6), next < end ? u24(next + 6) : lexicon->ngram_count};
        context.costs[order + 1] += row[9] < 128 ? row[9] : row[9] - 256;
    }
    return context;
}

float sclair_lexicon_word_score(const sclair_lexicon *lexicon, const sclair_context *context,
                                uint32_t word) {
    for (int order = 0; order < 2; order++) {
        const uint8_t *row =
            find_row(lexicon->ngrams, NGRAM_BYTES, context->rows[order], word, false);
        if (row) return -LEXICON_COST_NATS * (float)(context->costs[order] + row[3]);
    }
    return -LEXICON_COST_NATS * (float)(context->costs[2] + lexicon->costs[word]);
}

uint32_t sclair_lexicon_ngram_from(const sclair_lexicon *lexicon, sclair_rows rows, uint32_t word) {
    return first_row_from(lexicon->ngrams, NGRAM_BYTES, rows, word, false);
}

uint32_t sclair_lexicon_ngram(const sclair_lexicon *lexicon, uint32_t row, int *cost) {
    const uint8_t *ngram = lexicon->ngrams + (size_t)row * NGRAM_BYTES;
    *cost = ngram[3];
    return u24(ngram);
}

float sclair_lexicon_spelling_score(const sclair_lexicon *lexicon, uint32_t spelt, int symbol) {
    uint32_t size = lexicon->symbol_count + 1, row = (spelt >> 8) * size + (spelt & 0xFF);
    return -LEXICON_COST_NATS * (float)lexicon->spelling[row * size + (uint32_t)symbol];
}

uint32_t sclair_lexicon_character(const sclair_lexicon *lexicon, int symbol) {
    return u32(lexicon->alphabet + 4 * (symbol - 1));
}

int sclair_lexicon_symbol(const sclair_lexicon *lexicon, uint32_t character) {
    for (uint32_t i = 0; i < lexicon->symbol_count; i++)
        if (u32(lexicon->alphabet + 4 * i) == character) return (int)i + 1;
    bool small = character >= 'a' && character <= 'z';
    return small ? sclair_lexicon_symbol(lexicon, character - 'a' + 'A') : LEXICON_END;
}

void sclair_lexicon_append(const sclair_lexicon *lexicon, uint32_t word, char *text) {
    sclair_rows rows = {0, lexicon->form_count};
    const uint8_t *form = find_row(lexicon->forms, FORM_BYTES, rows, word, false);
    if (form) {
        sclair_append_text((const char *)lexicon->texts + u32(form + 4), text);
        return;
    }
    uint8_t backward[64];
    size_t count = 0;
    while ((word = parent_of(lexicon, word)) != LEXICON_ROOT && count < sizeof backward)
        backward[count++] = lexicon->symbols[word];
    while (count--)
        sclair_append_character(sclair_lexicon_character(lexicon, backward[count]), text);
}

static bool spell_on(sclair_spelling *spelling, int symbol) {
    if (symbol == LEXICON_END || spelling->count == LEXICON_LONGEST_WORD) return false;
    spelling->symbols[spelling->count++] = (uint8_t)symbol;
    return true;
}

bool sclair_lexicon_spell(const sclair_lexicon *lexicon, const char *text,
                          sclair_spelling *spelling) {
    spelling->count = 0;
    while (*text) {
        uint32_t character = sclair_capital(sclair_next_character(&text));
        int symbol = sclair_lexicon_symbol(lexicon, character);
        char plain[3];
        if (symbol != LEXICON_END) {
            if (!spell_on(spelling, symbol)) return false;
        } else if (sclair_plain_letters(character, plain)) {
            for (const char *at = plain; *at; at++)
                if (!spell_on(spelling, sclair_lexicon_symbol(lexicon, (uint8_t)*at))) return false;
        } else {
            return false;
        }
    }
    return true;
}

uint32_t sclair_lexicon_walk(const sclair_lexicon *lexicon, const sclair_spelling *spelling) {
    uint32_t node = LEXICON_ROOT;
    for (int i = 0; i < spelling->count; i++) {
        sclair_rows rows = sclair_lexicon_children(lexicon, node);
        node = rows.first;
        while (node < rows.stop && lexicon->symbols[node] != spelling->symbols[i]) node++;
        if (node == rows.stop) return LEXICON_UNLISTED;
    }
    return node;
}

uint32_t sclair_lexicon_find(const sclair_lexicon *lexicon, const char *text) {
    sclair_spelling spelling;
    uint32_t found = LEXICON_UNLISTED, node = found;
    if (sclair_lexicon_spell(lexicon, text, &spelling))
        node = sclair_lexicon_walk(lexicon, &spelling);
    if (node == LEXICON_UNLISTED) return found;
    sclair_rows rows = sclair_lexicon_children(lexicon, node);
    for (uint32_t word = rows.first; word < rows.stop; word++) {
        char own[SCLAIR_TEXT_BYTES] = "";
        if (lexicon->symbols[word] != LEXICON_END) continue;
        if (found == LEXICON_UNLISTED) {
            found = word;
            continue;
        }
        sclair_lexicon_append(lexicon, word, own);
        if (sclair_same_word(own, text)) return word;
    }
    return found;
}
