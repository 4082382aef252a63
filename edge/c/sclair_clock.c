#include "sclair_clock.h"

#include <string.h>

#include "sclair_math.h"

/* The resampler counts in millionths of an output sample, so whole microseconds never drift. */
#define WHOLE ((uint32_t)SCLAIR_SECOND_US)
#define WILDEST 1e4f /* m/s^2 or rad/s; no sensor measures this */
#define FURTHEST_US (INT64_MAX / 8)
#define LONGEST_RUN_US                                                                             \
    ((int64_t)200 * 86400 * SCLAIR_SECOND_US) /* keeps indices within 31 bits                      \
                                               */
/* A longer gap ends a run. A bridging model is trained on gaps between the next two limits. */
#define LONGEST_GAP_US 500000
#define SHORTEST_BRIDGED_US 300000
#define LONGEST_BRIDGED_US 1000000

void sclair_clock_plan(sclair_clock *clock, const sclair_config *config, sclair_memory *memory) {
    bool bridges = config->stream.step && config->stream.bridges;
    clock->capacity = config->backlog + 2;
    clock->queue = sclair_take(memory, clock->capacity, sizeof *clock->queue);
    clock->late_us = config->late_us;
    clock->interpolated_us = bridges ? SHORTEST_BRIDGED_US : LONGEST_GAP_US;
    clock->bridged_us = bridges ? LONGEST_BRIDGED_US : LONGEST_GAP_US;
    clock->latest.time_us = SCLAIR_LONG_AGO;
}

static bool follows(const sclair_clock *clock, int64_t before_us, int64_t time_us) {
    return time_us > before_us && time_us - before_us <= clock->bridged_us;
}

void sclair_clock_accept(sclair_clock *clock, const sclair_raw_sample *sample) {
    int64_t time_us = sample->time_us;
    if (time_us > FURTHEST_US || time_us < -FURTHEST_US) return;
    for (int c = 0; c < SCLAIR_CHANNELS; c++)
        if (!(fabsf(sample->values[c]) < WILDEST)) return; /* NaN fails too */
    if (clock->begun && !follows(clock, clock->newest_us, time_us)) {
        if (time_us <= clock->newest_us && clock->newest_us - time_us <= clock->late_us) return;
        /* One garbled stamp must not end a letter, so a jump waits for a sample that follows it. */
        sclair_raw_sample *doubted = &clock->queue[clock->waiting];
        if (!clock->doubting || !follows(clock, doubted->time_us, time_us)) {
            *doubted = *sample;
            clock->doubting = true;
            return;
        }
        clock->waiting++;
    }
    clock->queue[clock->waiting++] = *sample;
    clock->newest_us = time_us;
    clock->begun = true;
    clock->doubting = false;
}

bool sclair_clock_is_full(const sclair_clock *clock) {
    return clock->waiting > clock->capacity - 2;
}

static void reach_next(sclair_clock *clock) {
    clock->latest = clock->queue[0];
    size_t left = (size_t)(--clock->waiting + clock->doubting);
    memmove(clock->queue, clock->queue + 1, left * sizeof *clock->queue);
}

/* Each output is the mean, over its own interval, of the straight lines between samples.
 * Goes on toward `target`, which is `width` from the latest sample, until one is complete. */
static void resample(sclair_clock *clock, const float target[SCLAIR_CHANNELS], uint32_t width) {
    uint32_t piece = WHOLE - clock->filled;
    if (piece > width - clock->used) piece = width - clock->used;
    float middle = ((float)clock->used + (float)piece / 2) / (float)width;
    float share = (float)piece / WHOLE;
    if (!clock->filled) memset(clock->steady, 0, sizeof clock->steady);
    for (int c = 0; c < SCLAIR_CHANNELS; c++) {
        float from = clock->latest.values[c];
        clock->steady[c] += share * (from + middle * (target[c] - from));
    }
    clock->used = (clock->used + piece) % width;
    clock->filled = (clock->filled + piece) % WHOLE;
}

static void begin(sclair_clock *clock) {
    int64_t behind_us = clock->latest.time_us - clock->queue[0].time_us;
    if (clock->latest.time_us == SCLAIR_LONG_AGO) clock->offset_us = -clock->queue[0].time_us;
    if (behind_us >= 0)
        clock->offset_us =
            sclair_earlier(clock->offset_us + behind_us + LONGEST_GAP_US, FURTHEST_US);
    reach_next(clock);
    clock->origin_us = clock->latest.time_us + clock->offset_us;
    /* The first sample is held backward, to fill the first half of output 0. */
    for (int c = 0; c < SCLAIR_CHANNELS; c++) clock->steady[c] = clock->latest.values[c] / 2;
    clock->filled = WHOLE / 2;
    clock->running = true;
}

sclair_clock_news sclair_clock_advance(sclair_clock *clock, bool ending) {
    if (!clock->waiting && !(ending && clock->running)) return SCLAIR_CLOCK_IDLE;
    if (!clock->running) {
        begin(clock);
        return SCLAIR_CLOCK_BEGAN;
    }
    const sclair_raw_sample *next = &clock->queue[0];
    if (!clock->waiting || !follows(clock, clock->latest.time_us, next->time_us) ||
        clock->latest.time_us + clock->offset_us - clock->origin_us > LONGEST_RUN_US) {
        resample(clock, clock->latest.values, WHOLE - clock->filled);
        clock->running = false;
        return SCLAIR_CLOCK_LAST;
    }
    int32_t gap_us = (int32_t)(next->time_us - clock->latest.time_us);
    resample(clock, next->values, (uint32_t)gap_us * SCLAIR_RATE);
    if (!clock->used) reach_next(clock);
    if (clock->filled) return SCLAIR_CLOCK_BUSY;
    return gap_us > clock->interpolated_us ? SCLAIR_CLOCK_LOST : SCLAIR_CLOCK_SAMPLE;
}

int64_t sclair_clock_time(const sclair_clock *clock, int32_t index) {
    return clock->origin_us + (int64_t)(index / SCLAIR_RATE) * SCLAIR_SECOND_US +
           index % SCLAIR_RATE * SCLAIR_SECOND_US / SCLAIR_RATE;
}

int32_t sclair_clock_index(const sclair_clock *clock, int64_t time_us) {
    int64_t millionths = (time_us - clock->origin_us) * SCLAIR_RATE;
    return (int32_t)((millionths + SCLAIR_SECOND_US / 2) / SCLAIR_SECOND_US);
}
