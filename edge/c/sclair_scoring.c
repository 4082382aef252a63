#include "sclair_scoring.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_parts.h"
#include "sclair_tuning.h"

#define LOGIT_LIMIT 8.0f /* as the stream model's, whose int8 output goes no further */

void sclair_token_choose(sclair_token *token) {
    token->label = sclair_argmax(token->probabilities, token->label_count);
    token->confidence = token->probabilities[token->label];
}

/* The product of both models' probabilities, each to its power, in `out`, which may be `cut`.
 * trust: in the stream model, 0 to 1. */
static void combine(const float *stream, const float *cut, int count, const float powers[2],
                    float trust, float *out) {
    for (int i = 0; i < count; i++) {
        float own = sclair_log(stream[i] + PROBABILITY_FLOOR * PROBABILITY_FLOOR);
        float second = cut ? sclair_log(cut[i] + PROBABILITY_FLOOR) : 0;
        out[i] = sclair_exp(trust * powers[0] * own + (1 - trust * (1 - powers[1])) * second);
    }
    sclair_scale_to_sum(out, count, 1);
}

static float presence_of(const sclair_token *token, const float weights[4], float offset) {
    const float inputs[] = {1, sclair_logit(token->stream_presence), token->cut_logit,
                            sclair_log(token->confidence)};
    return sclair_sigmoid(sclair_dot(weights, inputs, 4) + offset);
}

/* Saves the scores from before the profile, and switches the token to the profile's labels. */
static void personalise(sclair_token *token, const sclair_cut_output *output,
                        const sclair_profile *profile, float *room) {
    float *impersonal = room + profile->label_count;
    memcpy(impersonal, token->probabilities, (size_t)token->label_count * sizeof *room);
    impersonal[token->label_count] = token->presence;
    token->impersonal = impersonal;
    token->labels = profile->labels;
    token->label_count = profile->label_count;
    token->probabilities = room;
    sclair_profile_classify(profile, output, room);
}

static void note_output(sclair_token *token, const sclair_cut_output *output) {
    token->cut_probabilities = output->probabilities;
    token->embedding = output->embedding;
    token->cut_logit = sclair_clip(output->logit, LOGIT_LIMIT);
}

void sclair_score_streamed(sclair_token *token, const sclair_cut_output *output,
                           const sclair_profile *profile, const sclair_output_weights weights[2],
                           float *room) {
    const sclair_output_weights *own = &weights[output != NULL];
    int count = token->label_count;
    if (output) note_output(token, output);
    combine(token->stream_probabilities, token->cut_probabilities, count, own->powers, 1, room);
    token->probabilities = room;
    sclair_token_choose(token);
    token->presence = presence_of(token, own->presence, 0);
    if (!SCLAIR_WITH_CUTS || !output || !profile) return;
    personalise(token, output, profile, room);
    /* Gestures are left to the spotter, which sees the whole movement. */
    for (int i = count; i < profile->label_count; i++) room[i] = 0;
    /* Trust the stream model less near enrolled takes that the models cannot read. */
    float trust = 1 / (1 + sclair_profile_prior(profile, output, false));
    combine(token->stream_probabilities, room, count, own->powers, trust, room);
    float offset = sclair_profile_adapt(profile, output, room);
    sclair_token_choose(token);
    token->presence = presence_of(token, own->presence, offset);
}

int sclair_spotted_label(const sclair_cut_output *output, const sclair_profile *profile,
                         float *room) {
    if (!profile) return sclair_argmax(output->probabilities, output->label_count);
    sclair_profile_classify(profile, output, room);
    return sclair_argmax(room, profile->label_count);
}

void sclair_score_spotted(sclair_token *token, const sclair_cut_output *output,
                          const sclair_profile *profile, float *room) {
    note_output(token, output);
    token->probabilities = output->probabilities;
    token->presence = 1;
    if (profile) personalise(token, output, profile, room);
    sclair_token_choose(token);
}
