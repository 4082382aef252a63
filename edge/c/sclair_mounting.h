/* Estimates how the sensor sits on the wrist. The features ignore roll about the forearm, so
 * letters vote only on which of six directions points to the elbow. Gravity gives the roll. */
#ifndef SCLAIR_MOUNTING_H
#define SCLAIR_MOUNTING_H

#include <stdbool.h>

/* A direction is 0 to 5, for the device's x, y, z, -x, -y and -z. */
#define SCLAIR_DIRECTIONS 6

/* The directions that are our x, y and z. */
typedef struct {
    unsigned char directions[3];
} sclair_axes;

typedef struct {
    float votes[SCLAIR_DIRECTIONS], ups[SCLAIR_DIRECTIONS][3];
} sclair_vote;

static inline float sclair_along(int direction, const float vector[3]) {
    return direction < 3 ? vector[direction] : -vector[direction - 3];
}

/* Turns `count` values, three at a time, into our axes. The two arrays must not overlap. */
void sclair_turn(sclair_axes axes, const float *device, float *ours, int count);
bool sclair_axes_parse(sclair_axes *axes, const char *text);
void sclair_axes_name(sclair_axes axes, char text[9]);

/* Adds a letter's vote, given its gravity and its probability under each forearm direction. */
void sclair_vote_add(sclair_vote *vote, const float gravity[3],
                     const float beliefs[SCLAIR_DIRECTIONS]);
int sclair_vote_leader(const sclair_vote *vote);
bool sclair_vote_is_sure(const sclair_vote *vote);
/* The right-handed axes with this forearm in which the back of the wrist is up. */
sclair_axes sclair_vote_axes(const sclair_vote *vote, int forearm);

#endif
