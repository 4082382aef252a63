/* The model on TFLite Micro, as the callback that sclair_init takes. After `--engine c`,
 * sclair_model.c has these functions in plain C, and needs no arena. */
#ifndef SCLAIR_MICRO_H
#define SCLAIR_MICRO_H

#include "sclair.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Call once. Returns 0 if an arena is too small, and else the bytes that stay in use. Those are not
 * enough for SCLAIR_ARENA_BYTES, since TFLite Micro needs more while it starts. */
uint32_t sclair_micro_begin(void);
/* For development, in its place: also finds the least SCLAIR_ARENA_BYTES with which the model
 * starts on this board, and with a profile the least SCLAIR_STREAM_ARENA_BYTES. TFLite Micro logs
 * one failed allocation for each. */
bool sclair_micro_least_arenas(uint32_t bytes[2]);
bool sclair_micro_invoke(void *unused, const int8_t *input, sclair_outputs *outputs);

#ifdef __cplusplus
}
#endif
#endif
