/* The sclair recogniser. It turns the samples of a wrist IMU into letters, words and commands.
 *
 * It is C99, with no heap and no globals. The host program supplies the memory, runs the networks
 * in callbacks, and edits its own text. Whatever a configuration points to must outlive the core.
 * One thread at a time may use a core or a decoder, and not from within its own callbacks.
 *
 * The stream model is a CTC network that reads continuous motion. Its first output reports a letter
 * promptly, and its optional later output revises it about a second afterwards. A cut model
 * classifies one segment of samples, called a cut. A candidate's presence is the probability that
 * it is a letter at all. A faint candidate has too little presence to be shown. */
#ifndef SCLAIR_CORE_H
#define SCLAIR_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SCLAIR_RATE 62    /* Hz; all input is resampled to this rate */
#define SCLAIR_CHANNELS 6 /* accelerometer x, y, z, then gyroscope x, y, z */
#define SCLAIR_FEATURES 12
#define SCLAIR_CUT_STEPS 64
#define SCLAIR_FRAME_SIZE 52
#define SCLAIR_SWEEP_LENGTH 5
#define SCLAIR_DIGIT_COUNT 10
#define SCLAIR_MOST_FAINT 4
#define SCLAIR_MOST_CONFUSIONS 20
#define SCLAIR_MOST_COMPLETIONS 3
#define SCLAIR_TEXT_BYTES 128

/* ---- Fitted weights. `python -m experiments.decoder.fit` stores them with a model. ---- */

/* The weights that score and threshold the candidates of one output of the stream model. */
typedef struct {
    float powers[2];   /* exponents of the stream model's and the cut model's probabilities */
    float presence[4]; /* a logistic regression on 1, the two models' logits, and log confidence */
    /* The presence threshold during writing, the threshold after a silence, and the seconds of
     * silence at which the second one is reached. */
    float shown[3];
} sclair_output_weights;

#define SCLAIR_GAP_INPUTS 9
#define SCLAIR_GAP_UNITS 8
#define SCLAIR_GAP_CLASSES 5

/* The scores of the beam search, in nats. The language model has the weight 1. */
typedef struct {
    /* A perceptron that classifies the gap between two letters: a move within a word, a space,
     * either of those with a missed letter in it, or a gap after a fragment of the next letter. */
    float gap[(SCLAIR_GAP_INPUTS + 1) * SCLAIR_GAP_UNITS +
              (SCLAIR_GAP_UNITS + 1) * SCLAIR_GAP_CLASSES];
    float written[6]; /* a logistic regression: is a candidate amid writing a letter? */
    float label_scale, written_scale, gap_scale;
    float letter_bonus, space_bonus, lost_bonus;
    float omitted;      /* the score of a missing letter that left no trace in the gap */
    float extra;        /* the score of a letter that was written, but not meant */
    float least_chance; /* the log of the floor that is added to each label's probability */
    float unlisted_word, unlisted_letter, clarity; /* a word outside the lexicon */
    float lone_letter;                             /* such a word of one letter */
    /* The floor on the spelling score of such a word's later letters, which allows for codes. */
    float any_letter;
    float least_evidence; /* the evidence of writing that the first word after a silence needs */
    uint32_t confused[SCLAIR_MOST_CONFUSIONS][2]; /* pairs of code points */
    float confusion[SCLAIR_MOST_CONFUSIONS]; /* the share of probability each adds to the other */
} sclair_decoder_weights;

typedef struct {
    sclair_output_weights outputs[2][2]; /* [first, later][alone, with a cut model] */
    float commands[3]; /* confidence thresholds: during writing, after a silence, while paused */
    sclair_decoder_weights decoder;
} sclair_weights;

/* ---- Lexicons: English, or a user's words. sclair_lexicon.h has the format. ---- */

typedef struct {
    const void *bytes; /* which are searched in place */
    size_t size;
} sclair_lexicon_file;

/* Validates the whole file. Returns NULL if it is valid, or else a message that says what is wrong.
 * Only a file that has passed this check may be given to a decoder. */
