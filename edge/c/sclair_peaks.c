/* From the stream model's frames to the places where it sees a letter: stream/peaks.py. */
#include "sclair_fluent.h"

#if SCLAIR_FLUENT

/* Where each head's logits begin. The last of each is the blank's. */
static const int firsts[SCLAIR_HEADS + 1] = {SCLAIR_STEP_LOGITS, SCLAIR_STEP_DIGITS,
                                             SCLAIR_STEP_COMMANDS, SCLAIR_STEP_BOUNDS};

/* Returns their sum, or 0 for a frame that is surely blank. */
static float chances_of(const int8_t *logits, int count, float *chances) {
    int most = INT8_MIN, blank = logits[count];
    for (int i = 0; i < count; i++) most = logits[i] > most ? logits[i] : most;
    if ((float)(blank - most) * SCLAIR_NETWORK_LOGIT_STEP > SCLAIR_PEAKS_SURELY_BLANK) return 0;
    float total = 0;
    for (int i = 0; i < count; i++)
        total += chances[i] = expf((float)(logits[i] - blank) * SCLAIR_NETWORK_LOGIT_STEP);
    for (int i = 0; i < count; i++) chances[i] /= total + 1;
    return total / (total + 1);
}

static float seconds_ago(int8_t bound) {
    return (float)(bound - SCLAIR_STEP_BOUNDS_ZERO) * SCLAIR_STEP_BOUNDS_SCALE;
}

bool sclair_peak_add(sclair_fluent *fluent, int head, const int8_t heads[SCLAIR_STEP_HEAD_VALUES],
                     sclair_time now, sclair_seen *seen) {
    sclair_peak *peak = &fluent->peaks[head];
    int count = firsts[head + 1] - firsts[head] - 1;
    float *sums = fluent->chances + firsts[head], *chances = seen->probabilities;
    float presence = chances_of(heads + firsts[head], count, chances);
    if (presence >= SCLAIR_PEAKS_FAINTEST) {
        if (!peak->frames) {
            *peak = (sclair_peak){.began = now, .absence = 1};
            memset(sums, 0, (size_t)count * sizeof *sums);
        }
        float since = sclair_seconds(peak->began, now);
        for (int i = 0; i < count; i++) sums[i] += chances[i];
        peak->start += presence * (since - seconds_ago(heads[SCLAIR_STEP_BOUNDS]));
        peak->end += presence * (since - seconds_ago(heads[SCLAIR_STEP_BOUNDS + 1]));
        peak->weight += presence;
        peak->absence *= 1 - presence;
        peak->height = sclair_max(peak->height, presence);
        bool rising =
            SCLAIR_PEAKS_FALLEN * peak->height <= presence && presence < SCLAIR_PEAKS_SURE;
        if (++peak->frames < SCLAIR_PEAKS_WIDEST && rising) return false;
    }
    if (!peak->frames) return false;
    peak->frames = 0;
    memset(chances, 0, sizeof seen->probabilities);
    for (int i = 0; i < count; i++) chances[i] = sums[i] / peak->weight;
    seen->presence = 1 - peak->absence;
    seen->span.start = sclair_after(peak->began, peak->start / peak->weight);
    seen->span.end = sclair_after(peak->began, peak->end / peak->weight);
    return true;
}

#endif
