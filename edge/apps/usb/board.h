/* All that the keyboard needs of a board. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

int64_t board_time_us(void);
/* Sets up the sensor's bus, and frees it if a chip is holding it. */
void board_reset_bus(void);
/* Both are false if the sensor does not answer in time. */
bool board_write(uint8_t address, uint8_t value);
bool board_read(uint8_t address, uint8_t *values, size_t count);
/* One key of a US keyboard, or 0 for none. False if the computer has yet to fetch the last. */
bool board_report(uint8_t key, bool shift);

#endif
