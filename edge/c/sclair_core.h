/* The sclair recogniser: samples of a wrist IMU in; letters, words and commands out.
 *
 * C99, with no heap and no globals. The host lends the memory, runs the networks in callbacks, and
 * edits its own text. Whatever a configuration points to must outlive the core that uses it.
 * One thread at a time may use a core or a decoder, and not from within its own callbacks.
 */
#ifndef SCLAIR_CORE_H
#define SCLAIR_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SCLAIR_RATE 62    /* Hz, to which all samples are brought */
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

/* How one output of the stream model becomes a letter. */
typedef struct {
    float powers[2];   /* of the stream model's probabilities, and of the cut model's */
    float presence[4]; /* a logistic regression on 1, the two models' logits, and log confidence */
    float shown[3];    /* the presence that shows it amid writing; after a silence; its seconds */
} sclair_output_weights;

#define SCLAIR_GAP_INPUTS 9
#define SCLAIR_GAP_UNITS 8
#define SCLAIR_GAP_CLASSES 5

/* The scores of the beam search, in nats. The language model has the weight 1. */
typedef struct {
    /* A perceptron, from a gap to: move, space, either with a lost letter, or a fragment. */
    float gap[(SCLAIR_GAP_INPUTS + 1) * SCLAIR_GAP_UNITS +
              (SCLAIR_GAP_UNITS + 1) * SCLAIR_GAP_CLASSES];
    float written[6]; /* a logistic regression: is a candidate amid writing a letter? */
    float label_scale, written_scale, gap_scale;
    float letter_bonus, space_bonus, lost_bonus;
    float omitted;      /* a letter that left no trace */
    float extra;        /* a letter that was written, but not meant */
    float least_chance; /* the logarithm of what any label has, however it was read */
    float unlisted_word, unlisted_letter, clarity; /* a word outside the lexicon */
    float lone_letter;                             /* such a word of one letter */
    float any_letter;     /* the least for a further letter of one, since a code has no spelling */
    float least_evidence; /* that anything was written, for the first word after a silence */
    uint32_t confused[SCLAIR_MOST_CONFUSIONS][2]; /* pairs of code points */
    float confusion[SCLAIR_MOST_CONFUSIONS];      /* what either lends the other */
} sclair_decoder_weights;

typedef struct {
    sclair_output_weights outputs[2][2]; /* [first, later][alone, with a cut model] */
    float commands[3]; /* the confidence needed amid writing; after a silence; to end a pause */
    sclair_decoder_weights decoder;
} sclair_weights;

/* ---- Lexicons: English, or a user's words. sclair_lexicon.h has the format. ---- */

typedef struct {
    const void *bytes; /* which are searched in place */
    size_t size;
} sclair_lexicon_file;

/* Reads all of the file. Returns NULL if it is sound, or else what is wrong with it.
 * No decoder may be given a file that has not passed. */
const char *sclair_lexicon_check(sclair_lexicon_file file);

/* ---- A vocabulary: the user's own words, which add to a lexicon. It may change at any time. ----
 * Words are UTF-8, and are the same word in any case. */

typedef struct sclair_vocabulary sclair_vocabulary;
typedef enum { SCLAIR_ADDED, SCLAIR_UNSPELLABLE, SCLAIR_FULL } sclair_addition;

typedef struct {
    const char *text;
    uint32_t count;
    bool listed; /* the lexicon has it too */
} sclair_entry;

/* Enough for so many words, whose texts have so many bytes together. */
size_t sclair_vocabulary_bytes(size_t words, size_t text_bytes);
/* An empty one. `memory` must be aligned as an int64_t. Returns NULL if it is too small. */
sclair_vocabulary *sclair_vocabulary_open(sclair_lexicon_file lexicon, void *memory, size_t bytes);
/* For a word that was typed or chosen: it joins, or rises, and is shown as it is given here. A
 * listed word in small letters or in capitals has no case of its own. */
sclair_addition sclair_vocabulary_add(sclair_vocabulary *vocabulary, const char *word,
                                      uint32_t count);
