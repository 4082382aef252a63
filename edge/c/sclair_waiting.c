#include "sclair_waiting.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_showing.h"
#include "sclair_tuning.h"

#define MOST_WAITING 16
#define SPARE 4            /* places: one frame may bring a candidate from each output */
#define LEAST_CHANCE 0.1f  /* of a held letter; a fainter one is not shown, so it need not wait */
#define RESTED_US 200000   /* after a gesture, until the stream model has given its rivals; */
#define MOVING_US 1200000  /* and if the wrist moves on, as in a letter that holds the gesture */
#define LOGIT_SPREAD 2.0f  /* of the letter model, between takes of one gesture */
#define MOVE_US 700000     /* between two letters of a word, at most */
#define LONGEST_US 4000000 /* after a token's start; its samples are not kept much longer */

sclair_waiting *sclair_waiting_plan(const sclair_config *config, sclair_memory *memory) {
    if (!config->judge || config->most_labels == config->label_count) return NULL;
    sclair_waiting counted, *kept = sclair_take(memory, 1, sizeof *kept);
    sclair_waiting *waiting = kept ? kept : &counted;
    int places = config->stream.step ? MOST_WAITING : 0;
    waiting->width = sclair_most(config->label_count, SCLAIR_DIGIT_COUNT);
    waiting->streamed = sclair_take(memory, places, sizeof *waiting->streamed);
    waiting->their_probabilities = sclair_take(memory, places * waiting->width, sizeof(float));
    waiting->taken_us = SCLAIR_LONG_AGO;
    sclair_output_plan(&waiting->output, config, memory);
    return kept;
}

static float radians(const sclair_token *token, uint32_t until) {
    return (float)(int32_t)(until - token->turning[0]) / 1000;
}

void sclair_waiting_add(sclair_waiting *waiting, const sclair_token *candidate) {
    /* The probabilities stay where they are, in a ring, while the tokens move up. */
    float *room = waiting->their_probabilities;
    if (waiting->count) {
        const float *last = waiting->streamed[waiting->count - 1].stream_probabilities;
        room += (last - room + waiting->width) % (MOST_WAITING * waiting->width);
    }
    sclair_token *kept = &waiting->streamed[waiting->count++];
    *kept = *candidate;
    kept->stream_probabilities =
        memcpy(room, candidate->stream_probabilities, (size_t)kept->label_count * sizeof *room);
    if (kept->alphabet != SCLAIR_OF_COMMANDS && !kept->later)
        kept->confidence = kept->stream_presence * room[sclair_argmax(room, kept->label_count)];
}

bool sclair_waiting_propose(sclair_waiting *waiting, const sclair_token *stretch, float merit,
                            sclair_cut_output *output) {
    if (waiting->merit > 0 && sclair_overlap(&waiting->spotted, stretch) < SAME_MOVEMENT)
        return false;
    if (merit <= waiting->merit) return true;
    sclair_cut_output earlier = waiting->output;
    waiting->output = *output;
    *output = earlier;
    waiting->spotted = *stretch;
    waiting->merit = merit;
    return true;
}

/* The probability that the token has a label that a part of this gesture can be read as. */
static float held_by(const sclair_enrolled_label *gesture, const sclair_token *token) {
    if (!token->stream_probabilities)
        return token->label >= token->label_count || gesture->holds >> token->label % 32 & 1;
    float chance = 0;
    for (int i = 0; i < token->label_count; i++)
        if (token->alphabet != SCLAIR_OF_LETTERS || gesture->holds >> i % 32 & 1)
            chance += token->stream_probabilities[i];
    return token->stream_presence * chance;
}

static bool may_be_a_part(const sclair_token *token, const sclair_profile *profile,
                          sclair_progress progress) {
    if (progress.rests || progress.until_us - token->start_us > LONGEST_US) return false;
    for (int i = 0; profile && i < profile->enrolled_count; i++) {
        const sclair_enrolled_label *own = &profile->enrolled[i];
        if (own->most_turning > sclair_max(radians(token, progress.turning), 0) &&
            held_by(own, token) >= LEAST_CHANCE)
            return true;
    }
    return false;
}

/* Whether the spotted gesture beats the letters that overlap it. Each counts by its confidence
 * times its rotation, so the A in a star counts little and the W around a tick much. Outside a
 * word, it is discounted by comparing the model's logit with that of the gesture's own takes. */
static bool outweighs_letters(const sclair_waiting *waiting, const sclair_profile *profile) {
    const sclair_token *stretch = &waiting->spotted;
    float against = 0;
    bool amid = false;
    if (!waiting->streamed) return true;
    if (!profile) return false;
    for (int i = -1; i < waiting->count; i++) {
        const sclair_token *letter = i < 0 ? &waiting->gone : &waiting->streamed[i];
        if (sclair_overlap(letter, stretch) > SAME_MOVEMENT)
            against = sclair_max(against, letter->confidence * radians(letter, letter->turning[1]));
        else if (letter->confidence > 0.5f && letter->end_us < stretch->end_us)
            amid = amid || stretch->start_us - letter->end_us < MOVE_US;
    }
    for (int i = 0; !amid && i < profile->enrolled_count; i++)
        if (profile->enrolled[i].label == stretch->label)
            against *= sclair_sigmoid((waiting->output.logit - profile->enrolled[i].letter_logit) /
                                      LOGIT_SPREAD);
    float nearness = sqrtf(sqrtf(sclair_profile_prior(profile, &waiting->output, true)));
    return nearness * radians(stretch, stretch->turning[1]) >= profile->letter_weight * against;
}

bool sclair_waiting_next(sclair_waiting *waiting, const sclair_profile *profile,
                         sclair_progress progress, sclair_token *token) {
    const sclair_token *oldest = waiting->streamed, *spotted = &waiting->spotted;
    bool now = progress.over || waiting->count > MOST_WAITING - SPARE;
    for (;;) {
        if (waiting->merit > 0 &&
            (!waiting->count || sclair_middle_us(oldest) > spotted->start_us)) {
            int64_t due_us = spotted->end_us + (progress.rests ? RESTED_US : MOVING_US);
            bool early = waiting->streamed && progress.until_us < due_us;
            if (!now && (early || may_be_a_part(spotted, profile, progress))) return false;
            waiting->merit = 0;
            if (!outweighs_letters(waiting, profile)) continue;
            waiting->taken_us = spotted->end_us;
            *token = *spotted;
            return true;
        }
        if (!waiting->count) return false;
        bool taken = sclair_middle_us(oldest) < waiting->taken_us;
        if (!taken && !now && may_be_a_part(oldest, profile, progress)) return false;
        *token = *oldest;
        memmove(waiting->streamed, oldest + 1, (size_t)--waiting->count * sizeof *oldest);
        if (taken) continue;
        if (token->confidence >= LEAST_CHANCE) waiting->gone = *token;
        return true;
    }
}
