#include "sclair_directions.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tuning.h"

#define CERTAIN 2.0f /* a score above that of any lever */

void sclair_directions_plan(sclair_directions *directions, const sclair_config *config,
                            sclair_memory *memory) {
    directions->config = config;
    directions->trials = sclair_take(memory, config->directions, sizeof *directions->trials);
    directions->history = sclair_take(memory, config->history, sizeof *directions->history);
    directions->outputs = sclair_take(memory, 2 * sclair_network_output_bytes(config), 1);
    for (int i = 0; i < config->directions; i++) {
        int8_t *past = sclair_take(memory, sclair_network_past_bytes(config), 1);
        if (directions->trials) directions->trials[i].past = past;
    }
}

void sclair_directions_begin(sclair_directions *directions) {
    for (int i = 0; i < directions->config->directions; i++) {
        sclair_trial *trial = &directions->trials[i];
        *trial = (sclair_trial){trial->past, 0, 0, -1};
        sclair_network_forget(directions->config, trial->past);
    }
    memset(directions->lever, 0, sizeof directions->lever);
    directions->spin = 0;
    directions->frames = directions->twist_until = directions->earliest = 0;
}

static sclair_trial *trial_of(const sclair_directions *directions, int direction) {
    for (int i = 0; i < directions->config->directions; i++)
        if (directions->trials[i].direction == direction) return &directions->trials[i];
    return NULL;
}

static bool is_running(const sclair_directions *directions, const sclair_trial *trial) {
    return trial && trial->direction >= 0 && trial->frames_read == directions->frames;
}

static void follow_arm(sclair_directions *directions, const sclair_frame *frame, bool twists) {
    float spins[3] = {0};
    for (int i = 0; i < 3; i++) directions->lever[i] *= LEVER_KEPT;
    for (int at = 0; at < SCLAIR_FRAME_PAIRS; at++) {
        const float *rate = frame->pairs[at] + TRACKED_ROTATION;
        sclair_add_lever(frame->pairs[at], directions->lever);
        for (int i = 0; i < 3; i++) spins[i] += rate[i] * rate[i] / SCLAIR_FRAME_PAIRS;
    }
    int axis = sclair_argmax(spins, 3);
    directions->spin *= LEVER_KEPT;
    directions->spin += SCLAIR_FRAME_PAIRS * (spins[0] + spins[1] + spins[2]);
    if (twists && spins[axis] > TWIST_RATE * TWIST_RATE) {
        directions->twist_axis = (uint8_t)axis;
        directions->twist_until = directions->frames + TWIST_FRAMES;
    }
}

static bool is_twisted(const sclair_directions *directions, int direction) {
    return directions->frames < directions->twist_until &&
           direction % 3 == directions->twist_axis &&
           sclair_norm(directions->lever, 3) < TWIST_LEVER * directions->spin;
}

/* A bit for each direction that is worth trying now. */
static SCLAIR_NOT_INLINE int wanted(const sclair_directions *directions, const sclair_vote *vote) {
    int favourite = sclair_vote_leader(vote), chosen = 0;
    const sclair_trial *its = trial_of(directions, favourite);
    bool settled = sclair_vote_is_sure(vote);
    if (directions->given || (settled && (!its || its->fit >= 0))) return 1 << favourite;
    float scores[SCLAIR_DIRECTIONS], longest = SCLAIR_TINY;
    for (int i = 0; i < 3; i++) longest = sclair_max(longest, fabsf(directions->lever[i]));
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        bool running = is_running(directions, trial_of(directions, at));
        scores[at] = sclair_along(at, directions->lever) / longest + (running ? STAYING_BONUS : 0);
        /* A quick stroke can look like a twist, so a twist alone displaces no direction. */
        if (is_twisted(directions, at))
            scores[at] = running ? CERTAIN : sclair_max(scores[at], LEAST_LEVER);
        if (settled && at == favourite) scores[at] = CERTAIN;
    }
    for (int i = 0; i < directions->config->directions; i++) {
        int best = sclair_argmax(scores, SCLAIR_DIRECTIONS);
        /* A direction is left out only if it can catch up later. */
        if (scores[best] < LEAST_LEVER && directions->history) break;
        chosen |= 1 << best;
        scores[best] = SCLAIR_NEVER;
    }
    return chosen ? chosen : 1 << favourite;
}

