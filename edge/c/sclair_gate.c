#include "sclair_gate.h"

#include <string.h>

#include "sclair_math.h"

/* The weights are fitted on these inputs, so none of these numbers can change without them. */
#define LEVER_KEPT_BY_GATE 0.9f /* of a frame, like the next two */
#define STROKE_KEPT 0.6f
#define LETTER_KEPT 0.92f
enum { MOTIONS = 4, UP = MOTIONS, FOREARM, VECTORS };

/* Dot products among the four motions, and their squares along gravity and the forearm. */
static void add_products(const float tracked[TRACKED_SIZE], const float lever[3], float *products) {
    static const float units[VECTORS] = {0.4f, 1.5f, 0.15f, 0.12f, 1, 1};
    float vectors[VECTORS][3];
    memcpy(vectors, tracked, TRACKED_SIZE * sizeof *tracked);
    memcpy(vectors[FOREARM], lever, sizeof vectors[FOREARM]);
    sclair_make_unit(vectors[UP], 3);
    sclair_make_unit(vectors[FOREARM], 3);
    for (int i = 0; i < MOTIONS; i++)
        for (int j = i; j < VECTORS; j++) {
            float product = sclair_dot(vectors[i], vectors[j], 3) / (units[i] * units[j]);
            *products++ += j < MOTIONS ? product : product * product;
        }
    *products += sclair_dot(vectors[UP], vectors[FOREARM], 3);
}

void sclair_gate_follow(sclair_gate *gate, const sclair_frame *frame) {
    float products[GATE_PRODUCTS] = {0};
    for (int i = 0; i < 3; i++) gate->lever[i] *= LEVER_KEPT_BY_GATE;
    for (int at = 0; at < SCLAIR_FRAME_PAIRS; at++) sclair_add_lever(frame->pairs[at], gate->lever);
    for (int at = 0; at < SCLAIR_FRAME_PAIRS; at++)
        add_products(frame->pairs[at], gate->lever, products);
    for (int i = 0; i < GATE_INPUTS; i++) {
        float kept = i < GATE_PRODUCTS ? STROKE_KEPT : LETTER_KEPT;
        gate->means[i] += (1 - kept) * (products[i % GATE_PRODUCTS] - gate->means[i]);
        gate->inputs[i] = sclair_asinh(gate->means[i]) / 3;
    }
}

bool sclair_gate_opens(sclair_gate *gate, const float *weights, const sclair_frame *frame,
                       int frames) {
    float logit;
    sclair_gate_follow(gate, frame);
    sclair_perceptron(weights, gate->inputs, GATE_INPUTS, GATE_UNITS, &logit, 1);
    gate->open = (uint8_t)(logit > 0 ? frames + 1 : sclair_most(gate->open - 1, 0));
    return gate->open;
}
