/* Words as their letters arrive: which are final, and which may yet change.
 * sclair_core.h declares most of it. These are for a core that has the decoder in its memory. */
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
/* Finishes, for something else than a word follows. */
void sclair_decoder_interrupt(sclair_decoder *decoder);
/* For a command that was no swipe. Finishes, without the letters whose middle lies after the
 * command's start if it still can, and leaves the context as the command leaves the text. */
void sclair_decoder_obey(sclair_decoder *decoder, const sclair_token *command);

#endif