const char *sclair_lexicon_check(sclair_lexicon_file file);

/* ---- A vocabulary: the user's own words, which add to a lexicon. It may change at any time. ----
 * Words are UTF-8, and are compared without regard to case. A word is active from a count of 1. */

typedef struct sclair_vocabulary sclair_vocabulary;
typedef enum { SCLAIR_ADDED, SCLAIR_UNSPELLABLE, SCLAIR_FULL } sclair_addition;

typedef struct {
    const char *text;
    uint32_t count;
    bool listed; /* the lexicon has it too */
} sclair_entry;

/* Returns the memory needed for `words` words whose texts total `text_bytes` bytes. */
size_t sclair_vocabulary_bytes(size_t words, size_t text_bytes);
/* Opens an empty vocabulary. `memory` must be aligned as an int64_t. Returns NULL if too small. */
sclair_vocabulary *sclair_vocabulary_open(sclair_lexicon_file lexicon, void *memory, size_t bytes);
/* Adds `count` uses of a word that the user typed or chose. It will be shown as it is given here,
 * but a word of the lexicon that is all in lower or all in upper case gets no case of its own. */
sclair_addition sclair_vocabulary_add(sclair_vocabulary *vocabulary, const char *word,
                                      uint32_t count);
/* Adds half a use of a written word that the user left uncorrected, so twice makes it active. */
sclair_addition sclair_vocabulary_keep(sclair_vocabulary *vocabulary, const char *word);
/* Returns false if there was no such word. Only storing and reloading frees the word's memory. */
bool sclair_vocabulary_remove(sclair_vocabulary *vocabulary, const char *word);
/* Iterates over the active words. Start with *cursor = 0. Returns false after the last word. */
bool sclair_vocabulary_next(const sclair_vocabulary *vocabulary, uint32_t *cursor,
                            sclair_entry *entry);
/* Writes the line "# sclair vocabulary 1", then a word, a tab and a count on each line, with no
 * terminating zero. It writes at most `room` bytes, and returns the size of the whole text. */
size_t sclair_vocabulary_store(const sclair_vocabulary *vocabulary, char *text, size_t room);
/* Adds the words of a stored text, or of a list with one word on each line. Returns how many were
 * left out, or -1 if the text has a newer format. */
int sclair_vocabulary_load(sclair_vocabulary *vocabulary, const char *text, size_t size);

/* ---- Events ---- */

typedef enum {
    SCLAIR_NO_COMMAND = -1,
    SCLAIR_COMMAND_DELETE,
    SCLAIR_COMMAND_ENTER,
    SCLAIR_COMMAND_DIGITS,
    SCLAIR_COMMAND_PAUSE,
    SCLAIR_COMMANDS
} sclair_command;

typedef enum { SCLAIR_OF_LETTERS, SCLAIR_OF_DIGITS, SCLAIR_OF_COMMANDS } sclair_alphabet;

/* A letter, digit, gesture or command. Times are microseconds from the first sample, and keep
 * rising if the caller's clock is set back. Subtract sclair_core_clock_offset for that clock. */
typedef struct {
    int64_t start_us, end_us;
    int64_t rested_us; /* as in the latest SCLAIR_EVENT_REST before it; or else start_us */
    int64_t shown_us;  /* when it was reported */
    bool has_turning;
    uint32_t turning[2]; /* the wrist's cumulative rotation at start and end, in mrad; it wraps */
    sclair_alphabet alphabet;
    const char *const *labels; /* UTF-8 */
    int label_count, label;
    const float *probabilities; /* of each label, given that there is a letter */
    float presence;             /* the probability that there is a letter */
    float confidence;
    sclair_command command;
    uint32_t number;   /* counts the tokens of this core, from 1 */
    uint32_t replaces; /* in a revision: the number of the first reading, or 0 if it had none */
    bool provisional;  /* a revision will follow */
    bool belated;      /* a revision of a missed letter, with none shown since: append it */
    bool later;        /* it is from the stream model's later output */
    uint8_t faint;     /* bit i: the output's i-th latest faint token may be a letter before it */
    /* The inputs of the scoring, for fitting. Each is NULL if its model or profile was unused. */
    const float *stream_probabilities, *cut_probabilities, *embedding;
    float stream_presence, cut_logit;
    const float *impersonal; /* the models' probabilities and then presence, before the profile */
} sclair_token;