/* For a written word that was left standing. It counts half, so it joins the second time. */
sclair_addition sclair_vocabulary_keep(sclair_vocabulary *vocabulary, const char *word);
/* Its memory comes back only by storing and loading. False if there was no such word. */
bool sclair_vocabulary_remove(sclair_vocabulary *vocabulary, const char *word);
/* Gives each word that has joined, from a cursor of 0 on, and then false. */
bool sclair_vocabulary_next(const sclair_vocabulary *vocabulary, uint32_t *cursor,
                            sclair_entry *entry);
/* As the line "# sclair vocabulary 1", then a word, a tab and a count on each line, with no final
 * zero. Returns their bytes, and writes at most `room`. */
size_t sclair_vocabulary_store(const sclair_vocabulary *vocabulary, char *text, size_t room);
/* Adds a stored text, or a word a line. Returns how many were left out, or -1 for a newer format.
 */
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

/* A letter, digit, gesture or command. Times are microseconds from the first sample, and run on
 * if the caller's clock is set back. Less sclair_core_clock_offset, they are on that clock. */
typedef struct {
    int64_t start_us, end_us;
    int64_t rested_us; /* as in the latest SCLAIR_EVENT_REST before it; or else start_us */
    int64_t shown_us;  /* when it was reported */
    bool has_turning;
    uint32_t turning[2]; /* milliradians that the wrist had turned through by then; they wrap */
    sclair_alphabet alphabet;
    const char *const *labels; /* UTF-8 */
    int label_count, label;
    const float *probabilities; /* of the labels, if there is any letter */
    float presence;             /* the chance that there is */
    float confidence;
    sclair_command command;
    uint32_t number;   /* counts the tokens of this core, from 1 */
    uint32_t replaces; /* in a revision: the number of the first reading, or 0 if it had none */
    bool provisional;  /* a revision will follow */
    bool belated;  /* a revision with no first reading, nor any after it: it is the next letter */
    bool later;    /* it is from the stream model's later output */
    uint8_t faint; /* bit i: its output's i-th latest faint token may be a letter before it */
    /* What it was computed from, for fitting. NULL where that model or profile had no part. */
    const float *stream_probabilities, *cut_probabilities, *embedding;
    float stream_presence, cut_logit;
    const float *impersonal; /* the models' probabilities and then presence, before the profile */
} sclair_token;

/* UTF-8. Where several words stand in the place of one, they have spaces between them. */
typedef struct {
    char text[SCLAIR_TEXT_BYTES];
    float confidence;
    bool cased; /* it has the user's own capitals; other words are in capitals, for you to case */
    bool joins; /* it replaces the word before this one too */
} sclair_choice;

typedef struct {
    const sclair_choice *choices; /* the best, and then its alternatives */
    int choice_count;
    bool listed;
    int64_t start_us, end_us;
    uint32_t first_letter, letter_count; /* among the decoder's letters, provisional ones last */
    int index, count;                    /* among the words being composed; 0 of 0 for none */
    /* Of the last word being composed, the best first. With no such word, they predict the next. */
    const sclair_choice *completions;
    int completion_count;
    bool enter_completes; /* a swipe from now on would take the first */
    bool completed;       /* it is final because a completion was taken */
} sclair_decoded;

/* Completes a typed text's last word, or after a space predicts the next. Returns the number of
 * suggestions. `vocabulary` may be NULL. */
int sclair_suggest(sclair_lexicon_file lexicon, const sclair_vocabulary *vocabulary,
                   const char *text, sclair_choice suggestions[SCLAIR_MOST_COMPLETIONS]);

typedef enum {
    SCLAIR_EVENT_LETTER, /* token: show it */
    SCLAIR_EVENT_FAINT, /* token: too doubtful to show; the decoder may use it unless provisional */
    SCLAIR_EVENT_REVISION,  /* token: a letter as the later output reads it; label -1 if as none */
    SCLAIR_EVENT_COMMAND,   /* token. A letter whose middle lies after its start was part of it. */
    SCLAIR_EVENT_REST,      /* until_us: no further letter began before then */
    SCLAIR_EVENT_COMPOSING, /* word: one of those that may yet change. Index 0 begins them anew. */
    SCLAIR_EVENT_WORD       /* word: it is final */
} sclair_event_kind;

