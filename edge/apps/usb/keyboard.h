/* The USB keyboard, on any board.h: sensor -> core -> typist -> keys. */
#ifndef KEYBOARD_H
#define KEYBOARD_H

#include <stdbool.h>

/* Starts afresh, having typed nothing. `axes` are found from the writing if they are empty.
 * False if they are misspelt, or the model needs more memory. */
bool keyboard_begin(const char *axes, bool listening);
/* Call about every millisecond. Returns whether it is listening. */
bool keyboard_poll(void);

#endif
