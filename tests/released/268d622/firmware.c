/* Firmware written against release 268d622: firmware SAMPLES AXES COMMANDS DIGITS [FAILING_RUN]
 *
 * SAMPLES has rows of time, acc and gyro. Its engine is whoever reads its output: it prints its
 * models and their inputs in hexadecimal, and reads the output tensors back. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sclair_micro.h"

/* These two need TFLite Micro to link, so only their declarations are checked. */
typedef char micro_begin[sizeof(sclair_micro_begin() + 1u)];
typedef char micro_invoke[sizeof((sclair_invoke){sclair_micro_invoke})];
typedef char sizes[SCLAIR_ARENA_BYTES + SCLAIR_BACKLOG + SCLAIR_MODEL_LABELS + SCLAIR_WORDS];
#if SCLAIR_FLUENT && SCLAIR_SPOTS
typedef char stream_arena[SCLAIR_STREAM_ARENA_BYTES];
#endif

/* So that the clock wraps while the first word is written. */
#define FIRST_US 0xFFD00000u

static sclair_state state;
static long runs, failing_run;

static void send(const char *kind, const char *model, const void *bytes, size_t size) {
    printf("%s %s ", kind, model);
    for (size_t at = 0; at < size; at++) printf("%02x", ((const unsigned char *)bytes)[at]);
    putchar('\n');
}

static bool receive(int position, int8_t *tensor, size_t size) {
    printf("output %d %zu\n", position, size);
    fflush(stdout);
    return fread(tensor, 1, size, stdin) == size;
}

static bool invoke(void *context, const int8_t *input, sclair_outputs *outputs) {
    if (++runs == failing_run) return false;
    send("run", context, input, SCLAIR_INPUT_SIZE);
    return receive(0, outputs->probabilities, sizeof outputs->probabilities) &&
           receive(1, outputs->embedding, sizeof outputs->embedding) &&
           (!SCLAIR_REJECTS || receive(2, &outputs->letter_logit, 1));
}

#if SCLAIR_FLUENT && SCLAIR_SPOTS
static bool step(void *context, const int8_t *input, sclair_step_outputs *outputs) {
    send("run", context, input, SCLAIR_STEP_INPUT_SIZE);
    return receive(0, outputs->probabilities, sizeof outputs->probabilities) &&
           receive(1, outputs->embedding, sizeof outputs->embedding);
}
#endif

static void check_index(const sclair_letter *letter) {
    assert(!strcmp(letter->label, sclair_labels[letter->index]));
#if SCLAIR_FLUENT
    switch (letter->index) {
    case SCLAIR_DELETE: assert(!strcmp(letter->label, "delete")); break;
    case SCLAIR_ENTER: assert(!strcmp(letter->label, "enter")); break;
    case SCLAIR_DIGITS: assert(!strcmp(letter->label, "digits")); break;
    case SCLAIR_PAUSE: assert(!strcmp(letter->label, "pause")); break;
    default:
        if (letter->index >= SCLAIR_LABELS)
            assert(letter->label[0] == '0' + letter->index - SCLAIR_ZERO);
    }
#endif
}

static void show(int count, const sclair_letter *letters) {
    if (count == SCLAIR_MODEL_FAILED) puts("failure once");
    assert(count <= SCLAIR_MOST_LETTERS);
#if SCLAIR_FLUENT
    for (sclair_word word; sclair_next_word(&state, &word);) {
#if SCLAIR_WORDS
        assert(!strcmp(word.text, word.index == SCLAIR_UNLISTED ? "?" : sclair_words[word.index]));
#endif
        printf("word %s\n", word.text);
    }
#endif
    for (int at = 0; at < count; at++) {
        const sclair_letter *letter = letters + at;
        uint32_t start = letter->start_us - FIRST_US, end = letter->end_us - FIRST_US;
        check_index(letter);
        assert(letter->confidence > 0 && letter->confidence <= 1);
        printf("letter %s\n", letter->label);
        printf("middle %f\n", ((int32_t)start + (double)end) / 2e6);
    }
}

int main(int count, char **arguments) {
    static char first[] = "first";
    FILE *samples = fopen(arguments[1], "r");
    const char *axes = *arguments[2] ? arguments[2] : SCLAIR_AXES;
    failing_run = count > 5 ? atol(arguments[5]) : 0;
    assert(!sclair_init(&state, "x,y", invoke, first) && !sclair_init(&state, axes, NULL, NULL));
    if (!samples || !sclair_init(&state, axes, invoke, first)) return 1;
    send("model", first, sclair_model, sizeof sclair_model);
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    static char stream[] = "stream";
    send("model", stream, sclair_stream_model, sizeof sclair_stream_model);
    sclair_set_stream_model((sclair_step_invoke){step}, stream);
#endif
#if SCLAIR_FLUENT
    sclair_listen(&state, atoi(arguments[3]), atoi(arguments[4]));
#endif

    sclair_letter letters[SCLAIR_MOST_LETTERS];
    double time;
    float acc[3], gyro[3];
    while (fscanf(samples, "%lf%f%f%f%f%f%f", &time, acc, acc + 1, acc + 2, gyro, gyro + 1,
                  gyro + 2) == 7)
        show(sclair_push(&state, FIRST_US + (uint32_t)(time * 1e6), acc, gyro, letters), letters);
    show(sclair_flush(&state, letters), letters);
#if SCLAIR_FLUENT
    if (sclair_found_axes(&state)) printf("axes %s\n", sclair_found_axes(&state));
#endif
    return fclose(samples);
}
