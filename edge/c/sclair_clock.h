/* Resamples input with any rate and time stamps into runs: unbroken sequences at SCLAIR_RATE. */
#ifndef SCLAIR_CLOCK_H
#define SCLAIR_CLOCK_H

#include "sclair_core.h"
#include "sclair_memory.h"

typedef struct {
    int64_t time_us;
    float values[SCLAIR_CHANNELS];
} sclair_raw_sample;

typedef struct {
    /* The samples to be resampled, and after them one whose time jump is not yet confirmed. */
    sclair_raw_sample *queue;
    int capacity, waiting;
    int32_t late_us, interpolated_us, bridged_us;
    bool begun, doubting, running;
    int64_t newest_us;        /* of those that were accepted */
    sclair_raw_sample latest; /* that the resampler has reached */
    int64_t offset_us, origin_us;
    float steady[SCLAIR_CHANNELS];
    uint32_t filled, used; /* millionths of an output: of `steady`, and since `latest` */
} sclair_clock;

typedef enum {
    SCLAIR_CLOCK_IDLE,   /* it needs more samples */
    SCLAIR_CLOCK_BUSY,   /* call again */
    SCLAIR_CLOCK_BEGAN,  /* a run begins at origin_us */
    SCLAIR_CLOCK_SAMPLE, /* the run's next sample is in `steady` */
    SCLAIR_CLOCK_LOST,   /* the run's next sample was lost */
    SCLAIR_CLOCK_LAST    /* as SCLAIR_CLOCK_SAMPLE, and the run is over */
} sclair_clock_news;

void sclair_clock_plan(sclair_clock *clock, const sclair_config *config, sclair_memory *memory);
/* The queue must not be full. */
void sclair_clock_accept(sclair_clock *clock, const sclair_raw_sample *sample);
bool sclair_clock_is_full(const sclair_clock *clock);
/* Does one step of resampling. ending: no more samples are to come for this run. */
sclair_clock_news sclair_clock_advance(sclair_clock *clock, bool ending);

/* The time of the run's sample `index`, and the index nearest to a time. */
int64_t sclair_clock_time(const sclair_clock *clock, int32_t index);
int32_t sclair_clock_index(const sclair_clock *clock, int64_t time_us);

#endif
