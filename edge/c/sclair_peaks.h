/* From one head's frames to the places where it sees a symbol, surely or faintly.
 * CTC may spread one symbol, or its rivals, over neighbouring frames; these make one peak. */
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
