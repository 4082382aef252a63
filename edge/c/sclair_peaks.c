#include "sclair_peaks.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tuning.h"

#define WIDEST 4 /* frames: the window in which training lets a letter be emitted */
#define FRAME_SECONDS ((float)SCLAIR_FRAME_SAMPLES / SCLAIR_RATE)

static float odds_of(const int8_t *logits, int symbol, int blank) {
    return sclair_exp((float)(logits[symbol] - logits[blank]) * SCLAIR_LOGIT_STEP);
}

static float weight_of(const sclair_peak_finder *finder, int count) {
    float sum = 0;
    for (int i = 0; i < count; i++) sum += finder->chances[i];
    return sum;
}

bool sclair_peak_add(sclair_peak_finder *finder, sclair_head head, const int8_t *outputs,
                     sclair_peak *peak) {
    const int8_t *logits = outputs + head.logits;
    float odds = 0;
    for (int i = 0; i < head.count; i++) odds += odds_of(logits, i, head.count);
    float presence = odds / (1 + odds);
    if (!finder->frames) {
        if (presence < FAINTEST) return false;
        *finder = (sclair_peak_finder){finder->chances, 1, 0, 0, 0, 0};
        memset(finder->chances, 0, (size_t)head.count * sizeof *finder->chances);
    }
    float waited = weight_of(finder, head.count) * FRAME_SECONDS;
    finder->since_start += waited;
    finder->since_end += waited;
    if (presence >= FAINTEST) {
        for (int i = 0; i < head.count; i++)
            finder->chances[i] += odds_of(logits, i, head.count) / (1 + odds);
        finder->since_start += presence * sclair_network_seconds(outputs[head.bounds]);
        finder->since_end += presence * sclair_network_seconds(outputs[head.bounds + 1]);
        finder->absence *= 1 - presence;
        finder->height = sclair_max(finder->height, presence);
        bool goes_on = presence >= PEAK_FALLEN * finder->height && presence < PEAK_SURE;
        if (++finder->frames < WIDEST && goes_on) return false;
    }
    float weight = weight_of(finder, head.count);
    *peak = (sclair_peak){1 - finder->absence, finder->since_start / weight,
                          finder->since_end / weight};
    sclair_scale_to_sum(finder->chances, head.count, 1);
    finder->frames = 0;
    return true;
}
