/* Brings a computer's text in line with ours, a key at a time. It erases only what it typed. */
#ifndef KEYS_H
#define KEYS_H

#include "sclair_typist.h"

#define KEYS_KEPT 1024

/* All zeros at first. The counts are of characters since then. */
typedef struct {
    char wanted[KEYS_KEPT]; /* a ring */
    uint32_t length, committed;
    uint32_t typed, agreed; /* what the computer has, and how much of that is still wanted */
    bool down;
} keys;

/* `offer` is shown after the text until the next edit; NULL for none. */
void keys_edit(keys *own, const sclair_edit *edit, const char *offer);
/* Presses or releases the next key, if the computer is ready. */
void keys_send(keys *own);

#endif
