/* A QMI8658 as its datasheet describes it. The native board and the emulator share it. */
#ifndef MOCK_SENSOR_H
#define MOCK_SENSOR_H

#include <stdbool.h>
#include <stdint.h>

#define MOCK_MOST_ROWS 300000

/* As the tests write it. Between two times it answers nothing, and loses its settings. */
typedef struct {
    double rate_hz, silent_from_s, silent_until_s, row_count;
    float rows[MOCK_MOST_ROWS][6]; /* m/s^2 and rad/s, a millisecond apart */
} mock_script;

mock_script *mock_own_script(void);
/* Lets time pass. Returns whether the chip answers. */
bool mock_advance(double seconds);
/* A burst: its first address, and then its bytes. */
void mock_select(int address);
void mock_write(int value);
int mock_read(void);
/* Samples that a full FIFO or a read of it has discarded. */
int mock_lost(void);

#endif
