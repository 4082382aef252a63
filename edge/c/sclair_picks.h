/* Applies the user's choices: a completion, by a swipe or a tap, or an alternative to a word. */
#ifndef SCLAIR_PICKS_H
#define SCLAIR_PICKS_H

#include "sclair_core.h"

/* Records and returns the completion that an enter swipe would accept once `letter` is shown, or 0
 * for none. With NULL, restores the completion from before any provisional letters. */
uint32_t sclair_picks_offer(sclair_decoder *decoder, const sclair_token *letter);
void sclair_picks_add_completions(sclair_decoder *decoder, sclair_decoded *word);
/* Accepts a completion on enter, or undoes one on delete. Returns whether it did either. */
bool sclair_decoder_swipe(sclair_decoder *decoder, const sclair_token *command);
/* As sclair_core_complete and sclair_core_choose, but they report only final words. Even if they
 * fail, the letters that were previewed count as added. */
bool sclair_decoder_complete(sclair_decoder *decoder, int completion);
bool sclair_decoder_choose(sclair_decoder *decoder, int index, int choice);

#endif
