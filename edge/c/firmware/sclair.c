#include "sclair.h"

#include <string.h>

#if SCLAIR_SPOTS
#include "sclair_cut_kernels.h"

bool sclair_bundle_read(void *context, const sclair_cut *cut, float *probabilities,
                        float *embedding, float *logit) {
    sclair_state *state = context;
    sclair_outputs raw = {{0}, {0}, 0};
    sclair_cut_features(cut, state->features);
    for (int i = 0; i < SCLAIR_INPUT_SIZE; i++) {
        float feature = state->features[i / SCLAIR_FEATURES][i % SCLAIR_FEATURES];
        state->input[i] = sclair_quantised(feature / SCLAIR_INPUT_SCALE, SCLAIR_INPUT_ZERO);
    }
    if (!state->invoke(state->context, state->input, &raw)) return false;
    sclair_dequantise(raw.probabilities, SCLAIR_MODEL_LABELS, SCLAIR_PROBABILITIES_SCALE,
                      SCLAIR_PROBABILITIES_ZERO, probabilities);
    sclair_dequantise(raw.embedding, SCLAIR_EMBEDDING_SIZE, SCLAIR_EMBEDDING_SCALE,
                      SCLAIR_EMBEDDING_ZERO, embedding);
    sclair_dequantise(&raw.letter_logit, SCLAIR_REJECTS, SCLAIR_LETTER_LOGIT_SCALE,
                      SCLAIR_LETTER_LOGIT_ZERO, logit);
    return true;
}
#endif

#if SCLAIR_FLUENT
bool sclair_bundle_step(void *context, const int8_t *input, int8_t *outputs) {
    sclair_state *state = context;
#if SCLAIR_SPOTS
    return state->step(state->step_context, input, (sclair_step_outputs *)outputs);
#else
    return state->invoke(state->context, input, (sclair_step_outputs *)outputs);
#endif
}

void sclair_listen(sclair_state *state, bool commands, bool digits) {
    if (state->core) *sclair_core_modes(state->core) = (sclair_modes){commands, digits, false};
}

bool sclair_next_word(sclair_state *state, sclair_word *word) {
#if SCLAIR_WORDS
    if (!state->word_count) return false;
    int index = (int)state->words[0];
    *word = (sclair_word){index == SCLAIR_UNLISTED ? "?" : sclair_words[index], index};
    memmove(state->words, state->words + 1, (size_t)--state->word_count * sizeof *state->words);
    return true;
#else
    return (void)state, (void)word, false;
#endif
}
#endif

void sclair_bundle_hear(void *context, const sclair_event *event) {
    sclair_state *state = context;
    const sclair_token *token = event->token;
    if (state->listener) state->listener(state->listener_context, event);
#if SCLAIR_WORDS
    if (event->kind == SCLAIR_EVENT_WORD && state->word_count < 8) {
        int32_t index = event->word->listed ? SCLAIR_WORDS - 1 : SCLAIR_UNLISTED;
        while (index >= 0 && strcmp(sclair_words[index], event->word->choices->text)) index--;
        state->words[state->word_count++] = index;
    }
#endif
    bool letter = event->kind == SCLAIR_EVENT_LETTER || (token && token->belated);
    if (!letter && event->kind != SCLAIR_EVENT_COMMAND) return;
    if (state->letter_count == SCLAIR_MOST_LETTERS) return;
    int index = token->label + (token->alphabet == SCLAIR_OF_DIGITS ? SCLAIR_LABELS : 0);
    if (event->kind == SCLAIR_EVENT_COMMAND)
        index = SCLAIR_LABELS + SCLAIR_DIGIT_COUNT + token->command;
    int64_t offset_us = sclair_core_clock_offset(state->core);
    state->letters[state->letter_count++] = (sclair_letter){
        sclair_labels[index], index, token->confidence, (uint32_t)(token->start_us - offset_us),
        (uint32_t)(token->end_us - offset_us)};
}

static bool open_core(sclair_state *state, const sclair_config *config, const char *axes) {
    sclair_core *core = sclair_core_open(config, state, state->memory, sizeof state->memory);
    state->finds = axes && !strcmp(axes, "auto") && SCLAIR_FINDS_AXES;
    bool sound = core && (state->finds || sclair_core_set_axes(core, axes)) &&
                 sclair_core_use_profile(core, sclair_bundle_profile);
    state->core = sound ? core : NULL;
    return sound;
}

bool sclair_init(sclair_state *state, const char *axes, sclair_invoke invoke, void *context) {
    memset(state, 0, sizeof *state);
    state->invoke = invoke;
    state->context = context;
    if (SCLAIR_DECODES && sclair_lexicon_check(sclair_bundle_configs->decoder.lexicon))
        return false;
    return invoke && open_core(state, sclair_bundle_configs, axes);
}

#if SCLAIR_FLUENT && SCLAIR_SPOTS
/* sclair_set_stream_model takes no state, so this is the one thing that states can share. */
static sclair_step_invoke usual_step;
static void *usual_context;

void sclair_set_stream_model(sclair_step_invoke invoke, void *context) {
    usual_step = invoke;
    usual_context = context;
}

void sclair_use_stream_model(sclair_state *state, sclair_step_invoke invoke, void *context) {
    char axes[9];
    if (!state->core) return;
    sclair_modes modes = *sclair_core_modes(state->core);
    sclair_core_axes(state->core, axes);
    state->step = invoke;
    state->step_context = context;
    if (open_core(state, &sclair_bundle_configs[invoke != NULL], axes))
        *sclair_core_modes(state->core) = modes;
}
#endif

void sclair_set_listener(sclair_state *state, sclair_listener listener, void *context) {
    state->listener = listener;
    state->listener_context = context;
}

const char *sclair_found_axes(const sclair_state *state) {
    static const char *const names[] = {"x,y,z", "y,x,-z", "z,x,y", "-x,y,-z", "-y,x,z", "-z,x,-y"};
    char axes[9];
    if (!state->core || !state->finds || !sclair_core_axes(state->core, axes)) return NULL;
    return names[*axes == '-' ? 3 + axes[1] - 'x' : *axes - 'x'];
}

int sclair_push(sclair_state *state, uint32_t time_us, const float acc[3], const float gyro[3],
                sclair_letter letters[SCLAIR_MOST_LETTERS]) {
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    if (!state->step && usual_step) sclair_use_stream_model(state, usual_step, usual_context);
#endif
    /* Unwraps the caller's 32-bit clock to the nearest 64-bit time. */
    uint32_t ahead = time_us - (uint32_t)state->clock_us;
    state->clock_us += (int64_t)ahead - (ahead > INT32_MAX ? (int64_t)1 << 32 : 0);
    state->letters = letters;
    state->letter_count = 0;
    bool sound = state->core && sclair_core_push(state->core, state->clock_us, acc, gyro);
    return sound ? state->letter_count : SCLAIR_MODEL_FAILED;
}

int sclair_flush(sclair_state *state, sclair_letter letters[SCLAIR_MOST_LETTERS]) {
    state->letters = letters;
    state->letter_count = 0;
    return state->core && sclair_core_flush(state->core) ? state->letter_count
                                                         : SCLAIR_MODEL_FAILED;
}
