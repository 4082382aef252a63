#include "sclair_classifier.h"

#include "sclair_math.h"
#include "sclair_tuning.h"

#define NO_OPINION 2.0f /* the logit of a model that never learnt to reject */
/* Logit offsets: a bonus for a gesture's typical sweep, and a penalty per unit of misfit. */
#define SWEEP_FITTING 1.0f
#define SWEEP_MISFITTING 6.0f
/* The profile's regressions are fitted for these. */
#define SHARPNESS 9.0f
#define NEAREST 1e-3f
#define FLOOR 1e-3f

void sclair_output_plan(sclair_cut_output *output, const sclair_config *config,
                        sclair_memory *memory) {
    int size = sclair_most(config->letters.embedding_size, config->digits.embedding_size);
    int labels = sclair_most(config->label_count, SCLAIR_DIGIT_COUNT);
    output->probabilities = sclair_take(memory, labels, sizeof(float));
    size = sclair_most(size, config->finder.embedding_size);
    output->embedding = sclair_take(memory, size, sizeof(float));
}

bool sclair_classify(const sclair_cut_network *network, int label_count, void *context,
                     const sclair_cut *cut, sclair_cut_output *output) {
    output->label_count = label_count;
    output->embedding_size = network->embedding_size;
    output->logit = NO_OPINION;
    if (!network->read(context, cut, output->probabilities, output->embedding, &output->logit))
        return false;
    sclair_cut_sweep(cut, output->sweep);
    if (!network->sweep_count) return true;
    int label = sclair_argmax(output->probabilities, label_count);
    float least = -SCLAIR_NEVER;
    for (int i = 0; i < network->sweep_count; i++)
        if (network->sweeps[i].label == label)
            least = sclair_min(least, sclair_sweep_misfit(output->sweep, network->sweeps[i].sweep));
    output->logit += SWEEP_FITTING - SWEEP_MISFITTING * least;
    return true;
}

float sclair_belief(const sclair_cut_output *output) {
    int best = sclair_argmax(output->probabilities, output->label_count);
    return sclair_sigmoid(output->logit) * output->probabilities[best];
}

/* With the embedding at unit length. */
static float row_product(const float *matrix, int row, const sclair_cut_output *output) {
    int size = output->embedding_size;
    return sclair_dot(matrix + row * size, output->embedding, size) /
           (sclair_norm(output->embedding, size) + SCLAIR_TINY);
}

static float misfit(const sclair_enrolled_label *enrolled, const sclair_cut_output *output) {
    return enrolled->sweep_weight * sclair_sweep_misfit(output->sweep, enrolled->sweep);
}

float sclair_profile_prior(const sclair_profile *profile, const sclair_cut_output *output,
                           bool swept) {
    float most = 0;
    for (int i = 0; profile && i < profile->enrolled_count; i++) {
        const sclair_enrolled_label *own = &profile->enrolled[i];
        if (own->reach == 0 || (!swept && own->sweep_weight != 0)) continue;
        float distance = 1 - row_product(profile->centres, i, output) + misfit(own, output);
        most = sclair_max(most, own->reach / sclair_max(distance, NEAREST));
    }
    return most * most * most * most;
}

void sclair_profile_classify(const sclair_profile *profile, const sclair_cut_output *output,
                             float *probabilities) {
    float best_read = 0, best_score = SCLAIR_NEVER;
    for (int i = 0; i < profile->label_count; i++)
        probabilities[i] =
            i < output->label_count ? sclair_max(output->probabilities[i], FLOOR) : 0;
    for (int i = 0; i < profile->enrolled_count; i++) {
        const sclair_enrolled_label *own = &profile->enrolled[i];
        float read = own->label < output->label_count ? output->probabilities[own->label] : 0;
        probabilities[own->label] = row_product(profile->weights, i, output) + own->bias +
                                    profile->model_weight * read - misfit(own, output);
        best_read = sclair_max(best_read, read);
        best_score = sclair_max(best_score, probabilities[own->label]);
    }
    float odds = sclair_max(best_read + sclair_profile_prior(profile, output, true), FLOOR);
    for (int i = 0; i < profile->enrolled_count; i++) {
        float *score = &probabilities[profile->enrolled[i].label];
        *score = odds * sclair_exp(SHARPNESS * (*score - best_score));
    }
    sclair_scale_to_sum(probabilities, profile->label_count, 1);
}

float sclair_profile_adapt(const sclair_profile *profile, const sclair_cut_output *output,
                           float *probabilities) {
    int count = output->label_count;
    if (!profile->adapter_weights) return 0;
    for (int i = 0; i < count; i++) {
        float read = sclair_log(probabilities[i] + FLOOR);
        probabilities[i] =
            profile->adapter_power * read + row_product(profile->adapter_weights, i, output);
    }
    int best = sclair_argmax(probabilities, count);
    float top = probabilities[best];
    for (int i = 0; i < count; i++) probabilities[i] = sclair_exp(probabilities[i] - top);
    sclair_scale_to_sum(probabilities, count, 1);
    float distance = (1 - row_product(profile->adapter_centres, best, output)) / profile->scale;
    return row_product(profile->presence_weights, 0, output) +
           ADAPTER_NEARNESS * sclair_max(ADAPTER_NEAR - distance, 0);
}
