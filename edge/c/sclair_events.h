/* Turns scored tokens into events. It decides which are shown, applies commands, matches revisions
 * to first readings, detects rests, and feeds the decoder. */
#ifndef SCLAIR_EVENTS_H
#define SCLAIR_EVENTS_H

#include "sclair_frames.h"
#include "sclair_memory.h"
#include "sclair_showing.h"

#define MOST_UNREVISED 4

typedef struct {
    const sclair_config *config;
    void *context;
    sclair_decoder *decoder;
    sclair_showing *showing; /* for the first output, and any later one */
    sclair_token *unrevised; /* first readings, the oldest first */
    float *their_probabilities;
    int64_t active_us, commanded_us; /* the ends of the latest token and command */
    int64_t rested_us;               /* since the decoder's latest letter */
    float turning_rate;              /* of recent letters, in milliradians a frame */
    uint32_t number;
    uint8_t unrevised_count;
    enum { REST_AWAITED, REST_REPORTED, PAUSE_REPORTED } rest;
    sclair_modes modes;
} sclair_events;

void sclair_events_plan(sclair_events *events, const sclair_config *config, void *context,
                        sclair_memory *memory, void *scratch);
/* A letter, digit or gesture. thresholds: for its presence, or NULL to show it whatever that is. */
void sclair_events_offer(sclair_events *events, sclair_token *token, const float *thresholds);
/* Whether a command of the stream model passes its threshold. sclair_events_show then obeys it. */
bool sclair_events_believe(const sclair_events *events, const sclair_token *command);
void sclair_events_show(sclair_events *events, sclair_token *token);
/* After each frame, which ends at `now_us`. */
void sclair_events_wait(sclair_events *events, const sclair_framer *framer, int64_t now_us);
/* Makes the first readings final with no revision, since a tap picks from what is on screen. */
void sclair_events_keep(sclair_events *events);
/* After any change to the letters or words. */
void sclair_events_compose(sclair_events *events);
/* A run is over, so nothing more will be revised. finish: the words are over too. */
void sclair_events_end(sclair_events *events, bool finish);

#endif
