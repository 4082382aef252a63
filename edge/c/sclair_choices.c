#include "sclair_choices.h"

#include "sclair_math.h"

static int last_of(uint64_t slots) {
    int last = 0;
    while (slots >>= 1) last++;
    return last;
}

int sclair_word_stop(const sclair_search *search, const sclair_hypothesis *one, int index) {
    if (index + 1 >= one->count + one->in_word) return search->slot_count;
    int before = last_of(sclair_word_slots(one, index)), stop = before + 1;
    int next = sclair_word_first(one->words[index + 1]);
    float longest = SCLAIR_NEVER;
    for (int at = before + 1; at <= next; at++) {
        if (at < next && !search->slots[at].shown) continue;
        float seconds =
            sclair_gap_between(&search->slots[before].span, &search->slots[at].span).seconds;
        if (seconds > longest) longest = seconds, stop = before + 1;
        before = at;
    }
    return stop;
}

static void append_slots(const sclair_search *search, uint64_t slots, char *text) {
    for (int at = 0; at < search->slot_count; at++)
        if (slots >> at & 1) sclair_append_character(search->slots[at].character, text);
}

/* The hypothesis's finished words that overlap the slots of `place`. */
static void write_words(const sclair_search *search, const sclair_hypothesis *one, uint64_t place,
                        char *text) {
    *text = '\0';
    for (int i = 0; i < one->count; i++) {
        uint64_t slots = sclair_word_slots(one, i);
        uint32_t node = sclair_word_node(one->words[i]);
        /* Of two sets of bits, each must reach as high as the other's lowest. */
        if (slots < (place & (0 - place)) || place < (slots & (0 - slots))) continue;
        if (*text) sclair_append_character(' ', text);
        if (node == LEXICON_UNLISTED)
            append_slots(search, slots, text);
        else
            sclair_lexicon_append(search->lexicon, node, text);
    }
}

/* FNV-1a, and 0 for no text. */
static uint32_t hash_of(const char *text) {
    uint32_t hash = *text ? 2166136261u : 0;
    while (*text) hash = (hash ^ (uint8_t)*text++) * 16777619u;
    return hash;
}

static float share_of(const sclair_beam *beam, const uint32_t *hashes, uint32_t hash, float total) {
    float share = 0;
    for (int i = 0; i < beam->count; i++)
        if (hash && hashes[i] == hash) share += sclair_exp(beam->all[i].score - total);
    return sclair_min(share, 1);
}

int sclair_word_choices(const sclair_search *search, const sclair_beam *beam, int index,
                        uint32_t *hashes, sclair_choice *choices, int most) {
    const sclair_hypothesis *best = &beam->all[0];
    uint64_t place = sclair_word_slots(best, index);
    float total = sclair_beam_total(beam);
    for (int i = beam->count - 1; i >= 0; i--) {
        write_words(search, &beam->all[i], place, choices->text);
        hashes[i] = hash_of(choices->text);
    }
    if (index == best->count) {
        int at = index ? sclair_word_stop(search, best, index - 1) : 1;
        for (; at < search->slot_count; at++)
            if (search->slots[at].shown)
                sclair_append_character(search->slots[at].character, choices->text);
    }
    int count = 0;
    do {
        uint32_t hash = hash_of(choices[count].text);
        choices[count].confidence = share_of(beam, hashes, hash, total);
        int rival = -1;
        float largest = 0;
        for (int i = 0; i < beam->count; i++) hashes[i] *= hashes[i] != hash;
        for (int i = 0; count + 1 < most && i < beam->count; i++) {
            float share = share_of(beam, hashes, hashes[i], total);
            if (share > largest) largest = share, rival = i;
        }
        count++;
        if (rival < 0) break;
        write_words(search, &beam->all[rival], place, choices[count].text);
    } while (count < most);
    return count;
}
