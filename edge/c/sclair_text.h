/* UTF-8 texts of at most SCLAIR_TEXT_BYTES, with their cases and accents. */
#ifndef SCLAIR_TEXT_H
#define SCLAIR_TEXT_H

#include "sclair_core.h"

/* Reads one code point and advances. Malformed UTF-8 gives an arbitrary value, but no overrun. */
uint32_t sclair_next_character(const char **text);
/* The code point of a label that is one character, or else 0. */
uint32_t sclair_character_of(const char *label);
/* Both add as far as whole characters fit. */
void sclair_append_character(uint32_t character, char *text);
void sclair_append_text(const char *more, char *text);

/* For Latin, Greek and Cyrillic letters; others stay as they are. */
uint32_t sclair_capital(uint32_t character);
/* Compares two words, ignoring case and the shape of their apostrophes. */
bool sclair_same_word(const char *one, const char *other);
/* Writes the plain letters for a capital with an accent or ligature, or none for a mark that nobody
 * draws in the air. Returns false for any other character. */
bool sclair_plain_letters(uint32_t capital, char letters[3]);

#endif