/* UTF-8. Where several words stand in the place of one, they have spaces between them. */
typedef struct {
    char text[SCLAIR_TEXT_BYTES];
    float confidence;
    bool cased; /* it has the user's own case; other words are in capitals, for the host to case */
    bool joins; /* it replaces the word before this one too */
} sclair_choice;

typedef struct {
    const sclair_choice *choices; /* the best, and then its alternatives */
    int choice_count;
    bool listed;
    int64_t start_us, end_us;
    uint32_t first_letter, letter_count; /* among the decoder's letters, provisional ones last */
    int index, count;                    /* among the words being composed; 0 of 0 for none */
    /* Completions of the last word being composed, best first, or else next-word predictions. */
    const sclair_choice *completions;
    int completion_count;
    bool enter_completes; /* an enter swipe that starts now would accept the first completion */
    bool completed;       /* it is final because a completion was taken */
} sclair_decoded;

/* Completes a typed text's last word, or after a space predicts the next. Returns the number of
 * suggestions. `vocabulary` may be NULL. */
int sclair_suggest(sclair_lexicon_file lexicon, const sclair_vocabulary *vocabulary,
                   const char *text, sclair_choice suggestions[SCLAIR_MOST_COMPLETIONS]);

typedef enum {
    SCLAIR_EVENT_LETTER, /* token: show it */
    SCLAIR_EVENT_FAINT, /* token: too doubtful to show; the decoder may use it unless provisional */
    SCLAIR_EVENT_REVISION,  /* token: the later output's reading; label -1 withdraws a letter */
    SCLAIR_EVENT_COMMAND,   /* token: a command. Discard letters centred after its start. */
    SCLAIR_EVENT_REST,      /* until_us: no further letter began before then */
    SCLAIR_EVENT_COMPOSING, /* word: it may still change. Index 0 starts a new list of these. */
    SCLAIR_EVENT_WORD       /* word: it is final */
} sclair_event_kind;

/* An event, and all that it points to, is valid only during the call of the listener. */
typedef struct {
    sclair_event_kind kind;
    const sclair_token *token;
    const sclair_decoded *word;
    int64_t until_us;
} sclair_event;

typedef void (*sclair_listener)(void *context, const sclair_event *event);

/* ---- Models ---- */

/* The stream model. `step` runs it on one input tensor and writes its outputs, concatenated. */
typedef struct {
    bool (*step)(void *context, const int8_t *input, int8_t *outputs); /* false if it failed */
    int width, blocks;
    const uint8_t *dilations;
    int32_t due_us[2]; /* each output's greatest delay after a letter's end; 0 if it is absent */
    bool bridges;      /* it has learnt to read across lost samples */
} sclair_stream_network;

/* A stretch of samples at SCLAIR_RATE. Read it with the two functions below. */
typedef struct sclair_cut sclair_cut;
/* Returns the sample count. Unless `samples` is NULL, copies them there in the core's axes. */
int32_t sclair_cut_samples(const sclair_cut *cut, float (*samples)[SCLAIR_CHANNELS]);
void sclair_cut_features(const sclair_cut *cut, float features[SCLAIR_CUT_STEPS][SCLAIR_FEATURES]);

/* The typical sweep of one of a model's gestures. A sweep summarises a movement's rotation. */
typedef struct {
    int label;
    float sweep[SCLAIR_SWEEP_LENGTH];
} sclair_usual_sweep;

