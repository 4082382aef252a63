/* The browser as a host of the core. Events go to static/worker.js as plain arguments, so that
 * JavaScript knows the layout of no struct. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sclair_core.h"
#include "sclair_gaps.h"
#include "sclair_text.h"

#define IMPORT(name) __attribute__((import_module("page"), import_name(#name))) void name
#define EXPORT(type, name) __attribute__((export_name(#name))) type host_##name

/* decoded: the decoder takes it. If not, `spaced` says whether the gap before it is a space. */
IMPORT(on_letter)
(const char *label, float confidence, double start, double end, bool decoded, bool spaced,
 bool provisional, uint32_t number, uint32_t replaces);
IMPORT(on_command)(const char *name, double start, double end);
IMPORT(on_pause)(void);
/* A word's choices and completions come before it. */
IMPORT(on_choice)(const char *text, bool cased, bool joins, bool completion);
IMPORT(on_word)
(bool final, int index, uint32_t first_letter, uint32_t letter_count, bool completed,
 bool enter_completes);
IMPORT(on_entry)(const char *text, bool listed);

#define SPARE_WORDS 20000 /* that may join the vocabulary in one visit */
#define USUAL_WORD_BYTES 10

extern const sclair_config sclair_standalone;
static sclair_config config;
static sclair_lexicon_file lexicon;
static sclair_vocabulary *vocabulary;
static void *vocabulary_memory;
static sclair_core *core;
static void *memory;
static sclair_pace pace;
static sclair_span last_span;
static int64_t last_end_us;

static double seconds(int64_t time_us) {
    return (double)(time_us - sclair_core_clock_offset(core)) / 1e6;
}

static bool follows_space(const sclair_token *token) {
    float classes[SCLAIR_GAP_CLASSES];
    sclair_span span = sclair_span_of(token);
    sclair_gap gap = sclair_gap_between(&last_span, &span);
    bool paused = !last_end_us || token->start_us - last_end_us >= config.decoder.pause_us;
    last_span = span;
    last_end_us = token->end_us;
    if (paused) return true;
    sclair_pace_add(&pace, gap);
    sclair_gap_classify(&pace, gap, config.weights->decoder.gap, classes);
    return expf(classes[GAP_SPACE]) + expf(classes[GAP_SPACE_LOST]) > 0.5f;
}

static void tell_choices(const sclair_choice *choices, int count, bool completions) {
    for (int i = 0; i < count; i++)
        on_choice(choices[i].text, choices[i].cased, choices[i].joins, completions);
}

static void hear(void *unused, const sclair_event *event) {
    const sclair_token *token = event->token;
    const sclair_decoded *word = event->word;
    (void)unused;
    if (word) {
        tell_choices(word->choices, word->choice_count, false);
        tell_choices(word->completions, word->completion_count, true);
        on_word(event->kind == SCLAIR_EVENT_WORD, word->index, word->first_letter,
                word->letter_count, word->completed, word->enter_completes);
    } else if (event->kind == SCLAIR_EVENT_REST) {
        if (event->until_us - last_end_us >= config.decoder.pause_us) on_pause();
    } else if (event->kind == SCLAIR_EVENT_COMMAND) {
        on_command(token->labels[token->label], seconds(token->start_us), seconds(token->end_us));
    } else if (event->kind == SCLAIR_EVENT_LETTER || event->kind == SCLAIR_EVENT_REVISION) {
        bool spells = token->alphabet == SCLAIR_OF_LETTERS &&
                      (token->label < 0 || sclair_character_of(token->labels[token->label]));
        bool stands = token->label >= 0 && !token->provisional;
        on_letter(token->label < 0 ? "" : token->labels[token->label], token->confidence,
                  seconds(token->start_us), seconds(token->end_us),
                  spells && sclair_core_decoder(core), stands && follows_space(token),
                  token->provisional, token->number, token->replaces);
    }
}

EXPORT(void *, allocate)(size_t bytes) { return malloc(bytes); }
EXPORT(void, release)(void *bytes) { free(bytes); }

/* It applies from the next `open`, and the bytes must stay. Returns NULL, or the file's fault. */
EXPORT(const char *, use_lexicon)(const void *bytes, size_t size) {
    sclair_lexicon_file file = {bytes, size};
    const char *fault = sclair_lexicon_check(file);
    if (!fault) lexicon = file;
    return fault;
}

