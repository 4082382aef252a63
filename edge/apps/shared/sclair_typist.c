#include "sclair_typist.h"

#include <string.h>

#include "sclair_text.h"

#define KEPT_BYTES 256 /* of the text before the caret, when room is needed */
#define NO_NUMBER INT64_MIN

static bool is_verbatim(const sclair_typist *typist) { return !sclair_core_decoder(typist->core); }
static bool is_blank(char byte) { return (unsigned char)byte <= ' '; }
static bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }
static char small(char byte) { return byte >= 'A' && byte <= 'Z' ? (char)(byte + 32) : byte; }
static char capital(char byte) { return byte >= 'a' && byte <= 'z' ? (char)(byte - 32) : byte; }

static bool begins_sentence(const char *text, int at) {
    while (at && text[at - 1] == ' ') at--;
    char last = at ? text[at - 1] : '\n';
    return last == '\n' || last == '.' || last == '?' || last == '!';
}

/* Small letters, but for the user's own capitals, the pronoun I and the first of a sentence. */
static void in_sentence_case(const sclair_choice *choice, bool first, char *cased) {
    const char *text = choice->text;
    memcpy(cased, text, SCLAIR_TEXT_BYTES);
    for (int at = 0; choice->cased && text[at]; at++)
        if (text[at] != small(text[at])) return;
    for (int at = 0; text[at]; at++) {
        bool pronoun = text[at] == 'I' && (!at || text[at - 1] == ' ') &&
                       (is_blank(text[at + 1]) || text[at + 1] == '\'');
        cased[at] = pronoun || (first && !at) ? capital(text[at]) : small(text[at]);
    }
}

static void append(sclair_typist *typist, const char *text, bool apart) {
    int size = (int)strlen(text);
    if (typist->length + size + 2 > SCLAIR_TYPIST_BYTES) return;
    if (apart && typist->length && !is_blank(typist->text[typist->length - 1]))
        typist->text[typist->length++] = ' ';
    memcpy(typist->text + typist->length, text, (size_t)size);
    typist->length += size;
}

static void append_character(sclair_typist *typist, const sclair_character *character) {
    bool apart = !is_verbatim(typist) && character->begins_word;
    append(typist, character->label, apart);
    char *last = &typist->text[typist->length - 1];
    bool first = apart && begins_sentence(typist->text, typist->length - 1);
    if (!first && !character->label[1]) *last = small(*last);
}

static void drop_character(sclair_typist *typist, int at) {
    sclair_character *own = typist->characters + at;
    memmove(own, own + 1, (size_t)(--typist->character_count - at) * sizeof *own);
}

/* Makes the oldest characters final, until at most `left` wait. */
static void settle_characters(sclair_typist *typist, int left) {
    while (typist->character_count > left && !typist->characters->provisional) {
        append_character(typist, typist->characters);
        typist->final = typist->length;
        drop_character(typist, 0);
    }
}

static void keep_latest_word(sclair_typist *typist) {
    if (typist->vocabulary && *typist->latest_word)
        sclair_vocabulary_keep(typist->vocabulary, typist->latest_word);
    *typist->latest_word = 0;
}

static void hear_letter(sclair_typist *typist, const sclair_token *token) {
    for (int at = typist->character_count - 1; at >= 0; at--)
        if (typist->characters[at].number == token->replaces) drop_character(typist, at);
    if (token->label < 0) return;
    typist->letters += !token->replaces;
    bool digit = token->alphabet == SCLAIR_OF_DIGITS;
    bool gesture = !sclair_character_of(token->labels[token->label]);
    if (!digit && !gesture && !is_verbatim(typist)) return; /* the decoder has it */
    settle_characters(typist, SCLAIR_TYPIST_CHARACTERS / 2);
    if (typist->character_count == SCLAIR_TYPIST_CHARACTERS) return;
    int at = typist->character_count++;
    for (; !token->provisional && at && typist->characters[at - 1].provisional; at--)
        typist->characters[at] = typist->characters[at - 1];
    typist->characters[at] = (sclair_character){
        token->labels[token->label], (token->start_us + token->end_us) / 2, token->number,
        token->provisional, token->start_us >= typist->number_until_us};
    if (digit) typist->number_until_us = token->end_us + typist->pause_us;
}

static void hear_word(sclair_typist *typist, const sclair_decoded *word, bool final) {
    char cased[SCLAIR_TEXT_BYTES];
    if (final || !word->index) typist->length = typist->final;
    bool first = begins_sentence(typist->text, typist->length);
    if (word->choice_count) {
        in_sentence_case(word->choices, first, cased);
        append(typist, cased, true);
    }
    if (final) {
        typist->final = typist->length;
        keep_latest_word(typist);
        in_sentence_case(word->choices, false, typist->latest_word);
    }
    typist->composing_count = final ? 0 : word->count;
    typist->completion_count = word->completion_count;
    typist->enter_completes = word->enter_completes;
    for (int i = 0; i < word->completion_count; i++)
        in_sentence_case(&word->completions[i], first, typist->completions[i]);
}

