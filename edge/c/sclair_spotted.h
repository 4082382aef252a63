/* The letters and gestures that the spotter finds between rests, for a model of cut letters. */
#ifndef SCLAIR_SPOTTED_H
#define SCLAIR_SPOTTED_H

#include "sclair_run.h"

/* After the segmenter has seen a movement end. */
void sclair_spotted_ending(sclair_core *core, const sclair_ending *ending);
/* Reads one token that need wait no longer. over: none need. */
bool sclair_spotted_release(sclair_core *core, bool over);

#endif
