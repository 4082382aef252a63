/* sclair_edge._arm: the loops of features/. Each function fills its last argument.
 * Shapes are checked here; compiled.py supplies the types and layouts. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Set on import, so that a built extension cannot hold other values than Python. */
static struct {
    double rate, limit, rest_share, least_power, tiny;
    unsigned short margin;
} constants;

#define SCLAIR_DOUBLE
#define SCLAIR_GEOMETRY_TINY constants.tiny
#define SCLAIR_FEATURES_REST_SHARE constants.rest_share
#define SCLAIR_FEATURES_MARGIN constants.margin
#define SCLAIR_FEATURES_LEAST_POWER constants.least_power
#include "sclair_causal.h"
#include "sclair_steps.h"

#include "arrays.h"

enum { CHANNELS = 6 };
typedef float sample[CHANNELS];

static double rotation_power(const void *samples, int32_t index) {
    const float *gyro = (const float *)samples + (size_t)index * CHANNELS + ROTATION;
    double rate[3] = {gyro[0], gyro[1], gyro[2]};
    return sclair_dot(rate, rate, 3);
}

/* Where a letter starts and ends without its rest. False if its length is impossible. */
static bool find_span(sample *samples, int longest, int64_t length, int32_t span[2]) {
    if (length < 0 || length > longest) return false;
    span[0] = 0, span[1] = (int32_t)length;
    drop_rest(rotation_power, samples, &span[0], &span[1]);
    return true;
}

/* The sample that an edge cuts. Any edge gives one that exists, and so does NaN. */
static int sample_at(double edge, int longest) {
    return edge >= longest ? longest - 1 : edge > 0 ? (int)edge : 0;
}

static void sum_between(sample *samples, int longest, double from, double to, double *sum) {
    int first = sample_at(from, longest), last = sample_at(to, longest);
    double total[CHANNELS];
    for (int c = 0; c < CHANNELS; c++)
        total[c] = (to - last) * samples[last][c] - (from - first) * samples[first][c];
    for (int i = first; i < last; i++)
        for (int c = 0; c < CHANNELS; c++) total[c] += samples[i][c];
    for (int i = last; i < first; i++)
        for (int c = 0; c < CHANNELS; c++) total[c] -= samples[i][c];
    memcpy(sum, total, sizeof total);
}

static void write_scaled(step *steps, int count, float *out) {
    double gains[STEP_SIZE], limit = constants.limit;
    for (int c = 0; c < STEP_SIZE; c++)
        gains[c] = c % 3 ? gains[c - 1] : 1 / vector_rms(steps, count, c);
    for (int s = 0; s < count; s++)
        for (int c = 0; c < STEP_SIZE; c++) /* in this order NaN stays NaN, as in np.clip */
            *out++ = (float)sclair_max(-limit, sclair_min(limit, steps[s][c] * gains[c]));
}

static bool spans_of(const batch *in, Py_ssize_t row, step *steps) {
    (void)steps;
    const int64_t *length = row_of(in, 1, row);
    return find_span(row_of(in, 0, row), size_of(in, 'l'), *length, row_of(in, 2, row));
}

static bool sums_of(const batch *in, Py_ssize_t row, step *steps) {
    (void)steps;
    const double *edges = row_of(in, 1, row);
    double(*sums)[CHANNELS] = row_of(in, 2, row);
    if (size_of(in, 'e') != size_of(in, 's') + 1) return false;
    for (int s = 0; s < size_of(in, 's'); s++)
        sum_between(row_of(in, 0, row), size_of(in, 'l'), edges[s], edges[s + 1], sums[s]);
    return true;
}

static bool vectors_of(const batch *in, Py_ssize_t row, step *steps) {
    sample *means = row_of(in, 0, row);
    const double *seconds = row_of(in, 1, row);
    float *out = row_of(in, 2, row);
    int count = size_of(in, 's');
    double gravity[3], forward[3] = {0};
    for (int s = 0; s < count; s++)
        for (int c = 0; c < CHANNELS; c++) steps[s][c] = means[s][c];
    follow_orientation(steps, count, seconds, 1);
    remove_gravity(steps, count, seconds, 1, gravity);
    for (int s = 0; s < count; s++)
        for (int i = 0; i < 3; i++) forward[i] += steps[s][FOREARM + i];
    into_writer_basis(steps, count, forward, gravity);
    for (int s = 0; s < count; s++)
        for (int c = 0; c < STEP_SIZE; c++) *out++ = (float)steps[s][c];
    return true;
}

static bool standardised_of(const batch *in, Py_ssize_t row, step *steps) {
    const float *vectors = row_of(in, 0, row);
    int count = size_of(in, 's');
    double unused[3];
    for (int s = 0; s < count; s++)
        for (int c = 0; c < STEP_SIZE; c++) steps[s][c] = *vectors++;
    for (int vector = 0; vector < STEP_SIZE; vector += 3)
        centre(steps, count, NULL, vector, unused);
    smooth(steps, count);
    write_scaled(steps, count, row_of(in, 1, row));
    return true;
}

static bool features_of(const batch *in, Py_ssize_t row, step *steps) {
    sample *samples = row_of(in, 0, row);
    const int64_t *length = row_of(in, 1, row);
    int longest = size_of(in, 'l'), count = size_of(in, 's');
    int32_t span[2];
    if (!find_span(samples, longest, *length, span)) return false;
    double width = (double)(span[1] - span[0]) / count, per_sample = 1 / width;
    for (int s = 0; s < count; s++) {
        sum_between(samples, longest, span[0] + s * width, span[0] + (s + 1) * width, steps[s]);
        for (int c = 0; c < CHANNELS; c++) steps[s][c] *= per_sample;
    }
    unscaled_features(steps, count, width / constants.rate);
    write_scaled(steps, count, row_of(in, 2, row));
    return true;
}

