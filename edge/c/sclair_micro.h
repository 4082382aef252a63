/* The model on TFLite Micro, as the callback that sclair_init takes. */
#ifndef SCLAIR_MICRO_H
#define SCLAIR_MICRO_H

#include "sclair.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Call once. Returns the bytes of the arena in use, or 0 if SCLAIR_ARENA_BYTES is too small.
 * With a profile that counts the stream model's SCLAIR_STREAM_ARENA_BYTES too. */
uint32_t sclair_micro_begin(void);
bool sclair_micro_invoke(void *unused, const int8_t *input, sclair_outputs *outputs);

#ifdef __cplusplus
}
#endif
#endif
