/* For libFuzzer: whatever passes as a lexicon must be safe to decode with, and any text as a
 * vocabulary.
 * The checksum is mended first, or hardly any change would get past it. */
#include <stdlib.h>
#include <string.h>

#include "sclair_decoder.h"
#include "sclair_picks.h"

static void mend_checksum(uint8_t *file, size_t size) {
    uint32_t crc = UINT32_MAX;
    for (size_t at = 16; at < size; at++) {
        crc ^= file[at];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320u;
    }
    for (size_t i = 0; i < 4 && size >= 16; i++) file[12 + i] = (uint8_t)(~crc >> 8 * i);
}

static void hear(void *context, const sclair_event *event) {
    (void)context;
    for (int i = 0; i < event->word->choice_count; i++)
        if (strlen(event->word->choices[i].text) >= SCLAIR_TEXT_BYTES) abort();
    for (int i = 0; i < event->word->completion_count; i++)
        if (strlen(event->word->completions[i].text) >= SCLAIR_TEXT_BYTES) abort();
    if (event->word->count && !event->word->letter_count && !event->word->completed) abort();
}

/* The file's own bytes say what is written, how clearly, and when. */
static void decode(sclair_decoder *decoder, sclair_vocabulary *own, const uint8_t *file,
                   size_t size) {
    static const char *const labels[] = {"A", "C", "E", "O", "S", "T", "?", "\303\211"};
    static const sclair_decoder_weights weights = {.written = {0, 1},
                                                   .label_scale = 1,
                                                   .written_scale = 1,
                                                   .gap_scale = 1,
                                                   .letter_bonus = 2,
                                                   .omitted = -3,
                                                   .least_chance = -6,
                                                   .least_evidence = 3,
                                                   .confused = {{'A', 'O'}}};
    int64_t time_us = 0;
    for (size_t at = size > 90 ? size - 90 : 0; at < size; at++) {
        uint8_t byte = (uint8_t)(file[at] + 37 * at);
        float probabilities[8] = {0};
        sclair_token token = {.labels = labels, .label_count = 8, .probabilities = probabilities};
        token.label = byte % 8;
        token.confidence = probabilities[token.label] = 0.7f;
        probabilities[byte / 8 % 8] += 0.3f;
        token.presence = (float)(byte % 11 + 1) / 11;
        token.start_us = token.rested_us = time_us += 90000 * (byte % 37);
        token.rested_us -= byte % 5 ? 0 : 100000;
        token.end_us = time_us + 700000;
        token.faint = byte;
        (byte % 3 ? sclair_decoder_add : sclair_decoder_hold)(decoder, &token, &weights);
        if (byte % 7 == 0) sclair_decoder_compose(decoder, byte % 2);
        if (byte % 13 == 0) sclair_decoder_complete(decoder, byte % 3);
        if (byte % 17 == 0) sclair_decoder_choose(decoder, byte % 2, byte % 3);
        if (byte % 19 == 0) sclair_vocabulary_remove(own, "Cato");
        if (byte % 23 == 0) sclair_vocabulary_add(own, "Cato", byte);
        for (int i = 0; i < 2 && byte % 4 == 0; i++) {
            token.command = i ? SCLAIR_COMMAND_DELETE : SCLAIR_COMMAND_ENTER;
            token.start_us = token.end_us - byte % 3 * 300000;
            if (!sclair_decoder_swipe(decoder, &token)) sclair_decoder_obey(decoder, &token);
            if (byte % 8) break;
        }
    }
    sclair_decoder_finish(decoder);
    sclair_decoder_follow(decoder, "CAT'S", "\303");
}

static sclair_vocabulary *load(sclair_lexicon_file lexicon, void *memory, size_t bytes) {
    static const char words[] = "Cato\t3\nto\t0.5\n\303\211t\303\251s\r\nSea Cat";
    sclair_vocabulary *own = sclair_vocabulary_open(lexicon, memory, bytes);
    sclair_choice suggestions[SCLAIR_MOST_COMPLETIONS];
    char stored[60] = "";
    sclair_vocabulary_load(own, words, sizeof words - 1);
    sclair_vocabulary_load(own, lexicon.bytes, lexicon.size);
    sclair_vocabulary_store(own, stored, sizeof stored - 1);
    memcpy(stored, (const char *)lexicon.bytes + lexicon.size - 40, 39);
    sclair_suggest(lexicon, own, stored + lexicon.size % 40, suggestions);
    sclair_suggest(lexicon, own, "a c", suggestions);
    return own;
}

int LLVMFuzzerTestOneInput(const uint8_t *given, size_t size) {
    sclair_lexicon_check((sclair_lexicon_file){given, size});
    uint8_t *file = memcpy(malloc(size + !size), given, size);
    mend_checksum(file, size);
    sclair_decoder_config config = {
        {file, size}, 1 + (int)(size % 9), 2 + (int)(size % 63), 2, 3000000, 3, true};
    if (!sclair_lexicon_check(config.lexicon)) {
        size_t bytes = sclair_decoder_bytes(&config);
        void *memory = malloc(bytes);
        void *own_memory = malloc(300 + size);
        sclair_vocabulary *own = load(config.lexicon, own_memory, 300 + size);
        sclair_decoder *decoder = sclair_decoder_open(&config, hear, NULL, memory, bytes);
        sclair_decoder_use_vocabulary(decoder, own);
        decode(decoder, own, file, size);
        free(own_memory);
        free(memory);
    }
    free(file);
    return 0;
}
