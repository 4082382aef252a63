/* Runs the model on TFLite Micro; pass sclair_micro_invoke to sclair_init. In a bundle exported
 * with `--engine c`, sclair_model.c defines these functions in plain C and needs no arena. */
#ifndef SCLAIR_MICRO_H
#define SCLAIR_MICRO_H

#include "sclair.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Call once. Returns 0 if an arena is too small, or else the bytes that stay in use.
 * SCLAIR_ARENA_BYTES must be larger than that, since TFLite Micro needs more while it starts. */
uint32_t sclair_micro_begin(void);
/* Replaces sclair_micro_begin during development. It also finds the smallest SCLAIR_ARENA_BYTES
 * with which the model starts on this board, and with a profile the smallest
 * SCLAIR_STREAM_ARENA_BYTES. TFLite Micro logs one failed allocation for each. */
bool sclair_micro_least_arenas(uint32_t bytes[2]);
bool sclair_micro_invoke(void *unused, const int8_t *input, sclair_outputs *outputs);

#ifdef __cplusplus
}
#endif
#endif