static bool tracked_of(const batch *in, Py_ssize_t row, step *steps) {
    (void)steps;
    sample *samples = row_of(in, 0, row);
    const float *before = row_of(in, 1, row);
    const double *settings = in->arrays[2].buf;
    float *out = row_of(in, 3, row);
    for (int l = 0; l < size_of(in, 'l'); l++, settings += 3, before = out, out += TRACKED_SIZE) {
        double tracked[TRACKED_SIZE], now[CHANNELS];
        for (int c = 0; c < TRACKED_SIZE; c++) tracked[c] = before[c];
        for (int c = 0; c < CHANNELS; c++) now[c] = samples[l][c];
        sclair_track(tracked, now, settings[0], settings[1], settings[2]);
        for (int c = 0; c < TRACKED_SIZE; c++) out[c] = (float)tracked[c];
    }
    return true;
}

static bool basis_of(const batch *in, Py_ssize_t row, step *steps) {
    (void)steps;
    const float *given = row_of(in, 0, row);
    float *out = row_of(in, 1, row);
    for (int l = 0; l < size_of(in, 'l'); l++) {
        double tracked[TRACKED_SIZE], features[ARM_SIZE];
        for (int c = 0; c < TRACKED_SIZE; c++) tracked[c] = *given++;
        sclair_in_arm_basis(tracked, features);
        for (int c = 0; c < ARM_SIZE; c++) *out++ = (float)features[c];
    }
    return true;
}

static bool lever_of(const batch *in, Py_ssize_t row, step *steps) {
    (void)steps;
    const float *given = row_of(in, 0, row);
    const double *leak = in->arrays[1].buf;
    float *out = row_of(in, 2, row);
    double tracked[TRACKED_SIZE], lever[3];
    for (int c = 0; c < TRACKED_SIZE; c++) tracked[c] = given[c];
    sclair_lever(tracked, *leak, lever);
    for (int c = 0; c < 3; c++) out[c] = (float)lever[c];
    return true;
}

/* Fills one letter's row, with `steps` to work in. False if the arguments contradict each other. */
typedef bool filler(const batch *in, Py_ssize_t row, step *steps);

static PyObject *fill_rows(PyObject *arguments, const layout *layouts, filler *fill) {
    batch in;
    if (!open_batch(&in, arguments, layouts)) return NULL;
    step *steps = calloc((size_t)size_of(&in, 's') + 1, sizeof *steps);
    if (!steps) {
        close_batch(&in);
        return PyErr_NoMemory();
    }
    bool sound = true;
    Py_BEGIN_ALLOW_THREADS
    for (int row = 0; sound && row < size_of(&in, 'n'); row++) sound = fill(&in, row, steps);
    Py_END_ALLOW_THREADS
    free(steps);
    close_batch(&in);
    if (sound) Py_RETURN_NONE;
    PyErr_SetString(PyExc_ValueError, "the lengths or edges do not fit the arrays");
    return NULL;
}

#define FUNCTION(name, fill, ...)                                  \
    static PyObject *name(PyObject *module, PyObject *arguments) { \
        static const layout layouts[] = {__VA_ARGS__, {0}};        \
        (void)module;                                              \
        return fill_rows(arguments, layouts, fill);                \
    }

/* n letters, l samples in the longest, s steps, e edges. */
FUNCTION(spans, spans_of, {FLOAT32, "nl6"}, {INT64, "n"}, {INT32, "n2"})
FUNCTION(step_sums, sums_of, {FLOAT32, "nl6"}, {FLOAT64, "ne"}, {FLOAT64, "ns6"})
FUNCTION(arm_vectors, vectors_of, {FLOAT32, "ns6"}, {FLOAT64, "ns"}, {FLOAT32, "ns43"})
FUNCTION(standardise, standardised_of, {FLOAT32, "ns43"}, {FLOAT32, "nsC"})
FUNCTION(arm_features, features_of, {FLOAT32, "nl6"}, {INT64, "n"}, {FLOAT32, "nsC"})
FUNCTION(track, tracked_of, {FLOAT32, "nl6"}, {FLOAT32, "nF"}, {FLOAT64, "l3"}, {FLOAT32, "nlF"})
FUNCTION(in_arm_basis, basis_of, {FLOAT32, "nlF"}, {FLOAT32, "nlD"})
FUNCTION(lever, lever_of, {FLOAT32, "nF"}, {FLOAT64, "1"}, {FLOAT32, "n3"})

static PyObject *configure(PyObject *module, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"rate", "limit", "rest_share", "margin", "least_power", "tiny", NULL};
    (void)module;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "dddHdd", names, &constants.rate,
                                     &constants.limit, &constants.rest_share, &constants.margin,
                                     &constants.least_power, &constants.tiny))
        return NULL;
    Py_RETURN_NONE;
}

static PyMethodDef functions[] = {
    {"configure", (PyCFunction)(void (*)(void))configure, METH_VARARGS | METH_KEYWORDS, NULL},
    {"spans", spans, METH_VARARGS, NULL},
    {"step_sums", step_sums, METH_VARARGS, NULL},
    {"arm_vectors", arm_vectors, METH_VARARGS, NULL},
    {"standardise", standardise, METH_VARARGS, NULL},
    {"arm_features", arm_features, METH_VARARGS, NULL},
    {"track", track, METH_VARARGS, NULL},
    {"in_arm_basis", in_arm_basis, METH_VARARGS, NULL},
    {"lever", lever, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_arm", .m_methods = functions};

PyMODINIT_FUNC PyInit__arm(void) { return PyModuleDef_Init(&definition); }
