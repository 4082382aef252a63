/* With a profile, the letter model's say on the stream model's candidates: profiles/reading.py. */
#include "sclair_fluent.h"

#if SCLAIR_FLUENT && SCLAIR_SPOTS

static int32_t index_at(const sclair_stream *stream, sclair_time time) {
    sclair_time next = sclair_near(time, sclair_stream_time(stream, stream->seen));
    return stream->seen + (int32_t)rintf(sclair_seconds(next, time) * SCLAIR_RATE);
}

/* The cut is from the spotter's samples. */
static bool look_at(sclair_state *state, sclair_span span, sclair_time now, sclair_view *view) {
    const sclair_stream *stream = &state->stream;
    sclair_time end = sclair_after(span.end, SCLAIR_READER_MARGIN);
    int32_t first = index_at(stream, sclair_after(span.start, -SCLAIR_READER_MARGIN));
    int32_t last = sclair_earlier(index_at(stream, end < now ? end : now), stream->seen - 1);
    first = sclair_earlier(first, last - SCLAIR_FRAMES_FRAME);
    first = sclair_later(first, sclair_later(stream->seen - SCLAIR_SEGMENTER_KEPT, 0));
    sclair_stretch cut = {first, sclair_later(last + 1, first + SCLAIR_FRAMES_FRAME)};
    return sclair_look(state, cut, view);
}

bool sclair_is_enrolled(sclair_state *state, sclair_span span, sclair_time now) {
    sclair_view view;
    return !look_at(state, span, now, &view) || sclair_pull(&view, true) > 1;
}

static float power(float base, float exponent) { return expf(exponent * logf(base)); }

#if SCLAIR_HAND
/* profiles/hand.py. Returns what to add to the logit of the presence. */
static float weigh_by_hand(const sclair_view *view, float *odds) {
    const float *direction = view->direction;
    float logits[SCLAIR_MODEL_LABELS], share = 0, total = 0;
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) share += odds[i];
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) {
        float read = odds[i] / sclair_max(share, SCLAIR_HAND_FLOOR);
        logits[i] = sclair_hand.say * logf(read + SCLAIR_HAND_FLOOR) +
                    sclair_dot(sclair_hand.weights[i], direction, SCLAIR_EMBEDDING_SIZE);
    }
    int best = sclair_argmax(logits, SCLAIR_MODEL_LABELS);
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) total += odds[i] = expf(logits[i] - logits[best]);
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) odds[i] *= share / total;
    float apart = 1 - sclair_dot(sclair_hand.centres[best], direction, SCLAIR_EMBEDDING_SIZE);
    return sclair_dot(sclair_hand.presence_weights, direction, SCLAIR_EMBEDDING_SIZE) +
           SCLAIR_HAND_NEARNESS * sclair_max(SCLAIR_HAND_NEAR - apart / sclair_hand.scale, 0);
}
#endif

bool sclair_second_opinion(sclair_state *state, sclair_seen *seen, sclair_time now) {
    sclair_view view;
    float second[SCLAIR_LABELS], *odds = seen->probabilities, total = 0, gestures = 0;
    if (!look_at(state, seen->span, now, &view)) return false;
    sclair_personalise(&view, second);
    float trust = 1 / (1 + sclair_pull(&view, true)), least = SCLAIR_LETTERS_FLOOR;
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) {
        odds[i] = power(odds[i] + least * least, trust * SCLAIR_LETTERS_STREAM_SAY) *
                  power(second[i] + least, 1 - trust * (1 - SCLAIR_LETTERS_LETTER_SAY));
        total += odds[i];
    }
    for (int i = SCLAIR_MODEL_LABELS; i < SCLAIR_LABELS; i++) gestures += odds[i] = second[i];
    for (int i = 0; i < SCLAIR_MODEL_LABELS; i++) odds[i] *= (1 - gestures) / total;
    float lift = 0;
#if SCLAIR_HAND
    lift = weigh_by_hand(&view, odds);
#endif
    sclair_choose(seen);
    sclair_weigh_presence(seen, view.letter_logit, lift);
    return true;
}

void sclair_offer_spotted(sclair_state *state, sclair_seen *seen, const sclair_view *view) {
    bool gesture = seen->index >= SCLAIR_MODEL_LABELS;
    if (gesture || (sclair_pull(view, false) > 1 && !state->fluent.digits))
        sclair_offer(state, seen);
}

#endif
