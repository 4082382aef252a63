#include "sclair_showing.h"

#include "sclair_math.h"
#include "sclair_tuning.h"

void sclair_showing_begin(sclair_showing *showing) {
    showing->start_us = showing->end_us = SCLAIR_LONG_AGO;
    showing->faint_count = 0;
}

float sclair_ramp(float x, float least, float most, float from, float to) {
    float share = (x - least) / sclair_max(most - least, SCLAIR_TINY);
    return from + (to - from) * sclair_min(sclair_max(share, 0), 1);
}

float sclair_overlap(const sclair_token *one, const sclair_token *other) {
    int64_t shorter_us =
        sclair_earlier(one->end_us - one->start_us, other->end_us - other->start_us);
    return sclair_seconds(sclair_later(one->start_us, other->start_us),
                          sclair_earlier(one->end_us, other->end_us)) /
           sclair_max(sclair_seconds(0, shorter_us), SCLAIR_TINY);
}

static void keep_faint(sclair_showing *showing, const sclair_token *token) {
    float later = sclair_seconds(showing->faint_us, token->end_us);
    showing->faint_count = sclair_least(showing->faint_count + 1, SCLAIR_MOST_FAINT);
    for (int i = showing->faint_count - 1; i > 0; i--) {
        showing->faint[i] = showing->faint[i - 1];
        showing->faint[i].middle += later;
        showing->faint[i].end += later;
    }
    showing->faint_us = token->end_us;
    showing->faint[0].middle = sclair_seconds(token->start_us, token->end_us) / 2;
    showing->faint[0].end = 0;
    showing->faint[0].presence = token->presence;
}

sclair_verdict sclair_showing_offer(sclair_showing *showing, sclair_token *token,
                                    const float thresholds[3]) {
    float last = sclair_seconds(showing->start_us, showing->end_us);
    float shorter = sclair_min(last, sclair_seconds(token->start_us, token->end_us));
    if (sclair_seconds(showing->end_us, token->end_us) < (1 - SAME_MOVEMENT) * shorter)
        return SHOWING_DROPPED;
    float gap = sclair_seconds(showing->end_us, token->start_us);
    /* Trim a small overlap. A larger one means that the last token was part of this one. */
    if (-SAME_MOVEMENT * last < gap && gap < 0) token->start_us = showing->end_us;
    if (token->presence <
        sclair_ramp(gap, GAP_UNIT_SECONDS, thresholds[2], thresholds[0], thresholds[1])) {
        if (token->presence < FAINTEST) return SHOWING_DROPPED;
        keep_faint(showing, token);
        return SHOWING_FAINT;
    }
    float since = sclair_seconds(showing->faint_us, token->start_us);
    for (int i = 0; i < showing->faint_count; i++) {
        bool near = gap < AMID_SECONDS || since + showing->faint[i].end < AMID_SECONDS;
        if (near && since + showing->faint[i].middle > 0) token->faint |= (uint8_t)(1 << i);
    }
    sclair_showing_follow(showing, token);
    return SHOWING_SHOWN;
}

void sclair_showing_follow(sclair_showing *showing, const sclair_token *token) {
    showing->start_us = token->start_us;
    showing->end_us = token->end_us;
    showing->faint_count = 0;
}

float sclair_showing_doubt(const sclair_showing *showing, int64_t until_us) {
    float doubt = 0, since = sclair_seconds(showing->faint_us, until_us);
    for (int i = 0; i < showing->faint_count; i++)
        if (since + showing->faint[i].middle > 0) doubt += showing->faint[i].presence;
    return doubt;
}
