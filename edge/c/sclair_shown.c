/* Which candidates are shown, and what commands change: stream/letters.py and modes.py. */
#include "sclair_fluent.h"

#if SCLAIR_FLUENT

static float length_of(sclair_span span) { return sclair_seconds(span.start, span.end); }

/* A profile's gesture with a command's name is that command. */
static int meaning_of(int index) {
#if SCLAIR_ENROLLED
    static const int meanings[SCLAIR_LABELS] = SCLAIR_MEANINGS;
    if (index < SCLAIR_LABELS) return meanings[index];
#endif
    return index;
}

static bool admit(sclair_fluent *fluent, sclair_seen *seen) {
    if (sclair_middle(seen->span) < fluent->commanded) return false;
    if (fluent->commands) seen->index = meaning_of(seen->index);
    if (fluent->paused && seen->index != SCLAIR_PAUSE) return false;
    fluent->active = seen->span.end;
    if (seen->index < SCLAIR_DELETE) return true;
    fluent->paused ^= seen->index == SCLAIR_PAUSE;
    fluent->digits ^= seen->index == SCLAIR_DIGITS;
    fluent->commanded = seen->span.end;
    return true;
}

void sclair_show(sclair_state *state, sclair_seen *seen, float gap) {
    (void)gap;
    if (!admit(&state->fluent, seen)) return;
    state->fluent.shown = seen->span;
    sclair_give(state, seen);
#if SCLAIR_WORDS
    sclair_words_add(&state->fluent.decoder, seen, gap);
#endif
}

void sclair_offer(sclair_state *state, sclair_seen *seen) {
    static const float gaps[] = SCLAIR_LETTERS_GAPS, needed[] = SCLAIR_LETTERS_NEEDED;
    sclair_span last = state->fluent.shown, *span = &seen->span;
    float shorter = sclair_min(length_of(*span), length_of(last));
    if (sclair_seconds(last.end, span->end) < (1 - SCLAIR_LETTERS_OVERLAP) * shorter) return;
    float gap = sclair_seconds(last.end, span->start);
    /* One that reaches further back says that the last was only its beginning. */
    if (-SCLAIR_LETTERS_OVERLAP * length_of(last) < gap && gap < 0) {
        span->start = last.end;
        gap = 0;
    }
    if (seen->presence < SCLAIR_INTERPOLATE(gap, gaps, needed)) {
#if SCLAIR_WORDS
        if (seen->presence >= SCLAIR_LETTERS_FAINTEST)
            sclair_words_add_faint(&state->fluent.decoder, seen);
#endif
        return;
    }
    state->fluent.shown = *span;
    sclair_show(state, seen, gap);
#if SCLAIR_WORDS
    state->fluent.decoder.faint_count = 0;
#endif
}

bool sclair_is_sure(const sclair_fluent *fluent, const sclair_seen *command) {
    static const float gaps[] = SCLAIR_MODES_GAPS, needed[] = SCLAIR_MODES_NEEDED;
    float gap = sclair_seconds(fluent->active, command->span.start);
    return command->confidence >=
           (fluent->paused ? SCLAIR_MODES_WAKING : SCLAIR_INTERPOLATE(gap, gaps, needed));
}

#endif
