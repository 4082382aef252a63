/* Applies the presence threshold to candidates, and links each shown one to earlier faint ones. */
#ifndef SCLAIR_SHOWING_H
#define SCLAIR_SHOWING_H

#include "sclair_core.h"

typedef struct {
    int64_t start_us, end_us; /* of the last that was shown */
    /* The latest first. Their times are seconds before `faint_us`. */
    struct {
        float middle, end, presence;
    } faint[SCLAIR_MOST_FAINT];
    int64_t faint_us;
    int faint_count;
} sclair_showing;

typedef enum { SHOWING_DROPPED, SHOWING_FAINT, SHOWING_SHOWN } sclair_verdict;

void sclair_showing_begin(sclair_showing *showing);
/* May move the token's start, and sets its `faint`. thresholds: as in sclair_output_weights. */
sclair_verdict sclair_showing_offer(sclair_showing *showing, sclair_token *token,
                                    const float thresholds[3]);
/* Records the token as the last one shown, and forgets the faint candidates before it. */
void sclair_showing_follow(sclair_showing *showing, const sclair_token *token);
/* The summed presence of the faint candidates before a time. */
float sclair_showing_doubt(const sclair_showing *showing, int64_t until_us);

/* The seconds for which two tokens overlap, over the length of the shorter. */
float sclair_overlap(const sclair_token *one, const sclair_token *other);
/* Interpolates linearly from `from` at x = `least` to `to` at x = `most`, and clamps outside. */
float sclair_ramp(float x, float least, float most, float from, float to);

static inline int64_t sclair_middle_us(const sclair_token *token) {
    return token->start_us + (token->end_us - token->start_us) / 2;
}

#endif
