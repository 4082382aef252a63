/* The QMI8658 IMU, read through its FIFO, which holds over two seconds. No call waits for it. */
#ifndef QMI8658_H
#define QMI8658_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t time_us;
    float acc[3], gyro[3]; /* m/s^2 and rad/s */
} qmi8658_sample;

#define QMI8658_BATCH 32 /* take 9 ms at 400 kHz, which is half the time between two samples */
#define QMI8658_FAILED (-1)

/* All zeros at first. */
typedef struct {
    enum { QMI8658_OFF, QMI8658_RESETTING, QMI8658_WAKING, QMI8658_RUNNING } state;
    int waiting;
    int64_t due_us, polled_us, arrived_us, taken_us;
} qmi8658;

/* Call every millisecond when idle. Returns the number of new samples, or QMI8658_FAILED, after
 * which further calls start the chip again. */
int qmi8658_poll(qmi8658 *sensor, qmi8658_sample samples[QMI8658_BATCH]);

#endif
