/* Turns the core's events into edits of a text field, with spaces, case, digits and commands. */
#ifndef SCLAIR_TYPIST_H
#define SCLAIR_TYPIST_H

#include "sclair_core.h"

#define SCLAIR_TYPIST_BYTES 1024
#define SCLAIR_TYPIST_CHARACTERS 8

/* One edit. Remove the text that was being composed, then erase, commit and compose, in turn. */
typedef struct {
    int erased;       /* characters before the caret */
    const char *text; /* UTF-8: what to commit, and then what is being composed. "\n" is Enter. */
    int committed;    /* bytes of it */
    int letters;      /* the number of letters recognised since the last edit */
} sclair_edit;

/* A pending character that bypasses the decoder: a digit, a gesture or a verbatim letter. */
typedef struct {
    const char *label;
    int64_t middle_us;
    uint32_t number;
    bool provisional, begins_word;
} sclair_character;

typedef struct {
    /* The host may read these four fields. The completions are cased as they would be typed. */
    char completions[SCLAIR_MOST_COMPLETIONS][SCLAIR_TEXT_BYTES];
    int completion_count, composing_count;
    bool enter_completes;

    sclair_core *core;
    sclair_vocabulary *vocabulary;
    char text[SCLAIR_TYPIST_BYTES], latest_word[SCLAIR_TEXT_BYTES];
    int erasable, reported, final, length; /* offsets into the text before the caret */
    int erased, letters, character_count;
    sclair_character characters[SCLAIR_TYPIST_CHARACTERS];
    int64_t pause_us, number_until_us;
    bool changed;
} sclair_typist;

/* The core must have been opened with sclair_typist_hear as listener and `typist` as context.
 * Without a lexicon it types verbatim: small letters with no spaces, erased one at a time. Words
 * that the user does not delete are added to `vocabulary`, unless that is NULL. */
void sclair_typist_begin(sclair_typist *typist, sclair_core *core, const sclair_config *config,
                         sclair_vocabulary *vocabulary);
void sclair_typist_hear(void *typist, const sclair_event *event);
/* Fetches the next edit; false if there is none. Call it after each call of the core or typist. */
bool sclair_typist_take(sclair_typist *typist, sclair_edit *edit);

/* Ends the movement, and makes all that was written final. */
void sclair_typist_finish(sclair_typist *typist);
/* Carries out a command as if its gesture had been made. */
void sclair_typist_obey(sclair_typist *typist, sclair_command command);
/* The caret now stands after this text. What was being composed is dropped. */
void sclair_typist_follow(sclair_typist *typist, const char *text);
/* Protects the text that is final so far from later deletes. */
void sclair_typist_protect(sclair_typist *typist);

#endif
