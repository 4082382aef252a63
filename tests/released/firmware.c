/* Firmware written against release 3162f59. It reads rows of time, acc and gyro, and prints labels.
 * In place of a network, its callback takes every movement for the second label. */
#include <stdio.h>
#include <string.h>

#include "sclair_micro.h"

/* These two need TFLite Micro to link, so only their declarations are checked. */
typedef char micro_begin[sizeof(sclair_micro_begin() + 1u)];
typedef char micro_invoke[sizeof((sclair_invoke){sclair_micro_invoke})];
typedef char sizes[SCLAIR_ARENA_BYTES + SCLAIR_INPUT_SIZE + SCLAIR_MODEL_LABELS + SCLAIR_REJECTS];

static sclair_state state;

static bool second_label(void *context, const int8_t *input, sclair_outputs *outputs) {
    (void)context, (void)input;
    memset(outputs->probabilities, -128, SCLAIR_MODEL_LABELS);
    memset(outputs->embedding, 1, SCLAIR_EMBEDDING_SIZE);
    outputs->probabilities[1] = outputs->letter_logit = 127;
    return true;
}

static bool shown(int count, const sclair_letter *letters) {
    for (const sclair_letter *at = letters; at < letters + count; at++) {
        if (at->label != sclair_labels[at->index]) return false;
        if (at->confidence <= 0 || at->start_us >= at->end_us) return false;
        puts(at->label);
    }
    return count != SCLAIR_MODEL_FAILED;
}

int main(void) {
    sclair_letter letters[SCLAIR_MOST_LETTERS];
    float time, acc[3], gyro[3];
    if (!sclair_init(&state, SCLAIR_AXES, second_label, NULL)) return 1;
    while (scanf("%f%f%f%f%f%f%f", &time, acc, acc + 1, acc + 2, gyro, gyro + 1, gyro + 2) == 7) {
        int count = sclair_push(&state, (uint32_t)(time * 1e6), acc, gyro, letters);
        if (!shown(count, letters)) return 2;
    }
    return shown(sclair_flush(&state, letters), letters) ? 0 : 3;
}
