/* Scores and reports the letters and gestures that the spotter finds between rests. */
#ifndef SCLAIR_SPOTTED_H
#define SCLAIR_SPOTTED_H

#include "sclair_run.h"

/* After the segmenter has seen a movement end. */
void sclair_spotted_ending(sclair_core *core, const sclair_ending *ending);
/* Processes one token whose wait is over; false if there is none. over: end all waits. */
bool sclair_spotted_release(sclair_core *core, bool over);

#endif
