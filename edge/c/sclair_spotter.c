#include "sclair_spotter.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tracker.h"

/* Thresholds on the judge's probability. In motion a better end may follow, so it is higher. */
#define ACCEPT_AT_REST 0.12f
#define ACCEPT_IN_MOTION 0.45f
#define GROWN_BELIEF 0.6f /* a longer cut read this confidently defers the letter, */
#define SAME_LETTER 0.5f  /* unless the shorter cut gave its label this probability */
#define MOST_TRIES 3      /* starts that the model is shown for one end */
#define LIFT 1.7f         /* radians; hardly a letter of band:train turns the wrist so far */
#define SURE_COSINE 0.4f  /* between the lever and a forearm that gets a whole vote */
#define WRONG_SIDE 0.05f  /* of a vote, for the opposite forearm */

typedef struct {
    sclair_cut cut;
    float inputs[JUDGE_INPUTS], hope;
    bool at_rest;
} candidate;

static const sclair_cut_network *finder_of(const sclair_spotter *spotter) {
    return spotter->config->finder.read ? &spotter->config->finder : &spotter->config->letters;
}

/* A profile is for the letter model's embeddings, and not for another finder's. */
static const sclair_profile *profile_of(const sclair_spotter *spotter) {
    return spotter->config->finder.read ? NULL : spotter->profile;
}

static bool classify(sclair_spotter *spotter, const sclair_cut_network *network,
                     const sclair_cut *cut, sclair_cut_output *output) {
    spotter->failed = spotter->failed || !sclair_classify(network, spotter->config->label_count,
                                                          spotter->context, cut, output);
    return !spotter->failed;
}

static bool expects_gestures(const sclair_spotter *spotter) {
    const sclair_profile *profile = profile_of(spotter);
    for (int i = 0; profile && i < profile->enrolled_count; i++)
        if (profile->enrolled[i].sweep_weight != 0) return true;
    return finder_of(spotter)->sweep_count > 0;
}

/* Detects raising or lowering the arm, which must not vote: in wrong axes it looks like a U. */
static bool lifts_the_arm(const sclair_cut *cut) {
    float range[3];
    for (int c = 0; c < 3; c++) {
        float angle = 0, least = -SCLAIR_NEVER, most = SCLAIR_NEVER;
        for (int32_t i = 0; i < cut->count; i++) {
            angle += sclair_cut_at(cut, i)[3 + c] / SCLAIR_RATE;
            least = sclair_min(least, angle);
            most = sclair_max(most, angle);
        }
        range[c] = most - least;
    }
    return sclair_norm(range, 3) > LIFT;
}

float sclair_lever_weight(float cosine) {
    return WRONG_SIDE + (1 - WRONG_SIDE) * (1 + sclair_clip(cosine / SURE_COSINE, 1)) / 2;
}

/* Reads the cut with each direction as the forearm. The arm's swing must agree with the model. */
static SCLAIR_NOT_INLINE void vote_with(sclair_spotter *spotter, sclair_cut cut) {
    float tracked[TRACKED_SIZE] = {0}, lever[3] = {0}, gravity[3] = {0}, pair[SCLAIR_CHANNELS];
    float beliefs[SCLAIR_DIRECTIONS];
    for (int32_t i = 0; i + 1 < cut.count; i += 2) {
        for (int c = 0; c < SCLAIR_CHANNELS; c++)
            pair[c] = (sclair_cut_at(&cut, i)[c] + sclair_cut_at(&cut, i + 1)[c]) / 2;
        sclair_track(tracked, pair, i / 2);
        sclair_add_lever(tracked, lever);
        for (int c = 0; c < 3; c++) gravity[c] += pair[c];
    }
    sclair_make_unit(lever, 3);
    for (int at = 0; at < SCLAIR_DIRECTIONS; at++) {
        cut.axes = sclair_vote_axes(spotter->vote, at);
        if (!classify(spotter, finder_of(spotter), &cut, spotter->outputs)) return;
        beliefs[at] =
            sclair_belief(spotter->outputs) * sclair_lever_weight(sclair_along(at, lever));
    }
    sclair_vote_add(spotter->vote, gravity, beliefs);
}

static sclair_axes axes_after_vote(sclair_spotter *spotter, const sclair_cut *cut) {
    if (!spotter->votes) return cut->axes;
    vote_with(spotter, *cut);
    return sclair_vote_axes(spotter->vote, sclair_vote_leader(spotter->vote));
}

static float needed(const candidate *one) {
    return one->at_rest ? ACCEPT_AT_REST : ACCEPT_IN_MOTION;
}

/* The judge is trained on letters, so a segment also qualifies by matching a gesture's sweep. */
static float gesture_hope(const sclair_profile *profile, const sclair_cut *cut) {
    float sweep[SCLAIR_SWEEP_LENGTH], hope = 0;
    if (!profile || profile->sure_prior <= 0) return 0;
    sclair_cut_sweep(cut, sweep);
    for (int i = 0; i < profile->enrolled_count; i++)
        if (profile->enrolled[i].sweep_weight != 0)
            hope = sclair_max(hope, 1 - sclair_sweep_misfit(sweep, profile->enrolled[i].sweep));
    return hope;
}

