/* For libFuzzer: whatever passes as a lexicon must be safe to decode with.
 * The checksum is mended first, or hardly any change would get past it. */
#include <stdlib.h>
#include <string.h>

#include "sclair_core.h"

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
    if (event->word->count && !event->word->letter_count) abort();
}

/* The file's own bytes say what is written, how clearly, and when. */
static void decode(sclair_decoder *decoder, const uint8_t *file, size_t size) {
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
    }
    sclair_decoder_finish(decoder);
    sclair_decoder_follow(decoder, "CAT'S", "\303");
}

int LLVMFuzzerTestOneInput(const uint8_t *given, size_t size) {
    sclair_lexicon_check((sclair_lexicon_file){given, size});
    uint8_t *file = memcpy(malloc(size + !size), given, size);
    mend_checksum(file, size);
    sclair_decoder_config config = {
        {file, size}, 1 + (int)(size % 9), 2 + (int)(size % 63), 2, 3000000};
    if (!sclair_lexicon_check(config.lexicon)) {
        size_t bytes = sclair_decoder_bytes(&config);
        void *memory = malloc(bytes);
        decode(sclair_decoder_open(&config, hear, NULL, memory, bytes), file, size);
        free(memory);
    }
    free(file);
    return 0;
}
