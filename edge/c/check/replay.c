/* Pushes samples.bin through the library, and reports a line for each event.
 * The models are whoever runs this: after a "model" or "step" line and the input's bytes, it sends
 * a success byte and the outputs. The file starts with 30 bytes for the axes, empty for those of
 * the bundle, and a byte each for commands and digits.
 */
#include <stdio.h>
#include <stdlib.h>

#include "meter.h"
#include "sclair_internal.h"

typedef unsigned long number;

static sclair_state state;
static uint32_t spent;

static bool answered(const int8_t *input, size_t given, void *outputs, size_t taken) {
    fwrite(input, given, 1, stdout);
    fflush(stdout);
    int succeeded = getchar();
    if (succeeded == EOF || fread(outputs, taken, 1, stdin) != 1) exit(1);
    return succeeded;
}

#if SCLAIR_SPOTS
static sclair_stretch shown;

/* The linker sends the library's calls through here, to learn which stretch the model is shown. */
void __real_sclair_features(sclair_state *of, sclair_stretch stretch);
void __wrap_sclair_features(sclair_state *of, sclair_stretch stretch) {
    shown = stretch;
    __real_sclair_features(of, stretch);
}

static bool ask(void *context, const int8_t *input, sclair_outputs *outputs) {
    spent += meter_stop();
    printf("model %lu %lu\n", (number)sclair_stream_time(&state.stream, shown.end),
           (number)(shown.end - shown.start));
    bool succeeded = context && answered(input, SCLAIR_INPUT_SIZE, outputs, sizeof *outputs);
    meter_start();
    return succeeded;
}
#endif

#if SCLAIR_FLUENT
static bool step(void *context, const int8_t *input, sclair_step_outputs *outputs) {
    spent += meter_stop();
    puts("step");
    bool succeeded =
        context && answered(input, SCLAIR_STEP_INPUT_SIZE, outputs, sizeof *outputs - 1);
    meter_start();
    return succeeded;
}
#endif

static void print_hex(const char *text) {
    while (*text) printf("%02x", (unsigned char)*text++);
    putchar('\n');
}

static void report(int count, const sclair_letter *letters) {
    printf("%s %lu\n", count == SCLAIR_MODEL_FAILED ? "failed" : "spent", (number)spent);
    for (int i = 0; i < count; i++) {
        printf("letter %lu %lu %lu ", (number)letters[i].start_us, (number)letters[i].end_us,
               (number)(letters[i].confidence * 1e6f));
        print_hex(letters[i].label);
    }
#if SCLAIR_FLUENT
    for (sclair_word word; sclair_next_word(&state, &word); print_hex(word.text)) printf("word ");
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
    sclair_set_stream_model(step, &head);
#endif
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
#if SCLAIR_FLUENT
    if (sclair_found_axes(&state)) printf("found %s\n", sclair_found_axes(&state));
#endif
    printf("memory %lu %lu\n", (number)sizeof state, (number)meter_deepest_stack());
    return fclose(samples);
}
