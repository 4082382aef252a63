/* The interface of a firmware bundle, which `sclair export --firmware DIR` writes. It wraps the
 * core, with the memory that the bundle's models need.
 *
 * sclair_model.h says what the bundle holds: the stream model (SCLAIR_FLUENT), a model of cut
 * letters (SCLAIR_SPOTS), or both with a profile; and whether it has a lexicon (SCLAIR_DECODES). */
#ifndef SCLAIR_H
#define SCLAIR_H

#include "sclair_core.h"
#include "sclair_model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Letters never overlap, and one call adds little more than a second of signal. */
#define SCLAIR_MOST_LETTERS 4
#define SCLAIR_MODEL_FAILED (-1)

typedef struct {
    const char *label; /* UTF-8, sclair_labels[index] */
    int index;
    float confidence;
    uint32_t start_us, end_us; /* on the caller's clock */
} sclair_letter;

#if SCLAIR_FLUENT
/* The stream model's raw output tensors. The fields are named like those of a letter model, so that
 * one callback can serve either model. */
typedef struct {
    int8_t probabilities[SCLAIR_MODEL_LABELS], embedding[SCLAIR_STEP_REST_SIZE];
    int8_t letter_logit; /* unused */
} sclair_step_outputs;
typedef bool (*sclair_step_invoke)(void *context, const int8_t *input,
                                   sclair_step_outputs *outputs);
#endif

#if SCLAIR_SPOTS
#define SCLAIR_INPUT_SIZE (SCLAIR_CUT_STEPS * SCLAIR_FEATURES)
/* The letter model's raw output tensors. */
typedef struct {
    int8_t probabilities[SCLAIR_MODEL_LABELS], embedding[SCLAIR_EMBEDDING_SIZE];
    int8_t letter_logit; /* unused unless SCLAIR_REJECTS */
} sclair_outputs;
#else
#define SCLAIR_INPUT_SIZE SCLAIR_STEP_INPUT_SIZE
typedef sclair_step_outputs sclair_outputs;
#endif

/* Runs sclair_model on SCLAIR_INPUT_SIZE bytes and fills `outputs`; false if it could not. */
typedef bool (*sclair_invoke)(void *context, const int8_t *input, sclair_outputs *outputs);

/* The fields are private. Do not move or copy the struct after sclair_init. */
typedef struct {
    int64_t memory[SCLAIR_CORE_BYTES / 8], clock_us;
    sclair_core *core;
    sclair_invoke invoke;
    sclair_listener listener;
    void *context, *listener_context;
    sclair_letter *letters;
    int letter_count;
    bool finds;
#if SCLAIR_SPOTS
    float features[SCLAIR_CUT_STEPS][SCLAIR_FEATURES];
    int8_t input[SCLAIR_INPUT_SIZE];
#endif
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    sclair_step_invoke step;
    void *step_context;
#endif
#if SCLAIR_WORDS
    int32_t words[8];
    int word_count;
#endif
} sclair_state;

/* Resets the state. `axes` are as for sclair_core_set_axes, or "auto" to find the mounting of a
 * right-handed sensor from the writing; SCLAIR_AXES holds those given at export. A profile needs
 * explicit axes. Returns false for a null `invoke`, malformed `axes` or a damaged lexicon. */
bool sclair_init(sclair_state *state, const char *axes, sclair_invoke invoke, void *context);

/* Like sclair_core_push, but the clock may wrap, and samples up to 0.5 s late are skipped. Returns
 * how many `letters` it completed, or SCLAIR_MODEL_FAILED. It may run the model, so call it from a
 * task and not from an interrupt.
 *
 * A push runs the stream model on one frame at most. After a gap in the samples, the next pushes
 * catch up; only if SCLAIR_BACKLOG samples are waiting does one push do more. */
int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]);

/* Ends the movement and the word in progress, as before the sensor sleeps. That takes up to 15
 * frames of the stream model, unless the wrist is still. Returns as sclair_push does. */
int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]);

/* After sclair_init: also hands every event of the core to `listener`, during a push or flush. */
void sclair_set_listener(sclair_state *state, sclair_listener listener, void *context);

/* Returns the axes that "auto" has found, for a later sclair_init, or NULL if there are none. */
const char *sclair_found_axes(const sclair_state *state);

#if SCLAIR_FLUENT
/* A letter's `index` for the digit 0, and for each command. */
enum {
    SCLAIR_ZERO = SCLAIR_LABELS,
    SCLAIR_DELETE = SCLAIR_ZERO + SCLAIR_DIGIT_COUNT,
    SCLAIR_ENTER,
    SCLAIR_DIGITS,
    SCLAIR_PAUSE
};

/* Sets the modes, which are off after sclair_init, and ends any pause. digits: read 0 to 9 in place
 * of letters. commands: report commands too, and let "digits" and "pause" switch modes. Discard any
 * letter whose middle lies after the next command's start: it was part of that command. */
void sclair_listen(sclair_state *state, bool commands, bool digits);

#define SCLAIR_UNLISTED (-1)
typedef struct {
    const char *text; /* UTF-8, or "?" if the writing matched no word of the list */
    int index;        /* into sclair_words, or SCLAIR_UNLISTED */
} sclair_word;

/* Pops the oldest final word, in a bundle with a list of SCLAIR_WORDS words; false if there is
 * none. Pop them all after each push, before acting on its digits and commands, which came later.
 * The English lexicon has no such list, so its words are reported only as events. */
bool sclair_next_word(sclair_state *state, sclair_word *word);
#endif

#if SCLAIR_FLUENT && SCLAIR_SPOTS
/* In a bundle with a profile, sclair_init's callback runs sclair_model and this one runs
 * sclair_stream_model. Set it between sclair_init and the first push. Without it, the writer must
 * rest between letters. */
void sclair_use_stream_model(sclair_state *state, sclair_step_invoke invoke, void *context);
/* Sets that callback for every state that has none of its own. sclair_micro_begin calls it. */
void sclair_set_stream_model(sclair_step_invoke invoke, void *context);
#endif

#ifdef __cplusplus
}
#endif
#endif
