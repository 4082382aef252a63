#include "sclair_spaces.h"

#include <string.h>

#include "sclair_math.h"
#include "sclair_tuning.h"

static float unlisted_score(const sclair_search *search, const sclair_spelling *spelling) {
    const sclair_lexicon *lexicon = &search->language.lexicon;
    float score = sclair_beam_unlisted_start(search);
    uint32_t spelt = LEXICON_END;
    for (int i = 0; i < spelling->count; i++) {
        score += sclair_lexicon_spelling_score(lexicon, spelt, spelling->symbols[i]);
        score += search->weights->unlisted_letter;
        spelt = sclair_lexicon_spelt(lexicon, spelt, spelling->symbols[i]);
    }
    return score + sclair_lexicon_spelling_score(lexicon, spelt, LEXICON_END);
}

/* Adds the word that `text` spells to the choice, and returns its score after the word `last`,
 * which it then becomes. */
static float add_word(const sclair_search *search, const char *text, uint32_t *last,
                      sclair_choice *choice) {
    const sclair_language *language = &search->language;
    sclair_spelling spelling;
    if (!sclair_lexicon_spell(&language->lexicon, text, &spelling) || !spelling.count)
        return SCLAIR_NEVER;
    sclair_context context = sclair_lexicon_context(&language->lexicon, *last, LEXICON_UNLISTED);
    uint32_t word = sclair_own_word(language, text);
    *last = sclair_lexicon_find(&language->lexicon, text);
    if (word == LEXICON_UNLISTED) word = *last;
    if (*choice->text) sclair_append_character(' ', choice->text);
    if (word != LEXICON_UNLISTED) {
        sclair_language_append(language, word, choice);
        return sclair_word_score(language, &context, word);
    }
    while (*text)
        sclair_append_character(sclair_capital(sclair_next_character(&text)), choice->text);
    return unlisted_score(search, &spelling);
}

/* Makes a choice of one word, or of two, and returns its score. */
static float reading_of(const sclair_search *search, const char *first, const char *second,
                        sclair_choice *choice) {
    uint32_t last = LEXICON_UNLISTED;
    memset(choice, 0, sizeof *choice);
    float score = add_word(search, first, &last, choice);
    return second ? score + add_word(search, second, &last, choice) : score;
}

/* lead: its score above that of the words as they stand. */
static int offer(sclair_choice *other, float lead, sclair_choice *choices, int count, int most) {
    if (!(lead > -SPACE_DOUBT_NATS)) return count;
    for (int i = 0; i < count; i++)
        if (choices[i].joins == other->joins && !strcmp(choices[i].text, other->text)) return count;
    other->confidence = choices->confidence * WRONG_SPACE * sclair_sigmoid(lead);
    int at = count;
    for (; at > 1 && choices[at - 1].confidence < other->confidence; at--)
        if (at < most) choices[at] = choices[at - 1];
    if (at < most) choices[at] = *other;
    return sclair_least(count + 1, most);
}

int sclair_respace(const sclair_search *search, const char *before, sclair_choice *choices,
                   int count, int most) {
    const char *text = choices->text;
    sclair_choice other, best;
    char part[SCLAIR_TEXT_BYTES] = "";
    float standing = reading_of(search, before, text, &other), best_score = SCLAIR_NEVER;
    if (standing > SCLAIR_NEVER / 2) {
        sclair_append_text(before, part);
        sclair_append_text(text, part);
        float joined = reading_of(search, part, NULL, &other);
        other.joins = true;
        count = offer(&other, joined - standing, choices, count, most);
    }
    *part = '\0';
    for (const char *rest = text; *rest;) {
        if (*rest == ' ') return count; /* a phrase of the lexicon */
        sclair_append_character(sclair_next_character(&rest), part);
        float score = reading_of(search, part, rest, &other);
        if (score > best_score) best_score = score, best = other;
    }
    standing = reading_of(search, text, NULL, &other);
    if (sclair_min(standing, best_score) < SCLAIR_NEVER / 2) return count;
    return offer(&best, best_score - standing, choices, count, most);
}
