/* A bump allocator over the host's memory. With NULL memory it only counts bytes, so each `_plan`
 * function serves both to measure and to allocate. */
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