/* A cut model. If it cannot reject movements that are not letters, it leaves `logit` unchanged. */
typedef struct {
    bool (*read)(void *context, const sclair_cut *cut, float *probabilities, float *embedding,
                 float *logit);
    int embedding_size, sweep_count;
    const sclair_usual_sweep *sweeps;
} sclair_cut_network;

/* ---- Profiles. Python fits them; sclair_classifier.h has the formulas. ---- */

typedef struct {
    int label;
    float bias, reach, sweep_weight, sweep[SCLAIR_SWEEP_LENGTH];
    float most_turning; /* radians: a longer movement is not this gesture. 0 for a letter. */
    float letter_logit; /* the letter model's logit for a typical take of this gesture */
    uint32_t holds;     /* bit i % 32: a part of this gesture may be read as the model's label i */
} sclair_enrolled_label;

/* Each matrix has rows of the letter model's embedding_size. */
typedef struct {
    const char *const *labels; /* the model's, and then the user's gestures */
    int label_count, enrolled_count;
    const sclair_enrolled_label *enrolled;
    const float *weights, *centres; /* a row for each enrolled label */
    float model_weight;
    /* Adapts the stream model's letters, or is NULL. The first two matrices have a row for each of
     * the model's labels, and the third has one row. */
    const float *adapter_weights, *adapter_centres, *presence_weights;
    float adapter_power, scale;
    float sure_prior; /* the prior at which a gesture has even odds without the judge; 0: never */
    float letter_weight; /* the nearness that a gesture needs to beat a sure letter of its size */
} sclair_profile;

/* ---- The decoder: from letters to words. A core has its own; open one for other letters. ---- */

typedef struct {
    sclair_lexicon_file lexicon;
    int beam;         /* the beam width; each hypothesis takes 2 x 40 bytes */
    int slots;        /* the candidates that words not yet final may span, up to 64 */
    int alternatives; /* for each word */
    int64_t pause_us; /* the rest that always makes a space */
    int completions;  /* up to SCLAIR_MOST_COMPLETIONS */
    /* In mid-word, the enter swipe accepts the first completion and is not reported as a command. A
     * delete straight afterwards is reported as usual, and reopens the letters. */
    bool enter_completes;
} sclair_decoder_config;

typedef struct sclair_decoder sclair_decoder;

size_t sclair_decoder_bytes(const sclair_decoder_config *config);
/* `memory` must be aligned as an int64_t. Returns NULL if it is too small. */
sclair_decoder *sclair_decoder_open(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, void *memory, size_t bytes);
/* Holds a faint token until the next letter, whose `faint` bits say whether to use it. */
void sclair_decoder_hold(sclair_decoder *decoder, const sclair_token *token,
                         const sclair_decoder_weights *weights);
/* Takes a shown letter, whose label is one character. */
void sclair_decoder_add(sclair_decoder *decoder, const sclair_token *token,
                        const sclair_decoder_weights *weights);
/* Adds a provisional letter. It affects the words being composed, and may end the word before it.
 * NULL clears them all. After any other call that adds a letter, add the remaining ones again. */
void sclair_decoder_preview(sclair_decoder *decoder, const sclair_token *token,
                            const sclair_decoder_weights *weights);
/* Says that no letter began before `until_us`. If that is surely a space, words become final. */
void sclair_decoder_rest(sclair_decoder *decoder, int64_t until_us);
/* Makes all words final. More letters may follow, on any clock. */
void sclair_decoder_finish(sclair_decoder *decoder);
/* Reports the words being composed. unfinished: leave the last one as it was read. */
void sclair_decoder_compose(sclair_decoder *decoder, bool unfinished);
/* After sclair_decoder_finish: sets the two words of n-gram context. NULL stands for no word. */
void sclair_decoder_follow(sclair_decoder *decoder, const char *earlier, const char *last);
/* Finishes, then uses this vocabulary (NULL for none). False if it is for another lexicon. */
bool sclair_decoder_use_vocabulary(sclair_decoder *decoder, const sclair_vocabulary *vocabulary);

/* ---- The core ---- */

