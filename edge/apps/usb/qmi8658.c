/* Registers and times are those of QST's datasheet 13-52-25, revision A. */
#include "qmi8658.h"

#include "board.h"

enum {
    WHO_AM_I = 0x00,
    CTRL1 = 0x02,
    CTRL2 = 0x03,
    CTRL3 = 0x04,
    CTRL7 = 0x08,
    CTRL8 = 0x09,
    CTRL9 = 0x0A,
    FIFO_CTRL = 0x14,
    FIFO_SMPL_CNT = 0x15,
    FIFO_DATA = 0x17,
    STATUSINT = 0x2D,
    RESET = 0x60
};
enum { ACKNOWLEDGE = 0x00, RESET_FIFO = 0x04, REQUEST_FIFO = 0x05, COMMAND_DONE = 0x80 };
enum { IDENTITY = 0x05, SOFT_RESET = 0xB0, STREAM_OF_128 = 0x0E, FIFO_SAMPLES = 128 };

#define SAMPLE_BYTES 12
#define ACC_STEP (9.80665f / 4096)
#define GYRO_STEP (3.14159265f / 180 / 32)
#define RESET_US 20000
#define WAKE_US 250000    /* for the gyroscope and its filter */
#define COMMAND_US 5000   /* after which a command has failed */
#define SILENCE_US 500000 /* with no new sample, after which the chip has failed */
#define RETRY_US 250000
#define FRESH_US 3000 /* a sample that came since a poll so recent has only just come */
#define REST_US 29000 /* after a read, until shortly before the second sample from then */

static bool command(uint8_t code) {
    uint8_t status = 0;
    int64_t until_us = board_time_us() + COMMAND_US;
    if (!board_write(CTRL9, code)) return false;
    while (!(status & COMMAND_DONE))
        if (board_time_us() > until_us || !board_read(STATUSINT, &status, 1)) return false;
    return board_write(CTRL9, ACKNOWLEDGE);
}

static bool configure(void) {
    static const uint8_t settings[][2] = {
        {CTRL1, 0x40}, /* addresses count up in a burst, and values are little-endian */
        {CTRL2, 0x27}, /* 8 g at 56 Hz */
        {CTRL3, 0x67}, /* 1024 degrees a second at 56 Hz */
        {CTRL8, 0x80}, /* STATUSINT tells when a command is done */
        {FIFO_CTRL, STREAM_OF_128},
        {CTRL7, 0x03}, /* both sensors on */
    };
    uint8_t identity = 0;
    if (!board_read(WHO_AM_I, &identity, 1) || identity != IDENTITY) return false;
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        if (!board_write(settings[i][0], settings[i][1])) return false;
    return true;
}

/* The chip's rate varies by several percent, so the samples share the time since the last read. */
static int take(qmi8658 *sensor, qmi8658_sample *samples) {
    static uint8_t bytes[QMI8658_BATCH * SAMPLE_BYTES];
    int count = sensor->waiting < QMI8658_BATCH ? sensor->waiting : QMI8658_BATCH;
    if (!command(REQUEST_FIFO) || !board_read(FIFO_DATA, bytes, (size_t)count * SAMPLE_BYTES) ||
        !board_write(FIFO_CTRL, STREAM_OF_128))
        return QMI8658_FAILED;
    int32_t period_us = (int32_t)(sensor->arrived_us - sensor->taken_us) / sensor->waiting;
    for (int i = 0; i < count; i++) {
        samples[i].time_us = sensor->taken_us += period_us;
        for (int at = 0; at < 6; at++) {
            const uint8_t *own = bytes + i * SAMPLE_BYTES + 2 * at;
            float value = (float)(own[0] + 256 * (own[1] & 0x7F) - 256 * (own[1] & 0x80));
            if (at < 3) samples[i].acc[at] = value * ACC_STEP;
            if (at >= 3) samples[i].gyro[at - 3] = value * GYRO_STEP;
        }
    }
    sensor->waiting -= count;
    sensor->due_us = sensor->arrived_us + REST_US;
    sensor->polled_us = 0;
    return count;
}

/* The chip discards a sample that comes while its FIFO is being read. So we read just after one. */
static int run(qmi8658 *sensor, int64_t now_us, qmi8658_sample *samples) {
    uint8_t words[2];
    if (!board_read(FIFO_SMPL_CNT, words, 2)) return QMI8658_FAILED;
    int waiting = 2 * (words[0] + 256 * (words[1] & 3)) / SAMPLE_BYTES;
    bool arrived = waiting > sensor->waiting, fresh = now_us - sensor->polled_us <= FRESH_US;
    sensor->waiting = waiting;
    sensor->polled_us = now_us;
    if (arrived) sensor->arrived_us = now_us;
    if (waiting >= FIFO_SAMPLES || now_us - sensor->arrived_us > SILENCE_US) return QMI8658_FAILED;
    return arrived && fresh ? take(sensor, samples) : 0;
}

static int advance(qmi8658 *sensor, int64_t now_us, qmi8658_sample *samples) {
    switch (sensor->state) {
    case QMI8658_OFF:
        board_reset_bus();
        *sensor = (qmi8658){.state = QMI8658_RESETTING, .due_us = now_us + RESET_US};
        board_write(RESET, SOFT_RESET); /* the chip may reset before it acknowledges */
        return 0;
    case QMI8658_RESETTING:
        *sensor = (qmi8658){.state = QMI8658_WAKING, .due_us = now_us + WAKE_US};
        return configure() ? 0 : QMI8658_FAILED;
    case QMI8658_WAKING:
        *sensor = (qmi8658){.state = QMI8658_RUNNING, .arrived_us = now_us, .taken_us = now_us};
        return command(RESET_FIFO) ? 0 : QMI8658_FAILED;
    default: return run(sensor, now_us, samples);
    }
}

int qmi8658_poll(qmi8658 *sensor, qmi8658_sample samples[QMI8658_BATCH]) {
    int64_t now_us = board_time_us();
    int count = now_us < sensor->due_us ? 0 : advance(sensor, now_us, samples);
    if (count == QMI8658_FAILED) *sensor = (qmi8658){.due_us = now_us + RETRY_US};
    return count;
}
