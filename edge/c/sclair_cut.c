#include "sclair_cut.h"

#include <string.h>

#include "sclair_math.h"

/* Models are trained on these features, so none of these numbers can change. */
#define REST_SHARE                                                                                 \
    0.15f        /* of the peak rotation rate; below it a letter has not begun, or is over */
#define MARGIN 6 /* samples of that rest kept on either side */
#define LEAST_POWER 1e-6f /* keeps a vector that never changes from being scaled up */
#define LIMIT 4.0f        /* clipping here keeps the int8 input's steps fine */
/* Profiles store sweeps. These make a squared difference count in units of a profile's scale. */
#define SWEEP_SIZE 1.7f
#define SWEEP_NET 2.5f
#define SWEEP_TWIST 2.6f

int32_t sclair_cut_samples(const sclair_cut *cut, float (*samples)[SCLAIR_CHANNELS]) {
    for (int32_t i = 0; samples && i < cut->count; i++)
        sclair_turn(cut->axes, sclair_cut_at(cut, i), samples[i], SCLAIR_CHANNELS);
    return cut->count;
}

static float rotation_power(const sclair_cut *cut, int32_t index) {
    float rate[3];
    sclair_turn(cut->axes, sclair_cut_at(cut, index) + 3, rate, 3);
    return sclair_dot(rate, rate, 3);
}

sclair_cut sclair_cut_trimmed(const sclair_cut *cut) {
    float peak = 0;
    for (int32_t i = 0; i < cut->count; i++) peak = sclair_max(peak, rotation_power(cut, i));
    float moving = REST_SHARE * REST_SHARE * peak;
    int32_t first = 0, stop = cut->count;
    while (first < stop && rotation_power(cut, first) < moving) first++;
    while (first < stop && rotation_power(cut, stop - 1) < moving) stop--;
    first = sclair_most(first - MARGIN, 0);
    stop = sclair_least(stop + MARGIN, cut->count);
    return (sclair_cut){cut->ring, cut->capacity, cut->first + first, stop - first, cut->axes};
}

/* Resamples to `count` steps by averaging. Units of 1/count sample keep every edge an integer. */
static void mean_samples(const sclair_cut *cut, sclair_step *steps, int count) {
    int32_t whole = 0, sample_left = count;
    for (int s = 0; s < count; s++) {
        float sum[SCLAIR_CHANNELS] = {0};
        for (int32_t left = cut->count; left > 0;) {
            int32_t piece = sclair_least(left, sample_left);
            const float *sample = sclair_cut_at(cut, whole);
            float share = (float)piece / (float)cut->count;
            for (int c = 0; c < SCLAIR_CHANNELS; c++) sum[c] += share * sample[c];
            left -= piece;
            sample_left -= piece;
            if (!sample_left) whole++, sample_left = count;
        }
        sclair_turn(cut->axes, sum, steps[s], SCLAIR_CHANNELS);
    }
}

static float pace_of(const float *paces, int s) { return paces ? paces[s] : 1; }

static void transform(float rows[3][3], float vector[3]) {
    float old[3] = {vector[0], vector[1], vector[2]};
    for (int i = 0; i < 3; i++) vector[i] = sclair_dot(rows[i], old, 3);
}

/* Multiplies `orientation` from the right by the rotation `turn`, by Rodrigues' formula. */
static void turn_further(float orientation[3][3], const float turn[3]) {
    float angle = sclair_norm(turn, 3) + SCLAIR_TINY;
    float axis[3] = {turn[0] / angle, turn[1] / angle, turn[2] / angle};
    /* 1 - cos would lose most of its digits at these small angles. */
    float sine = sclair_sin(angle), half_sine = sclair_sin(angle / 2);
    float versine = 2 * half_sine * half_sine;
    for (int row = 0; row < 3; row++) {
        float once[3], twice[3];
        sclair_cross(orientation[row], axis, once);
        sclair_cross(once, axis, twice);
        for (int i = 0; i < 3; i++) orientation[row][i] += sine * once[i] + versine * twice[i];
    }
}

