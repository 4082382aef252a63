#include "sclair_mounting.h"

#include "sclair_math.h"
#include "sclair_tuning.h"

void sclair_turn(sclair_axes axes, const float *device, float *ours, int count) {
    for (int at = 0; at < count; at += 3)
        for (int i = 0; i < 3; i++) ours[at + i] = sclair_along(axes.directions[i], device + at);
}

bool sclair_axes_parse(sclair_axes *axes, const char *text) {
    int named = 0;
    for (int i = 0; i < 3; i++) {
        while (*text == ' ') text++;
        int opposite = *text == '-' ? 3 : 0;
        if (*text == '-' || *text == '+') text++;
        if (*text < 'x' || *text > 'z') return false;
        named |= 1 << (*text - 'x');
        axes->directions[i] = (unsigned char)(*text++ - 'x' + opposite);
        if (*text++ != (i < 2 ? ',' : '\0')) return false;
    }
    return named == 7;
}

void sclair_axes_name(sclair_axes axes, char text[9]) {
    for (int i = 0; i < 3; i++) {
        if (axes.directions[i] >= 3) *text++ = '-';
        *text++ = (char)('x' + axes.directions[i] % 3);
        *text++ = i < 2 ? ',' : '\0';
    }
}

void sclair_vote_add(sclair_vote *vote, const float gravity[3],
                     const float beliefs[SCLAIR_DIRECTIONS]) {
    float up[3] = {gravity[0], gravity[1], gravity[2]}, fresh[SCLAIR_DIRECTIONS];
    sclair_make_unit(up, 3);
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        float upright = sclair_along(at, up); /* to the 16th power, so only near the vertical */
        for (int i = 0; i < 4; i++) upright *= upright;
        fresh[at] = beliefs[at] * (1 - (1 - UPRIGHT_VOTE) * upright);
    }
    if (!(fresh[sclair_argmax(fresh, SCLAIR_DIRECTIONS)] >= LEAST_VOTE)) return;
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        vote->votes[at] = VOTES_KEPT * vote->votes[at] + fresh[at];
        for (int i = 0; i < 3; i++)
            vote->ups[at][i] = VOTES_KEPT * vote->ups[at][i] + fresh[at] * up[i];
    }
}

int sclair_vote_leader(const sclair_vote *vote) {
    int best = sclair_argmax(vote->votes, SCLAIR_DIRECTIONS);
    return vote->votes[best] > vote->votes[0] + OUR_VOTES ? best : 0;
}

bool sclair_vote_is_sure(const sclair_vote *vote) {
    int leader = sclair_vote_leader(vote);
    float rival = 0;
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++)
        if (at != leader) rival = sclair_max(rival, vote->votes[at]);
    return vote->votes[leader] - rival >= sclair_max(SURE_LEAD, rival);
}

sclair_axes sclair_vote_axes(const sclair_vote *vote, int forearm) {
    const float *up = vote->ups[forearm];
    int z = forearm % 3 == 2 ? 1 : 2;
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++)
        if (at % 3 != forearm % 3 && sclair_along(at, up) > sclair_along(z, up)) z = at;
    /* y is z cross x. */
    bool opposite = ((z + 1) % 3 != forearm % 3) ^ (z >= 3) ^ (forearm >= 3);
    int y = 3 - z % 3 - forearm % 3 + 3 * opposite;
    return (sclair_axes){{(unsigned char)forearm, (unsigned char)y, (unsigned char)z}};
}