/* Lists the segments that the judge would accept given a perfect model output, best first. */
static int shortlist(const sclair_spotter *spotter, const sclair_segmenter *segmenter,
                     const sclair_ending *ending, const sclair_cut *run,
                     candidate best[MOST_TRIES]) {
    bool unsure = spotter->votes && !sclair_vote_is_sure(spotter->vote);
    int count = 0;
    for (int i = 0; i < ending->start_count; i++) {
        candidate next = {.cut = *run};
        next.cut.first = ending->starts[i];
        next.cut.count = ending->end - next.cut.first;
        if (next.cut.first < run->first || next.cut.count < SEGMENTER_SHORTEST) continue;
        sclair_judge_clues(segmenter, &next.cut, expects_gestures(spotter), next.inputs);
        sclair_judge_add_output(next.inputs, JUDGE_LOGIT_LIMIT, 1);
        next.at_rest = sclair_judge_sees_rest(next.inputs);
        float judged = sclair_judge_chance(spotter->config->judge, next.inputs);
        float swept = gesture_hope(profile_of(spotter), &next.cut);
        if (sclair_max(judged, swept) < needed(&next)) continue;
        if (unsure && lifts_the_arm(&next.cut)) continue;
        next.hope = judged + swept;
        int at = count;
        for (; at > 0 && best[at - 1].hope < next.hope; at--)
            if (at < MOST_TRIES) best[at] = best[at - 1];
        if (at < MOST_TRIES) best[at] = next;
        count = sclair_least(count + 1, MOST_TRIES);
    }
    return count;
}

/* 0 for a stretch that is refused. */
static float merit(const sclair_spotter *spotter, candidate *one, const sclair_cut_output *output) {
    /* A movement near the user's takes is believed, though the model may call it no letter. */
    float prior = sclair_profile_prior(profile_of(spotter), output, true),
          near = prior / (1 + prior);
    int label = sclair_argmax(output->probabilities, output->label_count);
    float confidence = sclair_max(output->probabilities[label], near), logit = output->logit;
    if (profile_of(spotter)) logit = sclair_max(logit, JUDGE_LOGIT_LIMIT * (2 * near - 1));
    sclair_judge_add_output(one->inputs, logit, confidence);
    float chance = sclair_judge_chance(spotter->config->judge, one->inputs);
    /* A high prior overrides the judge. But daily life is full of swipes, so a movement that the
     * model rejects must at least end in a rest. */
    float sure = profile_of(spotter) ? profile_of(spotter)->sure_prior : 0;
    if (sure > 0 && (one->at_rest || output->logit > 0))
        chance = sclair_max(chance, prior / (prior + sure));
    float belief = sclair_sigmoid(logit) * confidence;
    if (chance < needed(one) || belief < spotter->config->least_belief) return 0;
    /* Of two good cuts, the longer leaves less movement unexplained. */
    return chance * belief * sqrtf((float)one->cut.count) * sclair_max(prior, 1);
}

/* Whether the following movement turns the cut into another letter, as a tail makes O into Q. */
static bool grows(sclair_spotter *spotter, sclair_cut cut) {
    const sclair_cut_output *so_far = &spotter->outputs[0];
    sclair_cut_output *longer = &spotter->outputs[1];
    cut.count += SEGMENTER_CONTEXT;
    if (!classify(spotter, finder_of(spotter), &cut, longer)) return true;
    int label = sclair_argmax(longer->probabilities, longer->label_count);
    return sclair_belief(longer) >= GROWN_BELIEF && so_far->probabilities[label] < SAME_LETTER;
}

float sclair_spot(sclair_spotter *spotter, const sclair_segmenter *segmenter,
                  const sclair_ending *ending, sclair_cut *run) {
    candidate tried[MOST_TRIES];
    const candidate *best = NULL;
    sclair_cut_output *outputs = spotter->outputs;
    float best_merit = 0;
    int count = shortlist(spotter, segmenter, ending, run, tried);
    if (count) run->axes = axes_after_vote(spotter, &tried[0].cut);
    for (int i = 0; i < count; i++) {
        tried[i].cut.axes = run->axes;
        if (!classify(spotter, finder_of(spotter), &tried[i].cut, &outputs[1])) return 0;
        float its_merit = merit(spotter, &tried[i], &outputs[1]);
        if (!(its_merit > best_merit)) continue;
        sclair_cut_output earlier = outputs[0];
        outputs[0] = outputs[1];
        outputs[1] = earlier;
        best = &tried[i];
        best_merit = its_merit;
    }
    if (!best) return 0;
    /* A movement near the user's enrolled takes is accepted without trying a longer cut. */
    bool whole = best->at_rest || sclair_profile_prior(profile_of(spotter), outputs, true) > 1;
    if (!whole && grows(spotter, best->cut)) return 0;
    *run = best->cut;
    if (spotter->config->finder.read) classify(spotter, &spotter->config->letters, run, outputs);
    return spotter->failed ? 0 : best_merit;
}

void sclair_spot_whole(sclair_spotter *spotter, sclair_cut *cut, bool only_vote) {
    cut->axes = axes_after_vote(spotter, cut);
    if (!only_vote) classify(spotter, &spotter->config->letters, cut, spotter->outputs);
}
