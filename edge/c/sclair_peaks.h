/* Finds the peaks in one CTC head's output, however weak; each peak is a candidate symbol. CTC may
 * spread a symbol or its competitors over neighbouring frames, which are merged. */
#ifndef SCLAIR_PEAKS_H
#define SCLAIR_PEAKS_H

#include "sclair_network.h"

typedef struct {
    float *chances;                                /* of each symbol, summed over the frames */
    float absence, height, since_start, since_end; /* the last two are weighted sums of seconds */
    int frames;
} sclair_peak_finder;

/* presence: the chance of any symbol. The others are seconds before the latest frame. */
typedef struct {
    float presence, since_start, since_end;
} sclair_peak;

/* Returns whether this frame ends a peak. Then `chances` are its symbols' probabilities, until
 * the next call. */
bool sclair_peak_add(sclair_peak_finder *finder, sclair_head head, const int8_t *outputs,
                     sclair_peak *peak);

#endif
