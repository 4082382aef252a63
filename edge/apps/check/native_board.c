/* board.h on this computer, with the mock sensor and a clock of its own. Prints each key report.
 * Usage: native_board SCRIPT AXES LISTEN STALL_MS. It stalls so long once in two seconds. */
#include <stdio.h>
#include <stdlib.h>

#include "board.h"
#include "keyboard.h"
#include "mock_sensor.h"

#define BYTE_US 23
#define REPORT_US 4000

static int64_t now_us, reported_us;
static bool down;

static bool pass(int64_t us) { return mock_advance((double)(now_us += us) / 1e6); }

int64_t board_time_us(void) { return now_us; }
void board_reset_bus(void) { pass(100); }

bool board_write(uint8_t address, uint8_t value) {
    if (!pass(3 * BYTE_US)) return false;
    mock_select(address);
    mock_write(value);
    return true;
}

bool board_read(uint8_t address, uint8_t *values, size_t count) {
    if (!pass(3 * BYTE_US)) return false;
    mock_select(address);
    for (size_t i = 0; i < count; i++) values[i] = (uint8_t)(pass(BYTE_US) ? mock_read() : 0xFF);
    return true;
}

bool board_report(uint8_t key, bool shift) {
    if (now_us < reported_us + REPORT_US) return false;
    reported_us = now_us;
    down = key;
    return printf("report %d %d\n", shift ? 2 : 0, key);
}

int main(int count, char **arguments) {
    mock_script *script = mock_own_script();
    FILE *file = count == 5 ? fopen(arguments[1], "rb") : NULL;
    if (!file || !fread(script, 1, sizeof *script, file) || fclose(file)) return 1;
    if (!keyboard_begin(arguments[2], atoi(arguments[3]))) return 2;
    for (int64_t stall_us = 0; now_us < 1000 * (int64_t)script->row_count; pass(1000)) {
        keyboard_poll();
        if (now_us < stall_us + 2000000 || down) continue;
        stall_us = now_us;
        pass(1000 * atoi(arguments[4]));
    }
    printf("lost %d\n", mock_lost());
    return 0;
}
