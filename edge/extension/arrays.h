/* A call's arguments as arrays whose types and shapes have been checked against each other. */
#ifndef SCLAIR_ARRAYS_H
#define SCLAIR_ARRAYS_H

#include <Python.h>

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define MOST_ARRAYS 4
#define LONGEST_AXIS (1 << 30) /* leaves room to add to an index in 32 bits */

#define FLOAT32 "f", 4
#define FLOAT64 "d", 8
#define INT32 "il", 4
#define INT64 "lq", 8

/* `axes` has a character for each axis. A hexadecimal digit, 1 to F, is its size. A small letter
 * names a size that all arrays must agree on. Only the first axis may be empty. */
typedef struct {
    const char *formats;
    Py_ssize_t item_size;
    const char *axes;
} layout;

typedef struct {
    Py_buffer arrays[MOST_ARRAYS];
    int count, sizes['z' - 'a' + 1];
} batch;

/* 0 for a name that no array has. */
static inline int size_of(const batch *in, char name) {
    return in->sizes[name - 'a'] < 0 ? 0 : in->sizes[name - 'a'];
}

static inline void *row_of(const batch *in, int array, Py_ssize_t row) {
    const Py_buffer *view = &in->arrays[array];
    return (char *)view->buf + row * (view->len / view->shape[0]);
}

static bool has_type(const Py_buffer *view, const layout *wanted) {
    return view->format && strlen(view->format) == 1 && strchr(wanted->formats, *view->format) &&
           view->itemsize == wanted->item_size &&
           (view->len == 0 || (uintptr_t)view->buf % (uintptr_t)wanted->item_size == 0);
}

static bool has_shape(batch *in, const Py_buffer *view, const char *axes) {
    if (view->ndim != (int)strlen(axes)) return false;
    for (int i = 0; i < view->ndim; i++) {
        Py_ssize_t size = view->shape[i];
        if (size < (i > 0) || size > LONGEST_AXIS) return false;
        if (axes[i] >= 'a') {
            int *named = &in->sizes[axes[i] - 'a'];
            if (*named < 0) *named = (int)size;
            if (*named != size) return false;
        } else if (size != (axes[i] >= 'A' ? axes[i] - 'A' + 10 : axes[i] - '0')) {
            return false;
        }
    }
    return true;
}

static void close_batch(batch *in) {
    while (in->count) PyBuffer_Release(&in->arrays[--in->count]);
}

/* `layouts` ends with an empty one. The last array must be writable. False with an exception set. */
static bool open_batch(batch *in, PyObject *arguments, const layout *layouts) {
    in->count = 0;
    memset(in->sizes, -1, sizeof in->sizes);
    for (int i = 0; layouts[i].axes; i++) {
        int flags = PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | (layouts[i + 1].axes ? 0 : PyBUF_WRITABLE);
        PyObject *argument = PyTuple_GetItem(arguments, i);
        Py_buffer *view = &in->arrays[i];
        if (!argument || PyObject_GetBuffer(argument, view, flags) < 0) {
            close_batch(in);
            return false;
        }
        in->count++;
        if (!has_type(view, &layouts[i]) || !has_shape(in, view, layouts[i].axes)) {
            close_batch(in);
            PyErr_Format(PyExc_ValueError, "array %d has the wrong type or shape", i + 1);
            return false;
        }
    }
    return true;
}

#endif