typedef struct {
    const char *const *labels; /* of the letters, in the models' order */
    int label_count;
    int most_labels; /* with the gestures of any profile that will be used */
    const sclair_weights *weights;

    /* A model is absent if its callback is NULL. Without a stream model, the spotter segments
     * letters that have rests between them. With one, the cut models rescore its candidates. */
    sclair_stream_network stream;
    sclair_cut_network letters, digits;
    sclair_cut_network finder; /* the spotter's model, if `letters` cannot reject movements */
    const float *judge;        /* the weights of the spotter's perceptron; NULL for no spotter */
    const float *gate;         /* the weights of the writing detector, or NULL; needs `history` */
    float least_belief;        /* the spotter's threshold on presence times confidence, 0 to 1 */

    int directions;   /* how many forearm directions the stream model tries at once, 1 to 6 */
    int history;      /* past frames that are replayed for a newly tried direction */
    int kept_samples; /* the length of the ring buffer from which letters are cut */
    int backlog;      /* samples that may queue, so that a push reads one frame at most; or 0 */
    int32_t late_us;  /* samples up to this late are skipped; older ones mean a clock reset */

    sclair_decoder_config decoder; /* without a lexicon there are no words */
    bool composing;                /* report the words being composed after each change */
    sclair_listener listener;
} sclair_config;

/* The host may change these at any time. Commands change the last two. */
typedef struct {
    bool commands, digits, paused;
} sclair_modes;

typedef struct sclair_core sclair_core;

size_t sclair_core_bytes(const sclair_config *config);
/* `memory` must be aligned as an int64_t. Every callback gets `context`. Returns NULL if the memory
 * is too small or the configuration is invalid, as when it has no model. Opening the same memory
 * again starts afresh. */
sclair_core *sclair_core_open(const sclair_config *config, void *context, void *memory,
                              size_t bytes);

/* Call before the first sample. Names the device axes that are the core's x (toward the elbow), y
 * and z (out of the back of the wrist), as in "-y,x,z". A left-handed sensor takes a mirror image,
 * as in "y,x,z". By default they are found from the writing. False if `axes` is malformed. */
bool sclair_core_set_axes(sclair_core *core, const char *axes);
/* Writes the likeliest axes so far. Returns true if they were given or are now certain. */
bool sclair_core_axes(const sclair_core *core, char axes[9]);
/* Sets the profile at any time; NULL removes it. Returns false if there is no letter model, or if
 * the profile has more than `most_labels` labels. */
bool sclair_core_use_profile(sclair_core *core, const sclair_profile *profile);
sclair_modes *sclair_core_modes(sclair_core *core);
/* For sclair_decoder_follow, when the host's caret moves. NULL without a lexicon. */
sclair_decoder *sclair_core_decoder(sclair_core *core);
/* Accept the completion or alternative that the user tapped, numbered as in the latest
 * SCLAIR_EVENT_COMPOSING. The words up to that one become final, and are reported during the call.
 * Both return false if there is no such item. */
bool sclair_core_complete(sclair_core *core, int completion);
bool sclair_core_choose(sclair_core *core, int index, int choice);
int64_t sclair_core_clock_offset(const sclair_core *core);

/* Adds a sample, in m/s^2 with gravity and in rad/s, at any rate, and reports what it completes.
 * Returns false if a model failed; pushing may go on. Samples that are not finite, repeated or late
 * are skipped. A jump of the clock ends the movement, once the next sample has confirmed it. */
bool sclair_core_push(sclair_core *core, int64_t time_us, const float acc[3], const float gyro[3]);
/* Ends the movement and the words in progress, as before the sensor sleeps. */
bool sclair_core_flush(sclair_core *core);
/* Classifies samples at SCLAIR_RATE as one letter with the cut model, and reports it unless
 * `only_vote` is set. In both cases the letter counts toward the estimate of the mounting. */
bool sclair_core_read_cut(sclair_core *core, const float (*samples)[SCLAIR_CHANNELS], int32_t count,
                          bool only_vote);

#ifdef __cplusplus
}
#endif
#endif
