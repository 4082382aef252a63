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

void sclair_word_append(const sclair_search *search, const sclair_hypothesis *one, int index,
                        sclair_choice *choice) {
    uint32_t node = sclair_word_node(one->words[index]);
    uint64_t slots = sclair_word_slots(one, index);
    if (*choice->text) sclair_append_character(' ', choice->text);
    if (node != LEXICON_UNLISTED) sclair_language_append(&search->language, node, choice);
    for (int at = 0; node == LEXICON_UNLISTED && at < search->slot_count; at++) {
        const sclair_slot *slot = &search->slots[at];
        if (!(slots >> at & 1)) continue;
        sclair_append_character(
            one->respelt >> at & 1
                ? sclair_lexicon_character(&search->language.lexicon, slot->runner_up)
                : slot->character,
            choice->text);
    }
}

/* Whether the ranges from the lowest to the highest set bit of two masks overlap. */
static bool overlap(uint64_t one, uint64_t other) {
    return one >= (other & (0 - other)) && other >= (one & (0 - one));
}

/* The slots of the hypothesis's words that overlap `place`. */
static uint64_t reach_of(const sclair_hypothesis *one, uint64_t place) {
    uint64_t reach = 0;
    for (int i = 0; i < one->count + one->in_word; i++)
        if (overlap(sclair_word_slots(one, i), place)) reach |= sclair_word_slots(one, i);
    return reach;
}

/* Writes the words that `one` has in place of the best hypothesis's word, and of the word before if
 * they disagree on that space. The text is empty if they span more, or are unfinished. */
static void write_rival(const sclair_search *search, const sclair_hypothesis *best, int index,
                        const sclair_hypothesis *one, sclair_choice *choice) {
    uint64_t place = sclair_word_slots(best, index), reach = reach_of(one, place);
    uint64_t before = index ? sclair_word_slots(best, index - 1) : 0;
    *choice->text = '\0';
    choice->cased = false;
    choice->joins = before && reach && overlap(reach, before);
    if (choice->joins) reach = reach_of(one, place |= before);
    if (!reach || reach_of(best, reach) & ~place) return;
    if (one->in_word && sclair_word_slots(one, one->count) & reach) return;
    for (int i = 0; i < one->count; i++)
        if (sclair_word_slots(one, i) & reach) sclair_word_append(search, one, i, choice);
}

/* FNV-1a, and 0 for no text. */
static uint32_t hash_of(const sclair_choice *choice) {
    uint32_t hash = *choice->text ? 2166136261u + choice->joins : 0;
    for (const char *at = choice->text; *at; at++) hash = (hash ^ (uint8_t)*at) * 16777619u;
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
    float total = sclair_beam_total(beam);
    for (int i = beam->count - 1; i >= 0; i--) {
        write_rival(search, best, index, &beam->all[i], choices);
        hashes[i] = hash_of(choices);
    }
    if (index == best->count) {
        int at = index ? sclair_word_stop(search, best, index - 1) : 1;
        for (; at < search->slot_count; at++)
            if (search->slots[at].shown)
                sclair_append_character(search->slots[at].character, choices->text);
    }
    int count = 0;
    do {
        uint32_t hash = hash_of(&choices[count]);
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
        write_rival(search, best, index, &beam->all[rival], &choices[count]);
    } while (count < most);
    return count;
}
