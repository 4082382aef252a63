/* Pushes samples.bin through the library, and reports a line for each event.
 * The models are whoever runs this: after a "model" or "step" line and the input's bytes, it sends
 * a success byte and the outputs. A generated one runs here, after "ran". The file starts with 30
 * bytes for the axes, empty for those of the bundle, and a byte each for commands and digits.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "meter.h"
#include "sclair.h"
#include "sclair_math.h"
#include "sclair_micro.h"

typedef unsigned long number;

static sclair_state state;
static uint32_t spent;

#if !SCLAIR_GENERATED
static bool answered(const int8_t *input, size_t given, void *outputs, size_t taken) {
    fwrite(input, given, 1, stdout);
    fflush(stdout);
    int succeeded = getchar();
    if (succeeded == EOF || fread(outputs, taken, 1, stdin) != 1) exit(1);
    return succeeded;
}
#endif

#if SCLAIR_SPOTS
static bool ask(void *context, const int8_t *input, sclair_outputs *outputs) {
    spent += meter_stop();
    puts("model");
    bool succeeded = context && answered(input, SCLAIR_INPUT_SIZE, outputs, sizeof *outputs);
    meter_start();
    return succeeded;
}
#endif

#if SCLAIR_FLUENT
static bool step(void *context, const int8_t *input, sclair_step_outputs *outputs) {
    spent += meter_stop();
#if SCLAIR_GENERATED
    puts("ran");
    meter_start();
    return sclair_micro_invoke(context, input, outputs);
#else
    puts("step");
    bool succeeded =
        context && answered(input, SCLAIR_STEP_INPUT_SIZE, outputs, sizeof *outputs - 1);
    meter_start();
    return succeeded;
#endif
}
#endif

static void print_hex(const char *text) {
    while (*text) printf("%02x", (unsigned char)*text++);
    putchar('\n');
}

static SCLAIR_NOT_INLINE void print_event(const char *kind, int64_t start_us, int64_t end_us,
                                          float confidence, const char *text) {
    uint32_t bits;
    memcpy(&bits, &confidence, sizeof bits);
    printf("%s %lu %lu %lu -", kind, (number)(uint32_t)start_us, (number)(uint32_t)end_us,
           (number)bits);
    print_hex(text);
}

static void hear(void *context, const sclair_event *event) {
    const sclair_token *token = event->token;
    const sclair_decoded *word = event->word;
    spent += meter_stop();
    if (event->kind == SCLAIR_EVENT_WORD)
        print_event("final", 0, 0, word->choices->confidence, word->choices->text);
    if (token && event->kind != SCLAIR_EVENT_FAINT)
        print_event(event->kind == SCLAIR_EVENT_REVISION ? "revision" : "token", token->start_us,
                    token->end_us, token->confidence,
                    token->label < 0     ? ""
                    : token->command < 0 ? token->labels[token->label]
                                         : "!");
    (void)context;
    meter_start();
}

static void report(int count, const sclair_letter *letters) {
    printf("%s %lu\n", count == SCLAIR_MODEL_FAILED ? "failed" : "spent", (number)spent);
    for (const sclair_letter *at = letters; at < letters + (count > 0 ? count : 0); at++)
        print_event("letter", at->start_us, at->end_us, at->confidence, at->label);
#if SCLAIR_FLUENT
    for (sclair_word word; sclair_next_word(&state, &word);)
        print_event("word", 0, 0, 0, word.text);
#endif
    spent = 0;
}

int main(void) {
    struct {
        uint32_t time_us;
        float acc[3], gyro[3];
    } sample;
    static struct {
        char axes[30];
        bool commands, digits;
    } head;
    sclair_letter letters[SCLAIR_MOST_LETTERS];
    FILE *samples = fopen("samples.bin", "rb");
    if (!samples || fread(&head, sizeof head, 1, samples) != 1) return 1;
    setvbuf(stdout, NULL, _IOFBF, 4096);
#if SCLAIR_SPOTS
    sclair_invoke invoke = ask;
#else
    sclair_invoke invoke = step;
#endif
    if (!sclair_init(&state, *head.axes ? head.axes : SCLAIR_AXES, invoke, &head)) puts("refused");
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    sclair_use_stream_model(&state, step, &head);
#endif
    sclair_set_listener(&state, hear, NULL);
#if SCLAIR_FLUENT
    sclair_listen(&state, head.commands, head.digits);
#endif
    meter_begin();
    for (bool more = true; more;) {
        more = fread(&sample, sizeof sample, 1, samples) == 1;
        meter_start();
        int count = more ? sclair_push(&state, sample.time_us, sample.acc, sample.gyro, letters)
                         : sclair_flush(&state, letters);
        spent += meter_stop();
        report(count, letters);
    }
    if (sclair_found_axes(&state)) printf("found %s\n", sclair_found_axes(&state));
    printf("memory %lu %lu\n", (number)sizeof state, (number)meter_deepest_stack());
    return fclose(samples);
}
