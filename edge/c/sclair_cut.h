/* A cut is one movement's segment of a run. This computes the features that a cut model reads. */
#ifndef SCLAIR_CUT_H
#define SCLAIR_CUT_H

#include "sclair_core.h"
#include "sclair_mounting.h"

/* `count` samples of a ring buffer from `first` on, and the mapping to the core's axes. */
struct sclair_cut {
    const float (*ring)[SCLAIR_CHANNELS];
    int32_t capacity, first, count;
    sclair_axes axes;
};

/* Where each 3-vector lies in a step of the features. */
enum { STEP_ACCELERATION = 0, STEP_ROTATION = 3, STEP_VELOCITY = 6, STEP_FOREARM = 9 };
typedef float sclair_step[SCLAIR_FEATURES];

/* In the device's axes. */
static inline const float *sclair_cut_at(const sclair_cut *cut, int32_t index) {
    return cut->ring[(cut->first + index) % cut->capacity];
}

/* The cut without the stillness before and after the movement, except for a margin. */
sclair_cut sclair_cut_trimmed(const sclair_cut *cut);
/* The features in any number of steps. */
void sclair_cut_steps(const sclair_cut *cut, sclair_step *steps, int count);
/* The two halves of sclair_cut_steps; training changes the data between them. The first expects
 * each step to start with its mean sample. Step s lasts paces[s] * seconds; NULL paces are 1. */
void sclair_steps_vectors(sclair_step *steps, int count, const float *paces, float seconds);
void sclair_steps_standardise(sclair_step *steps, int count);

/* Summarises the total rotation, which tells a gesture from half of one; an embedding cannot. */
void sclair_cut_sweep(const sclair_cut *cut, float sweep[SCLAIR_SWEEP_LENGTH]);
float sclair_sweep_misfit(const float *sweep, const float *usual);

#endif
