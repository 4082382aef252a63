/* Finds letters, digits and commands with the stream model: gate, network, peaks and scoring. */
#ifndef SCLAIR_STREAMED_H
#define SCLAIR_STREAMED_H

#include "sclair_run.h"

/* After each frame. */
void sclair_streamed_frame(sclair_core *core);
/* Scores a token that need not wait for a gesture, and reports it. */
void sclair_streamed_read(sclair_core *core, sclair_token *token);

#endif