/* Erases the last word and the space before it, or else a line break or one verbatim character. */
static void erase(sclair_typist *typist) {
    const char *text = typist->text;
    int at = typist->final, least = typist->erasable;
    while (!is_verbatim(typist) && at > least && text[at - 1] == ' ') at--;
    if (is_verbatim(typist) || (at > least && is_blank(text[at - 1]))) {
        while (at > least && continues_character(text[--at])) continue;
    } else {
        while (at > least && !is_blank(text[at - 1])) at--;
        while (at > least && text[at - 1] == ' ') at--;
    }
    for (; typist->reported > at; typist->reported--)
        typist->erased += !continues_character(text[typist->reported - 1]);
    typist->final = typist->length = at;
    *typist->latest_word = 0;
}

static void apply(sclair_typist *typist, sclair_command command) {
    settle_characters(typist, 0);
    typist->length = typist->final;
    typist->number_until_us = NO_NUMBER;
    if (command == SCLAIR_COMMAND_DELETE) erase(typist);
    if (command != SCLAIR_COMMAND_ENTER) return;
    append(typist, "\n", false);
    typist->final = typist->length;
    keep_latest_word(typist);
}

void sclair_typist_hear(void *context, const sclair_event *event) {
    sclair_typist *typist = context;
    const sclair_token *token = event->token;
    switch (event->kind) {
    case SCLAIR_EVENT_LETTER:
    case SCLAIR_EVENT_REVISION: hear_letter(typist, token); break;
    case SCLAIR_EVENT_COMMAND:
        for (int at = typist->character_count - 1; at >= 0; at--)
            if (typist->characters[at].middle_us > token->start_us) drop_character(typist, at);
        apply(typist, token->command);
        break;
    case SCLAIR_EVENT_REST: settle_characters(typist, 0); break;
    case SCLAIR_EVENT_COMPOSING: hear_word(typist, event->word, false); break;
    case SCLAIR_EVENT_WORD: hear_word(typist, event->word, true); break;
    default: return;
    }
    typist->changed = true;
}

void sclair_typist_begin(sclair_typist *typist, sclair_core *core, const sclair_config *config,
                         sclair_vocabulary *vocabulary) {
    memset(typist, 0, sizeof *typist);
    typist->core = core;
    typist->vocabulary = vocabulary;
    typist->pause_us = config->decoder.pause_us;
    typist->number_until_us = NO_NUMBER;
}

/* Forgets the oldest text. One character of what is left stays, to show that there was more. */
static void make_room(sclair_typist *typist) {
    int gone = typist->reported - KEPT_BYTES;
    if (gone < KEPT_BYTES / 2) return;
    memmove(typist->text, typist->text + gone, (size_t)(typist->length - gone));
    typist->reported -= gone, typist->final -= gone, typist->length -= gone;
    typist->erasable = typist->erasable > gone ? typist->erasable - gone : 1;
    while (continues_character(typist->text[typist->erasable])) typist->erasable++;
}

bool sclair_typist_take(sclair_typist *typist, sclair_edit *edit) {
    if (!typist->changed) return false;
    make_room(typist);
    int length = typist->length;
    for (int i = 0; i < typist->character_count; i++)
        append_character(typist, &typist->characters[i]);
    typist->text[typist->length] = 0;
    typist->length = length;
    *edit = (sclair_edit){typist->erased, typist->text + typist->reported,
                          typist->final - typist->reported, typist->letters};
    typist->reported = typist->final;
    typist->erased = typist->letters = 0;
    typist->changed = false;
    return true;
}

/* Tells the decoder the sentence's last two words. */
static void set_context(sclair_typist *typist) {
    char words[2][SCLAIR_TEXT_BYTES] = {{0}};
    const char *text = typist->text;
    typist->changed = true;
    if (is_verbatim(typist)) return;
    for (int i = 0, at = typist->final; i < 2 && !begins_sentence(text, at); i++) {
        while (at && (text[at - 1] == ' ' || text[at - 1] == ',')) at--;
        int stop = at;
        while (at && !is_blank(text[at - 1]) && stop - at < SCLAIR_TEXT_BYTES - 1) at--;
        memcpy(words[i], text + at, (size_t)(stop - at));
    }
    sclair_decoder *decoder = sclair_core_decoder(typist->core);
    sclair_decoder_follow(decoder, *words[1] ? words[1] : NULL, *words[0] ? words[0] : NULL);
    sclair_decoder_compose(decoder, true);
}

void sclair_typist_finish(sclair_typist *typist) {
    sclair_core_flush(typist->core);
    apply(typist, SCLAIR_NO_COMMAND);
    keep_latest_word(typist);
    typist->changed = true;
}

void sclair_typist_obey(sclair_typist *typist, sclair_command command) {
    sclair_modes *modes = sclair_core_modes(typist->core);
    sclair_core_flush(typist->core);
    modes->paused ^= command == SCLAIR_COMMAND_PAUSE;
    modes->digits ^= command == SCLAIR_COMMAND_DIGITS;
    apply(typist, command);
    set_context(typist);
}

void sclair_typist_follow(sclair_typist *typist, const char *text) {
    size_t size = strlen(text);
    for (; size > 2 * KEPT_BYTES || continues_character(*text); size--) text++;
    sclair_vocabulary *vocabulary = typist->vocabulary;
    typist->vocabulary = NULL; /* the dropped text must not be learnt */
    sclair_typist_finish(typist);
    typist->vocabulary = vocabulary;
    memcpy(typist->text, text, size);
    typist->reported = typist->final = typist->length = (int)size;
    typist->erasable = typist->erased = typist->letters = 0;
    set_context(typist);
}

void sclair_typist_protect(sclair_typist *typist) { typist->erasable = typist->final; }
