#include "sclair_math.h"

#include <float.h>
#include <string.h>

#define PI 3.14159265f
#define LN2_HIGH 0.693359375f /* has few bits, so its multiples are exact */
#define LN2_LOW (-2.12194440e-4f)
#define HALF_AN_HOUR_US 1800000000

float sclair_exp(float x) {
    x = x > 88 ? 88 : x > -87 ? x : -87;
    int32_t twos = (int32_t)(x * 1.44269504f + (x < 0 ? -0.5f : 0.5f));
    float r = x - (float)twos * LN2_HIGH - (float)twos * LN2_LOW, power;
    uint32_t bits = (uint32_t)(twos + 127) << 23;
    memcpy(&power, &bits, sizeof power);
    float tail = 1.0f / 24 + r * (1.0f / 120 + r * (1.0f / 720));
    return power * (1 + r * (1 + r * (0.5f + r * (1.0f / 6 + r * tail))));
}

float sclair_log(float x) {
    uint32_t bits;
    x = sclair_max(x, FLT_MIN);
    memcpy(&bits, &x, sizeof bits);
    /* Splits x into a power of two and a factor within the square root of two of 1. */
    int32_t twos = (int32_t)((bits + 0x004AFB0Du) >> 23) - 127;
    bits -= (uint32_t)twos << 23;
    memcpy(&x, &bits, sizeof x);
    float s = (x - 1) / (x + 1), z = s * s;
    float series = 2 * s * (1 + z * (1.0f / 3 + z * (0.2f + z * (1.0f / 7 + z * (1.0f / 9)))));
    return (float)twos * LN2_HIGH + ((float)twos * LN2_LOW + series);
}

float sclair_sin(float x) {
    if (fabsf(x) > PI) x = sclair_clip(x - 2 * PI * rintf(x / (2 * PI)), PI);
    if (fabsf(x) > PI / 2) x = (x > 0 ? PI : -PI) - x;
    float z = x * x, tail = 1.0f / 5040 - z * (1.0f / 362880 - z * (1.0f / 39916800));
    return x * (1 - z * (1.0f / 6 - z * (1.0f / 120 - z * tail)));
}

/* Abramowitz and Stegun 4.4.45, to 0.0001 rad. */
float sclair_acos(float x) {
    float y = sclair_min(fabsf(x), 1);
    float angle = sqrtf(1 - y) * (1.5707288f - y * (0.2121144f - y * (0.074261f - y * 0.0187293f)));
    return x < 0 ? PI - angle : angle;
}

float sclair_asinh(float x) {
    float size = sclair_log(fabsf(x) + sqrtf(x * x + 1));
    return x < 0 ? -size : size;
}

float sclair_sigmoid(float logit) { return 1 / (1 + sclair_exp(-logit)); }

float sclair_logit(float chance) { return sclair_log(chance / (1.0001f - sclair_min(chance, 1))); }

float sclair_log_add(float a, float b) {
    return sclair_max(a, b) + sclair_log(1 + sclair_exp(-fabsf(a - b)));
}

void sclair_make_unit(float *vector, int count) {
    float length = sclair_norm(vector, count) + SCLAIR_TINY;
    for (int i = 0; i < count; i++) vector[i] /= length;
}

void sclair_scale_to_sum(float *values, int count, float sum) {
    float total = 0;
    for (int i = 0; i < count; i++) total += values[i];
    for (int i = 0; i < count; i++) values[i] = values[i] / sclair_max(total, FLT_MIN) * sum;
}

int sclair_argmax(const float *values, int count) {
    int best = 0;
    for (int i = 1; i < count; i++)
        if (values[i] > values[best]) best = i;
    return best;
}

void sclair_perceptron(const float *weights, const float *inputs, int input_count, int unit_count,
                       float *outputs, int output_count) {
    const float *last = weights + (input_count + 1) * unit_count;
    for (int i = 0; i < output_count; i++) outputs[i] = last[i * (unit_count + 1) + unit_count];
    for (int unit = 0; unit < unit_count; unit++, weights += input_count + 1) {
        float active = sclair_dot(weights, inputs, input_count) + weights[input_count];
        for (int i = 0; i < output_count && active > 0; i++)
            outputs[i] += active * last[i * (unit_count + 1) + unit];
    }
}

float sclair_seconds(int64_t from_us, int64_t to_us) {
    int64_t apart =
        sclair_later(sclair_earlier(to_us - from_us, HALF_AN_HOUR_US), -HALF_AN_HOUR_US);
    return (float)(int32_t)apart / SCLAIR_SECOND_US;
}

int64_t sclair_after(int64_t time_us, float seconds) {
    return time_us + (int32_t)rintf(sclair_clip(seconds * SCLAIR_SECOND_US, HALF_AN_HOUR_US));
}
