/* What the user picks: a completion by a swipe or a tap, or another reading of a word. */
#ifndef SCLAIR_PICKS_H
#define SCLAIR_PICKS_H

#include "sclair_core.h"

/* Notes what a swipe would take once `letter` is shown, and returns that word, or 0.
 * With NULL, that is again what it was before any preview. */
uint32_t sclair_picks_offer(sclair_decoder *decoder, const sclair_token *letter);
void sclair_picks_add_completions(sclair_decoder *decoder, sclair_decoded *word);
/* Whether the command took a completion or took one back. If so, that has been done. */
bool sclair_decoder_swipe(sclair_decoder *decoder, const sclair_token *command);
/* As sclair_core_complete and sclair_core_choose, but they report only final words. Even if they
 * fail, the letters that were previewed count as added. */
bool sclair_decoder_complete(sclair_decoder *decoder, int completion);
bool sclair_decoder_choose(sclair_decoder *decoder, int index, int choice);

#endif
