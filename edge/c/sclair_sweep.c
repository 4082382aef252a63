/* How the wrist turns in all, which tells a gesture from its half: features/sweep.py. */
#include "sclair_internal.h"

#if SCLAIR_GESTURES

float sclair_sweep_misfit(const sclair_view *view, const float *usual) {
    float sum = 0;
    for (int i = 0; i < SCLAIR_SWEEP_SWEEP_LENGTH; i++)
        sum += (view->sweep[i] - usual[i]) * (view->sweep[i] - usual[i]);
    return sum;
}

void sclair_sweep(const sclair_stream *stream, sclair_stretch stretch, sclair_view *view) {
    float turning = SCLAIR_GEOMETRY_TINY, net[3] = {0}, twist = 0;
    for (int32_t at = stretch.start; at < stretch.end; at++) {
        const float *rate = stream->samples[sclair_slot(at)] + 3;
        turning += sclair_norm(rate, 3);
        twist += fabsf(rate[0]);
        for (int i = 0; i < 3; i++) net[i] += rate[i];
    }
    view->sweep[0] = SCLAIR_SWEEP_SIZE * logf(turning / SCLAIR_RATE);
    for (int i = 0; i < 3; i++) view->sweep[1 + i] = SCLAIR_SWEEP_NET * net[i] / turning;
    view->sweep[4] = SCLAIR_SWEEP_TWIST * twist / turning;
#if SCLAIR_SWEEPS
    int label = sclair_argmax(view->probabilities, SCLAIR_MODEL_LABELS);
    float least = INFINITY;
    for (const sclair_usual *own = sclair_sweeps; own < sclair_sweeps + SCLAIR_SWEEPS; own++)
        if (own->label == label) least = sclair_min(least, sclair_sweep_misfit(view, own->sweep));
    view->letter_logit += SCLAIR_SWEEP_FITTING - SCLAIR_SWEEP_MISFITTING * least;
#endif
}

#endif
