#include "sclair_judge.h"

#include "sclair_math.h"

/* The weights are fitted on these inputs, so none of these numbers can change without them. */
#define FLOOR 0.15f       /* keeps the logarithm from telling kinds of stillness apart */
#define LULL_MARGIN 4     /* samples at either end of a stretch, where a lull says nothing */
#define POSE_SPAN 8       /* samples */
#define WRITING_TILT 0.5f /* radians */
#define VIGOROUS 2.0f     /* rad/s; more than this says nothing more */
#define REST_SHARE 0.4f
enum { FOLLOWING = 7, LULLS = 11, VIGOUR = 13, TILT };

static float mean_motion(const sclair_segmenter *segmenter, int32_t from, int32_t to) {
    float sum = 0;
    for (int32_t i = from; i < to; i++) sum += sclair_segmenter_motion(segmenter, i);
    return sum / (float)(to - from);
}

/* The least mean motion of `span` samples, away from the stretch's two ends. */
static float lull(const sclair_segmenter *segmenter, int32_t start, int32_t end, int span) {
    int32_t first = start + LULL_MARGIN;
    float sum = mean_motion(segmenter, first, first + span) * (float)span, least = sum;
    for (int32_t i = first + span; i < end - LULL_MARGIN; i++) {
        sum += sclair_segmenter_motion(segmenter, i) - sclair_segmenter_motion(segmenter, i - span);
        least = sclair_min(least, sum);
    }
    return least / (float)span;
}

/* The angle that gravity moves through, where that is more than writing explains. */
static float tilt(const sclair_cut *cut) {
    float first[3] = {0}, last[3] = {0};
    for (int i = 0; i < POSE_SPAN; i++)
        for (int c = 0; c < 3; c++) {
            first[c] += sclair_cut_at(cut, i)[c];
            last[c] += sclair_cut_at(cut, cut->count - 1 - i)[c];
        }
    sclair_make_unit(first, 3);
    sclair_make_unit(last, 3);
    return sclair_max(sclair_acos(sclair_dot(first, last, 3)) - WRITING_TILT, 0);
}

void sclair_judge_clues(const sclair_segmenter *segmenter, const sclair_cut *cut, bool gestures,
                        float inputs[JUDGE_INPUTS]) {
    /* Edges of the spans, from the start and from the end, whose mean motion is a clue. */
    static const int8_t at_start[] = {-SEGMENTER_CONTEXT, -20, -11, -5, 2, 16};
    static const int8_t at_end[] = {-16, -2, 3, 8, 14, 22, SEGMENTER_CONTEXT};
    static const int8_t lull_spans[] = {4, 10};
    static const float brisk_lulls[] = {-0.3f, -0.2f};
    int32_t start = cut->first, end = start + cut->count;
    float *level = inputs, mean = mean_motion(segmenter, start, end) + 1e-6f;
    for (size_t i = 1; i < sizeof at_start; i++)
        *level++ = mean_motion(segmenter, start + at_start[i - 1], start + at_start[i]);
    for (size_t i = 1; i < sizeof at_end; i++)
        *level++ = mean_motion(segmenter, end + at_end[i - 1], end + at_end[i]);
    for (int i = 0; i < 2; i++) *level++ = lull(segmenter, start, end, lull_spans[i]);
    for (int i = 0; i < VIGOUR; i++) inputs[i] = sclair_log(inputs[i] / mean + FLOOR);
    for (int i = 0; gestures && i < 2; i++)
        inputs[LULLS + i] = sclair_max(inputs[LULLS + i], brisk_lulls[i]);
    inputs[VIGOUR] = sclair_log(sclair_min(mean, VIGOROUS));
    inputs[TILT] = gestures ? 0 : tilt(cut);
}

void sclair_judge_add_output(float inputs[JUDGE_INPUTS], float logit, float confidence) {
    inputs[JUDGE_CLUES] = sclair_clip(logit, JUDGE_LOGIT_LIMIT) / 3;
    inputs[JUDGE_CLUES + 1] = sclair_log(sclair_max(confidence, 0.01f));
}

/* From 3 to 22 samples after the end. */
bool sclair_judge_sees_rest(const float inputs[JUDGE_INPUTS]) {
    const float *following = inputs + FOLLOWING;
    return following[sclair_argmax(following, 3)] < sclair_log(REST_SHARE + FLOOR);
}

float sclair_judge_chance(const float *weights, const float inputs[JUDGE_INPUTS]) {
    float logit;
    sclair_perceptron(weights, inputs, JUDGE_INPUTS, JUDGE_UNITS, &logit, 1);
    return sclair_sigmoid(logit);
}
