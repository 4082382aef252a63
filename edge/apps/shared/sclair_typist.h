/* From the core's events to the edits of a text field: spaces, case, digits and commands. */
#ifndef SCLAIR_TYPIST_H
#define SCLAIR_TYPIST_H

#include "sclair_core.h"

#define SCLAIR_TYPIST_BYTES 1024
#define SCLAIR_TYPIST_CHARACTERS 8

/* In place of the text that was being composed: erase, then commit, then compose anew. */
typedef struct {
    int erased;       /* characters before the caret */
    const char *text; /* UTF-8: what to commit, and then what is being composed. "\n" is Enter. */
    int committed;    /* bytes of it */
    int letters;      /* that have been read since the last edit */
} sclair_edit;

/* A character that no decoder holds: a digit, or a verbatim letter. */
typedef struct {
    const char *label;
    int64_t middle_us;
    uint32_t number;
    bool provisional, begins_word;
} sclair_character;

typedef struct {
    /* To read: in the case that they would be typed in. */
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

/* For a core that was opened with sclair_typist_hear as its listener and `typist` as its context.
 * Without a lexicon it types verbatim: small letters with no spaces, erased one at a time.
 * Words that are left standing go into `vocabulary`, unless that is NULL. */
void sclair_typist_begin(sclair_typist *typist, sclair_core *core, const sclair_config *config,
                         sclair_vocabulary *vocabulary);
void sclair_typist_hear(void *typist, const sclair_event *event);
/* Call after each call of the core or the typist. False if there is nothing new. */
bool sclair_typist_take(sclair_typist *typist, sclair_edit *edit);

/* Ends the movement, and makes all that was written final. */
void sclair_typist_finish(sclair_typist *typist);
/* As if the gesture had been made. */
void sclair_typist_obey(sclair_typist *typist, sclair_command command);
/* The caret now stands after this text. What was being composed is dropped. */
void sclair_typist_follow(sclair_typist *typist, const char *text);
/* Nothing that is final by now will be erased. */
void sclair_typist_protect(sclair_typist *typist);

#endif
