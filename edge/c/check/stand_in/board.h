// In the shape of Arduino's core and IMU driver, as far as the example uses them. The IMU reads
// rows of seconds, g and degrees a second from standard input.
#pragma once
#include <stdio.h>
#include <stdlib.h>

#define DEG_TO_RAD 0.017453293f

static float row[7];
static unsigned long micros() { return static_cast<unsigned long>(row[0] * 1e6f); }
static void delay(int) { exit(1); }

static struct {
    void begin(int) {}
    void print(const char *text) { fputs(text, stdout); }
    void println(const char *text = "") { puts(text); }
} Serial;

static struct {
    bool begin() { return true; }
    bool accelerationAvailable() {
        for (float &value : row)
            if (scanf("%f", &value) != 1) exit(0);
        return true;
    }
    bool gyroscopeAvailable() { return true; }
    void readAcceleration(float &x, float &y, float &z) { x = row[1], y = row[2], z = row[3]; }
    void readGyroscope(float &x, float &y, float &z) { x = row[4], y = row[5], z = row[6]; }
} IMU;

void setup(), loop();
int main() {
    for (setup();;) loop();
}
