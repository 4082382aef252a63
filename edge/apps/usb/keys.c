#include "keys.h"

#include <string.h>

#include "board.h"

#define FIRST_USAGE 4

/* By usage on the HID keyboard page, without Shift and with it. 1 stands for no character. */
static const char layout[2][54] = {
    "abcdefghijklmnopqrstuvwxyz1234567890\n\1\b\1 -=[]\\\1;'`,./",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()\1\1\1\1\1_+{}|\1:\"~<>?",
};

static void want(keys *own, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if ((text[i] & 0xC0) == 0x80) continue;
        char character = text[i] == '\n' || (text[i] >= ' ' && text[i] <= '~') ? text[i] : '?';
        char *place = &own->wanted[own->length % KEYS_KEPT];
        if (*place != character && own->agreed > own->length) own->agreed = own->length;
        *place = character;
        own->length++;
    }
}

void keys_edit(keys *own, const sclair_edit *edit, const char *offer) {
    uint32_t erased = (uint32_t)edit->erased;
    own->length = erased < own->committed ? own->committed - erased : 0;
    want(own, edit->text, (size_t)edit->committed);
    own->committed = own->length;
    want(own, edit->text + edit->committed, strlen(edit->text + edit->committed));
    if (offer) want(own, " >", 2), want(own, offer, strlen(offer));
    if (own->agreed > own->length) own->agreed = own->length;
}

static bool press(char character) {
    bool shift = !strchr(layout[0], character);
    return board_report((uint8_t)(FIRST_USAGE + (strchr(layout[shift], character) - layout[shift])),
                        shift);
}

void keys_send(keys *own) {
    if (own->down) {
        own->down = !board_report(0, false);
    } else if (own->typed > own->agreed) {
        own->down = press('\b');
        own->typed -= own->down;
    } else if (own->typed < own->length) {
        own->down = press(own->wanted[own->typed % KEYS_KEPT]);
        own->agreed = own->typed += own->down;
    }
}
