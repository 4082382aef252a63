#include "sclair_text.h"

#include <string.h>

/* Unicode's Latin letters without their accents, from U+00C0 and from U+1E00 on. */
static const char latin[] = "AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY__AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY_Y"
                            "AAAAAACCCCCCCCDDDDEEEEEEEEEEGGGGGGGGHHHHIIIIIIIIII__JJKK_LLLLLL_"
                            "_LLNNNNNN___OOOOOO__RRRRRRSSSSSSSSTTTTTTUUUUUUUUUUUUWWYYYZZZZZZS"
                            "________________________________OO_____________UU_______________"
                            "_____________AAIIOOUUUUUUUUUU_AAAA____GGKKOOOO__J___GG__NNAA____"
                            "AAAAEEEEIIIIOOOORRRRUUUUSSTT__HH";
static const char more_latin[] = "AABBBBBBCCDDDDDDDDDDEEEEEEEEEEFFGGHHHHHHHHHHIIIIKKKKKKLLLLLLLLMM"
                                 "MMMMNNNNNNNNOOOOOOOOPPPPRRRRRRRRSSSSSSSSSSTTTTTTTTUUUUUUUUUUVVVV"
                                 "WWWWWWWWWWXXXXYYZZZZZZHTWY_S____AAAAAAAAAAAAAAAAAAAAAAAAEEEEEEEE"
                                 "EEEEEEEEIIIIOOOOOOOOOOOOOOOOOOOOOOOOUUUUUUUUUUUUUUYYYYYYYY";

uint32_t sclair_next_character(const char **text) {
    uint32_t character = (uint8_t) * (*text)++;
    int more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : character >= 0xC0 ? 1 : 0;
    if (more) character &= 0x3Fu >> more;
    for (; more && ((uint8_t) * *text & 0xC0) == 0x80; more--)
        character = character << 6 | ((uint8_t) * (*text)++ & 0x3Fu);
    return character;
}

uint32_t sclair_character_of(const char *label) {
    uint32_t character = *label ? sclair_next_character(&label) : 0;
    return *label ? 0 : character;
}

void sclair_append_character(uint32_t character, char *text) {
    size_t length = strlen(text),
           more = (size_t)((character > 0x7F) + (character > 0x7FF) + (character > 0xFFFF));
    if (length + more + 2 > SCLAIR_TEXT_BYTES) return;
    text[length + more + 1] = '\0';
    for (size_t i = more; i > 0; i--, character >>= 6)
        text[length + i] = (char)(0x80 | (character & 0x3F));
    text[length] = (char)(more ? 0xFF80u >> more | character : character);
}

void sclair_append_text(const char *more, char *text) {
    while (*more) sclair_append_character(sclair_next_character(&more), text);
}

static bool within(uint32_t character, uint32_t first, uint32_t last) {
    return character >= first && character <= last;
}

uint32_t sclair_capital(uint32_t character) {
    if (character < 0x80) return within(character, 'a', 'z') ? character - 0x20 : character;
    if (within(character, 0xE0, 0xFE) || within(character, 0x3B1, 0x3C9) ||
        within(character, 0x430, 0x44F))
        return character == 0xF7 ? character : character == 0x3C2 ? 0x3A3 : character - 0x20;
    if (within(character, 0x450, 0x45F)) return character - 0x50;
    /* In these, each small letter follows its capital. */
    if (within(character, 0x139, 0x148) || within(character, 0x179, 0x17E))
        return (character - 1) | 1;
    bool paired = within(character, 0x100, 0x12F) || within(character, 0x14A, 0x177) ||
                  within(character, 0x1F8, 0x21F) || within(character, 0x1E00, 0x1E95) ||
                  within(character, 0x1EA0, 0x1EF9);
    return paired ? character & ~1u : character;
}

static uint32_t next_folded(const char **text) {
    uint32_t character = sclair_next_character(text);
    return character == 0x2019 ? '\'' : sclair_capital(character);
}

bool sclair_same_word(const char *one, const char *other) {
    while (*one && *other)
        if (next_folded(&one) != next_folded(&other)) return false;
    return !*one && !*other;
}

bool sclair_plain_letters(uint32_t capital, char letters[3]) {
    static const struct {
        uint16_t capital;
        char letters[3];
    } others[] = {{'\'', ""},   {0x2019, ""}, {'.', ""},    {'-', ""},    {' ', ""},
                  {0xC6, "AE"}, {0xDE, "TH"}, {0xDF, "SS"}, {0x152, "OE"}};
    memset(letters, 0, 3);
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (others[i].capital == capital) return memcpy(letters, others[i].letters, 3) != NULL;
    if (capital - 0xC0 < sizeof latin - 1) *letters = latin[capital - 0xC0];
    if (capital - 0x1E00 < sizeof more_latin - 1) *letters = more_latin[capital - 0x1E00];
    return *letters ? *letters != '_' : within(capital, 0x300, 0x36F);
}
