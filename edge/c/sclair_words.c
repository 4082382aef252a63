/* Words as their letters arrive, and which are final: text/bounded.py. */
#include "sclair_fluent.h"

#if SCLAIR_WORDS

#define MOST_FINAL (sizeof decoder->final / sizeof *decoder->final)
/* By then no letter is under way that began before the rest was long enough to make a space. */
#define STILL_LONGER 0.5f
#define MOVING_LONGER (255 * SCLAIR_STEP_BOUNDS_SCALE + 1)

void sclair_words_init(sclair_decoder *decoder) {
    decoder->usual = SCLAIR_BOUNDED_FIRST_USUAL;
    decoder->last = SCLAIR_LONG_AGO;
    sclair_beam_begin(&decoder->beam);
}

static void make_final(sclair_decoder *decoder, int16_t row) {
    if (decoder->final_count < MOST_FINAL) decoder->final[decoder->final_count++] = row;
}

bool sclair_next_word(sclair_state *state, sclair_word *word) {
    sclair_decoder *decoder = &state->fluent.decoder;
    if (!decoder->final_count) return false;
    word->index = decoder->final[0];
    word->text = word->index < 0 ? SCLAIR_BOUNDED_UNLISTED_TEXT : sclair_words[word->index];
    memmove(decoder->final, decoder->final + 1, --decoder->final_count * sizeof *decoder->final);
    return true;
}

void sclair_words_finish(sclair_decoder *decoder) {
    const sclair_reading *best = decoder->beam.readings;
    int least = INT16_MAX;
    int16_t last = SCLAIR_UNLISTED;
    for (int at = 0; at < decoder->beam.count; at++) {
        const sclair_reading *one = &decoder->beam.readings[at];
        int16_t row = SCLAIR_UNLISTED;
        int cost = one->depth ? sclair_beam_close(one, &row) : one->cost;
        if (cost < least) least = cost, best = one, last = row;
    }
    for (int at = 0; at < best->count; at++) make_final(decoder, best->words[at]);
    if (best->depth) make_final(decoder, last);
    decoder->last = SCLAIR_LONG_AGO;
    sclair_beam_begin(&decoder->beam);
}

void sclair_words_wait(sclair_decoder *decoder, sclair_time now, bool asleep) {
    float rest = SCLAIR_BOUNDED_SPACE_SECONDS + (asleep ? STILL_LONGER : MOVING_LONGER);
    if (decoder->last != SCLAIR_LONG_AGO && sclair_seconds(decoder->last, now) >= rest)
        sclair_words_finish(decoder);
}

static bool begins_with(const sclair_reading *one, int16_t row) {
    return one->count && one->words[0] == row;
}

static bool is_agreed(const sclair_beam *beam) {
    const sclair_reading *best = beam->readings;
    if (best->count == SCLAIR_BOUNDED_MOST_OPEN) return true;
    for (int at = 0; at < beam->count; at++)
        if (!begins_with(&beam->readings[at], best->words[0])) return false;
    return true;
}

static void take(sclair_decoder *decoder, const sclair_sign *sign) {
    sclair_beam *beam = &decoder->beam;
    sclair_beam_step(beam, sign, decoder->usual);
    while (is_agreed(beam)) {
        int16_t row = beam->readings[0].words[0];
        int kept = 0;
        make_final(decoder, row);
        for (int at = 0; at < beam->count; at++) {
            sclair_reading one = beam->readings[at];
            if (!begins_with(&one, row)) continue;
            memmove(one.words, one.words + 1, --one.count * sizeof *one.words);
            beam->readings[kept++] = one;
        }
        beam->count = kept;
    }
}

static void sign_of(const sclair_seen *seen, sclair_sign *sign) {
    const float *chances = seen->probabilities;
    float most = chances[sclair_argmax(chances, SCLAIR_MODEL_LABELS)] + SCLAIR_BOUNDED_FLOOR;
    sign->span = seen->span;
    sign->presence = seen->presence;
    sign->spells = seen->index < SCLAIR_MODEL_LABELS;
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++)
        sign->misfits[i] = (uint8_t)sclair_cost((chances[i] + SCLAIR_BOUNDED_FLOOR) / most);
}

void sclair_words_add_faint(sclair_decoder *decoder, const sclair_seen *seen) {
    if (decoder->faint_count == SCLAIR_LETTERS_MOST_FAINT)
        memmove(decoder->faint, decoder->faint + 1,
                --decoder->faint_count * sizeof *decoder->faint);
    sign_of(seen, &decoder->faint[decoder->faint_count++]);
}

void sclair_words_add(sclair_decoder *decoder, const sclair_seen *seen, float gap) {
    sclair_sign sign;
    sign_of(seen, &sign);
    float rest = sclair_seconds(decoder->last, seen->span.start);
    if (rest >= SCLAIR_BOUNDED_SPACE_SECONDS || !sign.spells) {
        sclair_words_finish(decoder);
    } else {
        float longer = sclair_max(sclair_longer(rest, decoder->usual), -SCLAIR_BOUNDED_MOST_DOWN);
        decoder->usual += SCLAIR_BOUNDED_LEARNING * sclair_min(longer, SCLAIR_BOUNDED_MOST_UP);
    }
    for (int at = 0; at < decoder->faint_count && sign.spells; at++) {
        const sclair_sign *faint = &decoder->faint[at];
        float nearest = sclair_min(gap, sclair_seconds(faint->span.end, sign.span.start));
        bool earlier = sclair_middle(faint->span) < sign.span.start;
        if (faint->spells && earlier && nearest < SCLAIR_LETTERS_AMID) take(decoder, faint);
    }
    decoder->faint_count = 0;
    if (!sign.spells) return;
    take(decoder, &sign);
    decoder->last = sign.span.end;
}

#elif SCLAIR_FLUENT

bool sclair_next_word(sclair_state *state, sclair_word *word) {
    (void)state, (void)word;
    return false;
}

#endif
