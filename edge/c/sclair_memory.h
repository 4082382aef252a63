/* Hands out the host's memory. Without any, it only counts, so one function does both jobs. */
#ifndef SCLAIR_MEMORY_H
#define SCLAIR_MEMORY_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    size_t used;
} sclair_memory;

static inline void *sclair_take(sclair_memory *memory, int count, size_t each) {
    size_t at = memory->used;
    memory->used += ((size_t)count * each + 7) / 8 * 8;
    return memory->bytes && count ? memory->bytes + at : NULL;
}

#endif
