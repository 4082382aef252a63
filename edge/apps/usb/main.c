/* board.h on the Waveshare RP2040-Touch-LCD-1.28. The backlight is on while it listens. */
#include <hardware/i2c.h>
#include <pico/stdlib.h>
#include <tusb.h>

#include "board.h"
#include "keyboard.h"

#define SENSOR_ADDRESS 0x6B
#define SDA PICO_DEFAULT_I2C_SDA_PIN
#define SCL PICO_DEFAULT_I2C_SCL_PIN
#define BUS_HZ 400000
#define BUS_TIMEOUT_US 20000

int64_t board_time_us(void) { return (int64_t)time_us_64(); }

void board_reset_bus(void) {
    /* Nine clocks let a chip finish the byte that it was sending. As an input, SCL floats high. */
    gpio_init(SCL);
    gpio_pull_up(SCL);
    gpio_pull_up(SDA);
    for (int edge = 0; edge < 18; edge++) {
        gpio_set_dir(SCL, edge % 2 == 0);
        busy_wait_us(5);
    }
    i2c_init(i2c_default, BUS_HZ);
    gpio_set_function(SDA, GPIO_FUNC_I2C);
    gpio_set_function(SCL, GPIO_FUNC_I2C);
}

static bool send(const uint8_t *bytes, size_t count, bool more) {
    return i2c_write_timeout_us(i2c_default, SENSOR_ADDRESS, bytes, count, more, BUS_TIMEOUT_US) ==
           (int)count;
}

bool board_write(uint8_t address, uint8_t value) {
    return send((uint8_t[]){address, value}, 2, false);
}

bool board_read(uint8_t address, uint8_t *values, size_t count) {
    return send(&address, 1, true) &&
           i2c_read_timeout_us(i2c_default, SENSOR_ADDRESS, values, count, false, BUS_TIMEOUT_US) ==
               (int)count;
}

bool board_report(uint8_t key, bool shift) {
    uint8_t held[6] = {key};
    return tud_hid_ready() &&
           tud_hid_keyboard_report(0, shift ? KEYBOARD_MODIFIER_LEFTSHIFT : 0, held);
}

int main(void) {
    gpio_init(WAVESHARE_LCD_BL_PIN);
    gpio_set_dir(WAVESHARE_LCD_BL_PIN, GPIO_OUT);
    tud_init(0);
    /* A computer that slept or restarted may have another window in front, so we start afresh. */
    for (bool running = false;; sleep_us(1000)) {
        tud_task();
        running = tud_ready() && (running || keyboard_begin(AXES, LISTEN));
        gpio_put(WAVESHARE_LCD_BL_PIN, running && keyboard_poll());
    }
}
