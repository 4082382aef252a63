/* A letter's probabilities, through the profile if the bundle has one: profiles/classifier.py. */
#include "sclair_internal.h"

#if SCLAIR_ENROLLED

static float misfit(const sclair_view *view, const sclair_enrolled *own) {
#if SCLAIR_GESTURES
    return own->sweep_say * sclair_sweep_misfit(view, own->sweep);
#else
    (void)view, (void)own;
    return 0;
#endif
}

float sclair_pull(const sclair_view *view, bool swept) {
    float most = 0;
    for (int i = 0; i < SCLAIR_ENROLLED; i++) {
        const sclair_enrolled *own = &sclair_profile[i];
        float distance = 1 - sclair_dot(view->direction, own->centre, SCLAIR_EMBEDDING_SIZE);
        distance = sclair_max(distance + misfit(view, own), SCLAIR_PERSONAL_NEAREST);
        if (swept || own->sweep_say == 0) most = sclair_max(most, own->reach / distance);
    }
    return most * most * most * most;
}

void sclair_personalise(const sclair_view *view, float odds[SCLAIR_LABELS]) {
    float scores[SCLAIR_ENROLLED], best = 0, total = 0;
    memset(odds, 0, SCLAIR_LABELS * sizeof *odds);
    memcpy(odds, view->probabilities, sizeof view->probabilities);
    for (int i = 0; i < SCLAIR_ENROLLED; i++) {
        const sclair_enrolled *own = &sclair_profile[i];
        scores[i] = sclair_dot(view->direction, own->weights, SCLAIR_EMBEDDING_SIZE) + own->bias +
                    SCLAIR_PROFILE_SAY * odds[own->label] - misfit(view, own);
        best = sclair_max(best, odds[own->label]);
    }
    best = sclair_max(best + sclair_pull(view, true), SCLAIR_PERSONAL_FLOOR);
    float top = scores[sclair_argmax(scores, SCLAIR_ENROLLED)];
    for (int i = 0; i < SCLAIR_LABELS; i++) odds[i] = sclair_max(odds[i], SCLAIR_PERSONAL_FLOOR);
    for (int i = 0; i < SCLAIR_ENROLLED; i++)
        odds[sclair_profile[i].label] = best * expf(SCLAIR_PERSONAL_SHARPNESS * (scores[i] - top));
    for (int i = 0; i < SCLAIR_LABELS; i++) total += odds[i];
    for (int i = 0; i < SCLAIR_LABELS; i++) odds[i] /= total;
}

#elif SCLAIR_SPOTS

void sclair_personalise(const sclair_view *view, float odds[SCLAIR_LABELS]) {
    memcpy(odds, view->probabilities, sizeof view->probabilities);
}

#endif
