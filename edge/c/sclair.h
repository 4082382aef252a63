/* Air-written letters from a wrist IMU, one sample at a time. C99, no heap, libm only.
 *
 * sclair_constants.h and sclair_model.h are written by `sclair export --firmware DIR`. The latter
 * says what the bundle holds: the stream model (SCLAIR_FLUENT), a model of cut letters
 * (SCLAIR_SPOTS), or both with a profile; and SCLAIR_WORDS words of a lexicon.
 */
#ifndef SCLAIR_H
#define SCLAIR_H

#include "sclair_state.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Letters never overlap, and one call adds little more than a second of signal. */
#define SCLAIR_MOST_LETTERS 4
#define SCLAIR_MODEL_FAILED (-1)

/* Starts afresh. `axes` names the device axes that are our x (toward the elbow), y and z (out of
 * the back of the wrist), as in "-y,x,z"; SCLAIR_AXES holds those given at export.
 * A sensor with left-handed axes takes a mirror image, as in "y,x,z". With the stream model alone,
 * "auto" finds the mounting of a right-handed sensor from the writing.
 * Returns false for a null `invoke`, and for `axes` that are misspelt. */
bool sclair_init(sclair_state *state, const char *axes, sclair_invoke invoke, void *context);

/* Adds a sample, in m/s^2 with gravity and in rad/s, at any rate. Returns how many `letters` it
 * completed, or SCLAIR_MODEL_FAILED, after which pushing may go on. It may run the model, so call
 * it from a task and not from an interrupt.
 *
 * The clock may wrap. Samples that are not finite, repeated or up to 0.5 s late are skipped.
 * A longer jump of the clock, forward or back, ends the movement in progress.
 *
 * The stream model reads one frame a push at most. After a gap in the samples, the next pushes
 * catch up; only if SCLAIR_BACKLOG samples are waiting does one push do more. */
int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]);

/* Ends the movement and the word in progress, as before the sensor sleeps. That takes about nine
 * frames of the stream model, unless the wrist is still. Returns as sclair_push does. */
int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]);

#if SCLAIR_FLUENT
/* A letter's `index` for the digit 0, and for each command. */
enum {
    SCLAIR_ZERO = SCLAIR_LABELS,
    SCLAIR_DELETE = SCLAIR_ZERO + SCLAIR_DIGIT_COUNT,
    SCLAIR_ENTER,
    SCLAIR_DIGITS,
    SCLAIR_PAUSE
};

/* Both are off after sclair_init. digits: read 0 to 9 in place of letters. commands: give those
 * too, and let "digits" and "pause" change what is read. This also ends a pause.
 * A letter whose middle lies after the next command's start was that command's beginning. */
void sclair_listen(sclair_state *state, bool commands, bool digits);

/* Axes that sclair_init can be given next time, once "auto" has found them; or else NULL. */
const char *sclair_found_axes(const sclair_state *state);

#define SCLAIR_UNLISTED (-1)
typedef struct {
    const char *text; /* UTF-8, or "?" for what is near nothing in the lexicon */
    int index;        /* into sclair_words, or SCLAIR_UNLISTED */
} sclair_word;

/* Takes the oldest word that is final; false if there is none, as always without a lexicon.
 * Take all after each push, and before acting on its digits and commands, which came later. */
bool sclair_next_word(sclair_state *state, sclair_word *word);
#endif

#if SCLAIR_FLUENT && SCLAIR_SPOTS
/* With a profile, sclair_init's callback runs sclair_model, and this one sclair_stream_model.
 * Until it is set, letters need a rest between them. sclair_micro_begin sets it. */
void sclair_set_stream_model(sclair_step_invoke invoke, void *context);
#endif

#ifdef __cplusplus
}
#endif
#endif