/* Has the core, if it decodes, use the vocabulary. That ends the words being composed. */
static void apply_vocabulary(void) {
    if (sclair_core_decoder(core))
        sclair_decoder_use_vocabulary(sclair_core_decoder(core), vocabulary);
}

/* Starts afresh. */
EXPORT(bool, open)(void) {
    config = sclair_standalone;
    config.listener = hear;
    config.decoder.lexicon = lexicon;
    size_t bytes = sclair_core_bytes(&config);
    pace = (sclair_pace){0};
    last_end_us = 0;
    free(memory);
    memory = malloc(bytes);
    core = memory ? sclair_core_open(&config, NULL, memory, bytes) : NULL;
    if (!core) return false;
    sclair_core_modes(core)->commands = true;
    apply_vocabulary();
    return true;
}

EXPORT(void, set_modes)(bool digits, bool paused) {
    sclair_core_modes(core)->digits = digits;
    sclair_core_modes(core)->paused = paused;
}

EXPORT(bool, reads_digits)(void) { return sclair_core_modes(core)->digits; }
EXPORT(bool, is_paused)(void) { return sclair_core_modes(core)->paused; }

EXPORT(const char *, axes)(void) {
    static char axes[9];
    sclair_core_axes(core, axes);
    return axes;
}

EXPORT(void, push)(double time, float ax, float ay, float az, float gx, float gy, float gz) {
    const float acc[] = {ax, ay, az}, gyro[] = {gx, gy, gz};
    if (fabs(time) < 1e12) sclair_core_push(core, llrint(time * 1e6), acc, gyro);
}

EXPORT(void, flush)(void) { sclair_core_flush(core); }

EXPORT(void, finish)(void) {
    if (sclair_core_decoder(core)) sclair_decoder_finish(sclair_core_decoder(core));
}

/* After finishing: the next word follows these two, in capitals. "" stands for none. */
EXPORT(void, follow)(const char *earlier, const char *last) {
    sclair_decoder *decoder = sclair_core_decoder(core);
    if (decoder) sclair_decoder_follow(decoder, *earlier ? earlier : NULL, *last ? last : NULL);
}

/* Reports the words being composed; with none, what may come next. */
EXPORT(void, compose)(void) {
    if (sclair_core_decoder(core)) sclair_decoder_compose(sclair_core_decoder(core), true);
}

EXPORT(bool, complete)(int completion) { return sclair_core_complete(core, completion); }

/* After `use_lexicon`, and before the functions below. False if the text cannot be used. */
EXPORT(bool, load_vocabulary)(const char *text) {
    size_t size = strlen(text), words = SPARE_WORDS;
    for (const char *at = text; *at; at++) words += *at == '\n';
    size_t bytes = sclair_vocabulary_bytes(words, size + SPARE_WORDS * USUAL_WORD_BYTES);
    void *earlier = vocabulary_memory, *own = malloc(bytes);
    sclair_vocabulary *loaded = own ? sclair_vocabulary_open(lexicon, own, bytes) : NULL;
    if (!loaded || sclair_vocabulary_load(loaded, text, size) < 0) {
        free(own);
        return false;
    }
    vocabulary = loaded;
    vocabulary_memory = own;
    apply_vocabulary();
    free(earlier);
    return true;
}

EXPORT(void, add_word)(const char *word) { sclair_vocabulary_add(vocabulary, word, 1); }
EXPORT(void, keep_word)(const char *word) { sclair_vocabulary_keep(vocabulary, word); }
EXPORT(void, remove_word)(const char *word) { sclair_vocabulary_remove(vocabulary, word); }

/* Calls on_entry for each word. Returns the stored text, to be released, or NULL. */
EXPORT(char *, store_vocabulary)(void) {
    sclair_entry entry;
    for (uint32_t cursor = 0; sclair_vocabulary_next(vocabulary, &cursor, &entry);)
        on_entry(entry.text, entry.listed);
    size_t size = sclair_vocabulary_store(vocabulary, NULL, 0);
    char *text = calloc(size + 1, 1);
    if (text) sclair_vocabulary_store(vocabulary, text, size);
    return text;
}