/* Gives a newly wanted direction the trial that has been idle longest. */
static void begin_trial(sclair_directions *directions, int direction, int chosen) {
    sclair_trial *leader = &directions->trials[directions->leader], *free = NULL;
    for (int i = 0; i < directions->config->directions; i++) {
        sclair_trial *trial = &directions->trials[i];
        bool taken = trial->direction >= 0 && chosen >> trial->direction & 1;
        if (!taken && (!free || trial->frames_read < free->frames_read)) free = trial;
    }
    if (!free) return;
    *free = (sclair_trial){free->past, 0, 0, (int8_t)direction};
    if (directions->history)
        sclair_network_forget(directions->config, free->past);
    else /* with no history to replay, the leader's state is better than none */
        memmove(free->past, leader->past, (size_t)sclair_network_past_bytes(directions->config));
}

static bool step(sclair_directions *directions, sclair_trial *trial, void *context,
                 const sclair_frame *frame, sclair_axes axes, int8_t *outputs, int8_t *scratch) {
    const sclair_config *config = directions->config;
    if (!sclair_network_step(config, context, frame, axes, trial->past, outputs, scratch))
        return false;
    trial->fit += (1 - FIT_KEPT) * (sclair_network_fit(config, outputs) - trial->fit);
    return true;
}

/* A lone command says little about where the elbow is, and a swipe is also a twist about another
 * axis. So a direction gains by how clearly it reads a command, in logits. */
static float command_bonus(const sclair_directions *directions, const sclair_trial *trial,
                           const int8_t *outputs) {
    sclair_head head = sclair_network_head(directions->config, SCLAIR_COMMAND_HEAD);
    const int8_t *logits = outputs + head.logits;
    float bonus = 0;
    for (int i = 0; i < head.count && directions->frames < directions->twist_until; i++) {
        bool possible = i != SCLAIR_COMMAND_DELETE || is_twisted(directions, trial->direction);
        float logit = (float)(logits[i] - logits[head.count]) * SCLAIR_LOGIT_STEP;
        if (possible) bonus = sclair_max(bonus, logit - sclair_logit(FAINTEST));
    }
    return bonus;
}

bool sclair_directions_read(sclair_directions *directions, void *context, const sclair_frame *frame,
                            const sclair_vote *vote, bool twists, int8_t *scratch) {
    const sclair_config *config = directions->config;
    int bytes = sclair_network_output_bytes(config), favourite = sclair_vote_leader(vote);
    int8_t *outputs = directions->outputs + bytes;
    follow_arm(directions, frame, twists);
    int chosen = wanted(directions, vote);
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        sclair_trial *trial = trial_of(directions, at);
        if (!(chosen >> at & 1) || is_running(directions, trial)) continue;
        if (trial && !directions->history) trial->direction = -1;
        if (!trial || !directions->history) begin_trial(directions, at, chosen);
    }
    int32_t now = directions->frames++;
    int32_t earliest = sclair_most(directions->earliest, now - config->history);
    float best = SCLAIR_NEVER;
    bool sound = true;
    for (int i = 0; i < config->directions; i++) {
        sclair_trial *trial = &directions->trials[i];
        if (trial->direction < 0 || !(chosen >> trial->direction & 1)) continue;
        /* The features do not depend on the roll about the forearm, so any roll will do. */
        static const sclair_vote no_votes;
        sclair_axes axes = sclair_vote_axes(&no_votes, trial->direction);
        for (int32_t at = sclair_most(trial->frames_read, earliest); at <= now; at++) {
            const sclair_frame *own = at < now ? &directions->history[at % config->history] : frame;
            sound = sound && step(directions, trial, context, own, axes, outputs, scratch);
        }
        trial->frames_read = now + 1;
        float standing = trial->fit + (trial->direction == favourite ? VOTED_LOGITS : 0);
        standing += command_bonus(directions, trial, outputs);
        if (standing <= best) continue;
        best = standing;
        directions->leader = (uint8_t)i;
        memcpy(directions->outputs, outputs, (size_t)bytes);
    }
    if (config->history) directions->history[now % config->history] = *frame;
    return sound;
}

void sclair_directions_skip(sclair_directions *directions, const sclair_frame *frame, bool twists) {
    int history = directions->config->history;
    follow_arm(directions, frame, twists);
    if (history) directions->history[directions->frames % history] = *frame;
    directions->earliest = ++directions->frames - WAKING_FRAMES;
}

int sclair_directions_leader(const sclair_directions *directions) {
    return sclair_most(directions->trials[directions->leader].direction, 0);
}

void sclair_directions_share(const sclair_directions *directions, float belief,
                             float beliefs[SCLAIR_DIRECTIONS]) {
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        const sclair_trial *trial = trial_of(directions, at);
        beliefs[at] = is_running(directions, trial) ? sclair_exp(trial->fit) : 0;
    }
    sclair_scale_to_sum(beliefs, SCLAIR_DIRECTIONS, belief);
}