/* It and all that it points to last only for the call. */
typedef struct {
    sclair_event_kind kind;
    const sclair_token *token;
    const sclair_decoded *word;
    int64_t until_us;
} sclair_event;

typedef void (*sclair_listener)(void *context, const sclair_event *event);

/* ---- Models ---- */

/* The stream model's step: from its input tensor to its output tensors, end to end. */
typedef struct {
    bool (*step)(void *context, const int8_t *input, int8_t *outputs); /* false if it failed */
    int width, blocks;
    const uint8_t *dilations;
    int32_t due_us[2]; /* after a letter's end, by when each output gives it; 0 if there is none */
    bool bridges;      /* it has learnt to read across lost samples */
} sclair_stream_network;

/* A stretch of samples at SCLAIR_RATE. Read it with the two functions below. */
typedef struct sclair_cut sclair_cut;
/* Returns their number, and unless `samples` is NULL copies them there, in our axes. */
int32_t sclair_cut_samples(const sclair_cut *cut, float (*samples)[SCLAIR_CHANNELS]);
void sclair_cut_features(const sclair_cut *cut, float features[SCLAIR_CUT_STEPS][SCLAIR_FEATURES]);

/* How the wrist usually turns for one of a model's gestures. */
typedef struct {
    int label;
    float sweep[SCLAIR_SWEEP_LENGTH];
} sclair_usual_sweep;

/* A model of cut letters. One that cannot reject a movement leaves `logit` alone. */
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
    float letter_logit; /* the model's, for a usual take of this gesture */
    uint32_t holds;     /* bit i % 32: a part of this gesture may be read as the model's label i */
} sclair_enrolled_label;

/* Each matrix has rows of the letter model's embedding_size. */
typedef struct {
    const char *const *labels; /* the model's, and then the user's gestures */
    int label_count, enrolled_count;
    const sclair_enrolled_label *enrolled;
    const float *weights, *centres; /* a row for each enrolled label */
    float model_weight;
    /* The adapter of fluent letters, or NULL: a row for each of the model's labels, and one row. */
    const float *adapter_weights, *adapter_centres, *presence_weights;
    float adapter_power, scale;
    float sure_prior;    /* from which a gesture needs no rest around it; 0 for never */
    float letter_weight; /* the nearness that it needs against a sure letter of its size */
} sclair_profile;

/* ---- The decoder: from letters to words. A core runs its own; this is for other letters. ---- */

typedef struct {
    sclair_lexicon_file lexicon;
    int beam;         /* hypotheses, of 40 bytes twice over */
    int slots;        /* candidates that open words may span, up to 64 */
    int alternatives; /* for each word */
    int64_t pause_us; /* the rest that always makes a space */
    int completions;  /* up to SCLAIR_MOST_COMPLETIONS */
    /* In mid-word the enter swipe takes the first completion, and is then reported as no command.
     * A delete straight after is reported as ever, and the letters are being composed again. */
    bool enter_completes;
} sclair_decoder_config;

typedef struct sclair_decoder sclair_decoder;

size_t sclair_decoder_bytes(const sclair_decoder_config *config);
/* `memory` must be aligned as an int64_t. Returns NULL if it is too small. */
sclair_decoder *sclair_decoder_open(const sclair_decoder_config *config, sclair_listener listener,
                                    void *context, void *memory, size_t bytes);
/* Keeps a faint token for the next letter, whose `faint` says whether to use it. */
void sclair_decoder_hold(sclair_decoder *decoder, const sclair_token *token,
                         const sclair_decoder_weights *weights);
/* Takes a shown letter, whose label is one character. */
void sclair_decoder_add(sclair_decoder *decoder, const sclair_token *token,
                        const sclair_decoder_weights *weights);
/* Takes a first reading, which counts for the words being composed and may end the word before it.
 * NULL forgets all such. After any other call that takes a letter, give those that still wait. */
void sclair_decoder_preview(sclair_decoder *decoder, const sclair_token *token,
                            const sclair_decoder_weights *weights);
