#include "mock_sensor.h"

#define FIFO_BYTES 1536

static mock_script script;
static struct {
    uint8_t registers[128], fifo[FIFO_BYTES];
    int first, filled;
    double ready_s;
} chip;
static int selected, lost;
static double now_s, next_s;

mock_script *mock_own_script(void) { return &script; }
int mock_lost(void) { return lost; }

static void reset(void) {
    for (int i = 0; i < 128; i++) chip.registers[i] = 0;
    chip.registers[0x00] = 0x05, chip.registers[0x02] = 0x20;
    chip.first = chip.filled = 0;
    chip.ready_s = now_s + 0.015;
}

static int pop(void) {
    int byte = chip.fifo[chip.first];
    if (chip.filled) chip.first = (chip.first + 1) % FIFO_BYTES, chip.filled--;
    return byte;
}

static void measure(const float values[6]) {
    const uint8_t *registers = chip.registers;
    bool same_rates = (registers[0x03] & 15) == 7 && (registers[0x04] & 15) == 7;
    if ((registers[0x08] & 0x83) != 3 || !same_rates || !(registers[0x14] & 3)) return;
    bool reading = registers[0x14] & 0x80;
    bool full = chip.filled == 12 * (16 << (registers[0x14] >> 2 & 3));
    lost += reading || full;
    if (reading) return;
    for (int i = 0; full && i < 12; i++) pop();
    for (int i = 0; i < 6; i++) {
        float range = i < 3 ? 9.80665f * (float)(2 << (registers[0x03] >> 4 & 7))
                            : 0.01745329f * (float)(16 << (registers[0x04] >> 4 & 7));
        float steps = 32768 * values[i] / range;
        int value = steps > 32767 ? 32767 : steps < -32768 ? -32768 : (int)steps;
        int big_endian = registers[0x02] >> 5 & 1;
        for (int byte = 0; byte < 2; byte++)
            chip.fifo[(chip.first + chip.filled++) % FIFO_BYTES] =
                (uint8_t)((unsigned)value >> 8 * (byte ^ big_endian));
    }
}

bool mock_advance(double seconds) {
    now_s = seconds;
    if (chip.ready_s == 0 || (now_s >= script.silent_from_s && now_s < script.silent_until_s))
        reset();
    for (; next_s <= now_s; next_s += 1 / script.rate_hz) {
        double row = 1000 * next_s;
        measure(script.rows[(int)(row < script.row_count ? row : script.row_count - 1)]);
    }
    return now_s >= chip.ready_s;
}

void mock_select(int address) { selected = address & 127; }

static void step(void) {
    if (chip.registers[0x02] & 0x40 && selected != 0x17) selected = (selected + 1) & 127;
}

void mock_write(int value) {
    uint8_t *registers = chip.registers;
    registers[selected] = (uint8_t)value;
    if (selected == 0x60 && value == 0xB0) reset();
    if (selected == 0x0A) {
        if (value == 0x04) chip.filled = 0;
        if (value == 0x05) registers[0x14] |= 0x80;
        registers[0x2D] = value ? registers[0x09] & 0x80 : 0;
    }
    step();
}

int mock_read(void) {
    int words = chip.filled / 2, value = chip.registers[selected];
    if (selected == 0x15) value = words & 255;
    if (selected == 0x16) value = words >> 8 | (words ? 0x10 : 0);
    if (selected == 0x17 && chip.registers[0x14] & 0x80) value = pop();
    step();
    return value;
}
