/* One step of the search through the lexicon's sorted table: text/bounded.py and word_table.py. */
#include "sclair_fluent.h"

#if SCLAIR_WORDS

#define WIDTH SCLAIR_BOUNDED_WIDTH
#define MISSED SCLAIR_BOUNDED_MISSED

static const sclair_reading root = {.stop = SCLAIR_WORDS};

void sclair_beam_begin(sclair_beam *beam) {
    beam->readings[0] = root;
    beam->count = 1;
}

int sclair_cost(float chance) { return (int)rintf(-SCLAIR_BOUNDED_UNIT * logf(chance)); }

float sclair_longer(float seconds, float usual) {
    return logf(sclair_max(seconds, 0) + SCLAIR_BOUNDED_OFFSET) - usual;
}

static int rarity(int first, int stop) {
    const uint32_t *totals = sclair_word_totals;
    return sclair_cost((float)(totals[stop] - totals[first]) / (float)totals[SCLAIR_WORDS]);
}

static int first_branch(const sclair_reading *one) {
    return one->first + !sclair_spellings[one->first][one->depth];
}

/* The row after the last that goes on with the same letter as `first`. */
static int branch_end(const sclair_reading *one, int first) {
    char letter = sclair_spellings[first][one->depth];
    int stop = one->stop;
    for (first++; first < stop;) {
        int middle = (first + stop) / 2;
        if (sclair_spellings[middle][one->depth] == letter)
            first = middle + 1;
        else
            stop = middle;
    }
    return stop;
}

static void consider(int base, int at, int length, int *least, int16_t *row) {
    if (sclair_spellings[at][length] || base + rarity(at, at + 1) >= *least) return;
    *least = base + rarity(at, at + 1);
    *row = (int16_t)at;
}

int sclair_beam_close(const sclair_reading *one, int16_t *row) {
    *row = SCLAIR_UNLISTED;
    if (one->first == one->stop) return one->cost;
    int base = one->cost - rarity(one->first, one->stop);
    int least = base + SCLAIR_BOUNDED_UNLISTED + SCLAIR_BOUNDED_UNLISTED_LETTER * one->depth;
    consider(base, one->first, one->depth, &least, row);
    for (int at = first_branch(one); one->depth > 1 && at < one->stop; at = branch_end(one, at))
        consider(base + MISSED, at, one->depth + 1, &least, row);
    return least;
}

static bool has_room(const sclair_beam *kept, int cost) {
    return kept->count < WIDTH || cost < kept->readings[WIDTH - 1].cost;
}

/* Of readings with the same last word so far, only the best is kept. */
static void offer(sclair_beam *kept, const sclair_reading *one, int more) {
    sclair_reading *readings = kept->readings;
    int cost = one->cost + more, at = 0;
    if (!has_room(kept, cost)) return;
    while (at < kept->count && (readings[at].first != one->first ||
                                readings[at].stop != one->stop || readings[at].depth != one->depth))
        at++;
    if (at < kept->count && readings[at].cost <= cost) return;
    if (at == WIDTH)
        at--;
    else if (at == kept->count)
        kept->count++;
    for (; at > 0 && readings[at - 1].cost > cost; at--) readings[at] = readings[at - 1];
    readings[at] = *one;
    readings[at].cost = (int16_t)cost;
}

/* Offers the reading with each next letter, and if `may_lose`, with a lost one before that. */
static void spell(sclair_beam *kept, const sclair_reading *one, const uint8_t *misfits, int plain,
                  int after_a_loss, bool may_lose) {
    int base = one->cost - rarity(one->first, one->stop);
    sclair_reading longer = *one;
    longer.depth++;
    for (int at = first_branch(one); at < one->stop; at = longer.stop) {
        int misfit = misfits[sclair_spellings[at][one->depth] - 'A'];
        longer.first = (int16_t)at;
        longer.stop = (int16_t)branch_end(one, at);
        /* A word only gets rarer, which spares most of the logarithms. */
        bool losing = may_lose && has_room(kept, one->cost + after_a_loss);
        if (!losing && !has_room(kept, one->cost + plain + misfit)) continue;
        longer.cost = (int16_t)(base + rarity(at, longer.stop));
        offer(kept, &longer, plain + misfit);
        if (losing && has_room(kept, longer.cost + after_a_loss))
            spell(kept, &longer, misfits, after_a_loss, 0, false);
    }
}

static void go_on(sclair_beam *kept, const sclair_reading *one, const uint8_t *misfits, int plain,
                  int after_a_loss) {
    if (one->first == one->stop || !one->depth) {
        sclair_reading unlisted = *one;
        unlisted.first = unlisted.stop = 0;
        unlisted.depth = 1;
        int opening = one->depth ? 0 : SCLAIR_BOUNDED_UNLISTED;
        offer(kept, &unlisted, plain + opening + SCLAIR_BOUNDED_UNLISTED_LETTER);
    }
    if (one->first < one->stop) spell(kept, one, misfits, plain, after_a_loss, true);
}

void sclair_beam_step(sclair_beam *beam, const sclair_sign *sign, float usual) {
    static const float longers[] = SCLAIR_BOUNDED_LONGER, spaces[] = SCLAIR_BOUNDED_SPACE_COSTS;
    static const float withins[] = SCLAIR_BOUNDED_WITHIN_COSTS;
    int there = sclair_cost(sign->presence);
    int absent = sclair_cost(SCLAIR_BOUNDED_EXTRA + SCLAIR_BOUNDED_UNSURE * (1 - sign->presence));
    sclair_beam kept;
    kept.count = 0;
    for (int at = 0; at < beam->count; at++) {
        sclair_reading one = beam->readings[at];
        offer(&kept, &one, absent);
        float gap = sclair_seconds(sclair_near(sign->span.start, one.latest_us), sign->span.start);
        one.cost = (int16_t)(one.cost + there);
        one.latest_us = (uint32_t)sign->span.end;
        if (!one.depth) {
            go_on(&kept, &one, sign->misfits, 0, MISSED);
            continue;
        }
        float longer = sclair_longer(gap, usual);
        int space = (int)rintf(SCLAIR_INTERPOLATE(longer, longers, spaces));
        int within = (int)rintf(SCLAIR_INTERPOLATE(longer, longers, withins));
        go_on(&kept, &one, sign->misfits, within, space + MISSED);
        if (one.count == SCLAIR_BOUNDED_MOST_OPEN) continue;
        int16_t row;
        one.cost = (int16_t)sclair_beam_close(&one, &row);
        one.words[one.count++] = row;
        one.first = root.first, one.stop = root.stop, one.depth = 0;
        go_on(&kept, &one, sign->misfits, space, space + MISSED);
    }
    int least = kept.readings[0].cost;
    for (beam->count = 0; beam->count < kept.count; beam->count++) {
        sclair_reading *one = &kept.readings[beam->count];
        one->cost = (int16_t)(one->cost - least);
        if (one->cost > SCLAIR_BOUNDED_REACH) break;
        beam->readings[beam->count] = *one;
    }
}

#endif
