/* Naming a letter, through the profile if the bundle has one: profiles/classifier.py. */
#include "sclair_internal.h"

static void name_the_best(const float *odds, float total, sclair_letter *letter) {
    letter->index = sclair_argmax(odds, SCLAIR_LABELS);
    letter->label = sclair_labels[letter->index];
    letter->confidence = odds[letter->index] / total;
}

#if SCLAIR_ENROLLED

float sclair_pull(const sclair_view *view) {
    float most = 0;
    for (int i = 0; i < SCLAIR_ENROLLED; i++) {
        const sclair_enrolled *own = &sclair_profile[i];
        float distance = 1 - sclair_dot(view->direction, own->centre, SCLAIR_EMBEDDING_SIZE);
        most = sclair_max(most, own->reach / sclair_max(distance, SCLAIR_PERSONAL_NEAREST));
    }
    return most * most * most * most;
}

void sclair_name(const sclair_view *view, sclair_letter *letter) {
    float odds[SCLAIR_LABELS] = {0}, scores[SCLAIR_ENROLLED], best = 0, total = 0;
    memcpy(odds, view->probabilities, sizeof view->probabilities);
    for (int i = 0; i < SCLAIR_ENROLLED; i++) {
        const sclair_enrolled *own = &sclair_profile[i];
        scores[i] = sclair_dot(view->direction, own->weights, SCLAIR_EMBEDDING_SIZE) + own->bias +
                    SCLAIR_PROFILE_SAY * odds[own->label];
        best = sclair_max(best, odds[own->label]);
    }
    best = sclair_max(best + sclair_pull(view), SCLAIR_PERSONAL_FLOOR);
    float top = scores[sclair_argmax(scores, SCLAIR_ENROLLED)];
    for (int i = 0; i < SCLAIR_LABELS; i++) odds[i] = sclair_max(odds[i], SCLAIR_PERSONAL_FLOOR);
    for (int i = 0; i < SCLAIR_ENROLLED; i++)
        odds[sclair_profile[i].label] = best * expf(SCLAIR_PERSONAL_SHARPNESS * (scores[i] - top));
    for (int i = 0; i < SCLAIR_LABELS; i++) total += odds[i];
    name_the_best(odds, total, letter);
}

#else

void sclair_name(const sclair_view *view, sclair_letter *letter) {
    name_the_best(view->probabilities, 1, letter);
}

#endif
