/* The loops that would be slow in Python. Its callers check the shapes. */
#ifndef SCLAIR_ARRAYS_H
#define SCLAIR_ARRAYS_H

#include "sclair_gate.h"

/* Times are seconds. `first` is that of the first sound sample, and NaN until there is one. */
bool sclair_push_rows(sclair_core *core, double *first, const double *times, const double *acc,
                      const double *gyro, size_t count);
/* tracked: a row from before the samples, and then room for one for each. */
void sclair_track_rows(const float *samples, float *tracked, size_t count, int32_t seen);
void sclair_feature_rows(const float *tracked, float *features, size_t count);
void sclair_lever_rows(const float *tracked, float *levers, size_t count);
/* count: of frames. */
void sclair_gate_rows(const float *tracked, float *inputs, size_t count);

#endif
