/* The incremental word decoder, which decides when words become final.
 * sclair_core.h declares most of it. These functions are for a core that embeds a decoder. */
#ifndef SCLAIR_DECODER_H
#define SCLAIR_DECODER_H

#include "sclair_core.h"
#include "sclair_memory.h"

/* Memory that it needs only during a call, so that the network can use it in between. */
size_t sclair_decoder_scratch_bytes(const sclair_decoder_config *config);
/* Returns NULL if `memory` only counts. previews: with room for sclair_decoder_preview. */
sclair_decoder *sclair_decoder_plan(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, sclair_memory *memory, void *scratch,
                                    bool previews);
/* Makes all words final, because something other than a word follows. */
void sclair_decoder_interrupt(sclair_decoder *decoder);
/* Handles a command that did not accept or undo a completion. It drops the letters centred after
 * the command's start if it can, makes the words final, and updates the n-gram context. */
void sclair_decoder_obey(sclair_decoder *decoder, const sclair_token *command);

#endif