/* Rotates both sensors into the device's frame at the first step, and adds the forearm. */
static void follow_orientation(sclair_step *steps, int count, const float *paces, float seconds) {
    float orientation[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, before[3] = {0};
    for (int s = 0; s < count; s++) {
        float *rate = steps[s] + STEP_ROTATION, turn[3];
        for (int i = 0; i < 3; i++) {
            float now = rate[i] * pace_of(paces, s);
            turn[i] = (before[i] + now) * seconds / 2;
            before[i] = now;
        }
        if (s > 0) turn_further(orientation, turn);
        transform(orientation, steps[s] + STEP_ACCELERATION);
        transform(orientation, rate);
        for (int i = 0; i < 3; i++) steps[s][STEP_FOREARM + i] = -orientation[i][0];
    }
}

/* Removes a channel's mean over time, and returns that mean. */
static float centre(sclair_step *steps, int count, const float *paces, int channel) {
    /* Summing differences from the first step keeps the digits of a nearly constant channel. */
    float first = steps[0][channel], sum = 0, total = 0;
    for (int s = 0; s < count; s++) {
        total += pace_of(paces, s);
        sum += (steps[s][channel] - first) * pace_of(paces, s);
    }
    for (int s = 0; s < count; s++) steps[s][channel] = steps[s][channel] - first - sum / total;
    return first + sum / total;
}

void sclair_steps_vectors(sclair_step *steps, int count, const float *paces, float seconds) {
    float basis[3][3] = {{0}}, gravity[3];
    follow_orientation(steps, count, paces, seconds);
    for (int i = 0; i < 3; i++) {
        float velocity = 0;
        gravity[i] = centre(steps, count, paces, STEP_ACCELERATION + i);
        for (int s = 0; s < count; s++) {
            velocity += steps[s][STEP_ACCELERATION + i] * pace_of(paces, s) * seconds;
            steps[s][STEP_VELOCITY + i] = velocity;
            basis[0][i] += steps[s][STEP_FOREARM + i];
        }
    }
    /* The writer's forward, right and up. */
    sclair_make_unit(basis[0], 3);
    sclair_cross(basis[0], gravity, basis[1]);
    sclair_make_unit(basis[1], 3);
    sclair_cross(basis[1], basis[0], basis[2]);
    for (int s = 0; s < count; s++)
        for (int vector = 0; vector < SCLAIR_FEATURES; vector += 3)
            transform(basis, steps[s] + vector);
}

void sclair_steps_standardise(sclair_step *steps, int count) {
    for (int c = 0; c < SCLAIR_FEATURES; c++) {
        centre(steps, count, NULL, c);
        float before = steps[0][c];
        for (int s = 0; s < count; s++) {
            float now = steps[s][c], after = steps[s + 1 < count ? s + 1 : s][c];
            steps[s][c] = before + 2 * now + after;
            before = now;
        }
    }
    /* One RMS for each vector keeps its proportions. */
    for (int at = 0; at < SCLAIR_FEATURES; at += 3) {
        float energy = 0;
        for (int s = 0; s < count; s++) energy += sclair_dot(steps[s] + at, steps[s] + at, 3);
        float gain = 1 / sqrtf(energy / (3 * (float)count) + LEAST_POWER);
        for (int s = 0; s < count; s++)
            for (int c = at; c < at + 3; c++) steps[s][c] = sclair_clip(steps[s][c] * gain, LIMIT);
    }
}

void sclair_cut_steps(const sclair_cut *cut, sclair_step *steps, int count) {
    sclair_cut moving = sclair_cut_trimmed(cut);
    mean_samples(&moving, steps, count);
    sclair_steps_vectors(steps, count, NULL, (float)moving.count / ((float)count * SCLAIR_RATE));
    sclair_steps_standardise(steps, count);
}

void sclair_cut_features(const sclair_cut *cut, float features[SCLAIR_CUT_STEPS][SCLAIR_FEATURES]) {
    sclair_cut_steps(cut, features, SCLAIR_CUT_STEPS);
}

/* A sweep holds the log of the total rotation, the net rotation about each axis as a share of that
 * total, and the share that is twisting of the forearm. */
void sclair_cut_sweep(const sclair_cut *cut, float sweep[SCLAIR_SWEEP_LENGTH]) {
    float turning = SCLAIR_TINY, net[3] = {0}, twist = 0, rate[3];
    for (int32_t at = 0; at < cut->count; at++) {
        sclair_turn(cut->axes, sclair_cut_at(cut, at) + 3, rate, 3);
        turning += sclair_norm(rate, 3);
        twist += fabsf(rate[0]);
        for (int i = 0; i < 3; i++) net[i] += rate[i];
    }
    sweep[0] = SWEEP_SIZE * sclair_log(turning / SCLAIR_RATE);
    for (int i = 0; i < 3; i++) sweep[1 + i] = SWEEP_NET * net[i] / turning;
    sweep[4] = SWEEP_TWIST * twist / turning;
}

float sclair_sweep_misfit(const float *sweep, const float *usual) {
    float sum = 0;
    for (int i = 0; i < SCLAIR_SWEEP_LENGTH; i++)
        sum += (sweep[i] - usual[i]) * (sweep[i] - usual[i]);
    return sum;
}
