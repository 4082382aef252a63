/* Runs a bundle's generated network on each input in inputs.bin. Writes the instructions that
 * each run took, in 32 bits, and its outputs to outputs.bin. */
#include <stddef.h>
#include <stdio.h>

#include "meter.h"
#include "sclair_micro.h"

int main(void) {
    static int8_t input[SCLAIR_INPUT_SIZE];
    static sclair_outputs outputs;
    FILE *given = fopen("inputs.bin", "rb"), *written = fopen("outputs.bin", "wb");
    if (!given || !written) return 1;
    meter_begin();
    while (fread(input, sizeof input, 1, given)) {
        meter_start();
        sclair_micro_invoke(NULL, input, &outputs);
        uint32_t instructions = meter_stop();
        fwrite(&instructions, sizeof instructions, 1, written);
        fwrite(&outputs, offsetof(sclair_outputs, letter_logit), 1, written);
    }
    return fclose(given) || fclose(written);
}