/* No further letter began before then. If that is surely a space, words become final. */
void sclair_decoder_rest(sclair_decoder *decoder, int64_t until_us);
/* Makes all words final. More letters may follow, on any clock. */
void sclair_decoder_finish(sclair_decoder *decoder);
/* Reports the words being composed. unfinished: leave the last one as it was read. */
void sclair_decoder_compose(sclair_decoder *decoder, bool unfinished);
/* After finishing: the next word follows these two. NULL stands for none. */
void sclair_decoder_follow(sclair_decoder *decoder, const char *earlier, const char *last);
/* Finishes, and goes on with these words too; NULL for none. False if it has another lexicon. */
bool sclair_decoder_use_vocabulary(sclair_decoder *decoder, const sclair_vocabulary *vocabulary);

/* ---- The core ---- */

typedef struct {
    const char *const *labels; /* of the letters, in the models' order */
    int label_count;
    int most_labels; /* with the gestures of any profile that will be used */
    const sclair_weights *weights;

    /* A model is absent if its callback is NULL. With no stream model, the spotter finds letters
     * that have rests between them. With one, the cut models give a second opinion. */
    sclair_stream_network stream;
    sclair_cut_network letters, digits;
    sclair_cut_network finder; /* spots letters in place of `letters`, if that cannot */
    const float *judge;        /* the spotter's weights; NULL for no spotter */
    const float *gate;  /* lets the stream model sleep in daily life; needs `history`. Or NULL. */
    float least_belief; /* that the spotter asks of a model, 0 to 1 */

    int directions;   /* of the forearm that the stream model tries at once, 1 to 6 */
    int history;      /* frames that a newly tried direction catches up on */
    int kept_samples; /* from which letters are cut */
    int backlog;      /* samples that may wait, so that a push reads one frame at most; or 0 */
    int32_t late_us;  /* a sample up to so late is skipped; an earlier one sets the clock back */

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
 * is too small or the configuration has no model. Opening the same memory again starts afresh. */
sclair_core *sclair_core_open(const sclair_config *config, void *context, void *memory,
                              size_t bytes);

/* Before the first sample: the device axes that are our x (toward the elbow), y and z (out of the
 * back of the wrist), as in "-y,x,z". A left-handed sensor takes a mirror image, as in "y,x,z".
 * Without this call the mounting is found from the writing. False if `axes` are misspelt. */
bool sclair_core_set_axes(sclair_core *core, const char *axes);
/* Writes the likeliest axes so far, and returns whether they are given or sure. */
bool sclair_core_axes(const sclair_core *core, char axes[9]);
/* At any time; NULL for none. False without a letter model, or beyond `most_labels`. */
bool sclair_core_use_profile(sclair_core *core, const sclair_profile *profile);
sclair_modes *sclair_core_modes(sclair_core *core);
/* For sclair_decoder_follow, when the host's caret moves. NULL without a lexicon. */
sclair_decoder *sclair_core_decoder(sclair_core *core);
/* Taps, by the numbers of the latest SCLAIR_EVENT_COMPOSING. They make the words up to that one
 * final, and report them during the call. False if there is no such thing to choose. */
bool sclair_core_complete(sclair_core *core, int completion);
bool sclair_core_choose(sclair_core *core, int index, int choice);
int64_t sclair_core_clock_offset(const sclair_core *core);

/* Adds a sample, in m/s^2 with gravity and in rad/s, at any rate, and reports what it completes.
 * Returns false if a model failed; pushing may go on. Samples that are not finite, repeated or late
 * are skipped. A jump of the clock ends the movement, once the next sample has confirmed it. */
bool sclair_core_push(sclair_core *core, int64_t time_us, const float acc[3], const float gyro[3]);
/* Ends the movement and the words in progress, as before the sensor sleeps. */
bool sclair_core_flush(sclair_core *core);
/* Reads samples at SCLAIR_RATE as one letter with the cut model, and reports it unless
 * `only_vote`. Either way it has a vote on the mounting. */
bool sclair_core_read_cut(sclair_core *core, const float (*samples)[SCLAIR_CHANNELS], int32_t count,
                          bool only_vote);

#ifdef __cplusplus
}
#endif
#endif
