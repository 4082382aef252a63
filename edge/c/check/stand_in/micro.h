// In the shape of TFLite Micro, whose Python package has no headers. It runs no network: its every
// answer is the second label. So it shows that sclair_micro.cpp fits a bundle, and no more.
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum TfLiteStatus { kTfLiteOk, kTfLiteError };
struct TfLiteTensor {
    union {
        int8_t *int8;
    } data;
};

namespace tflite {
struct Model;
inline const Model *GetModel(const void *bytes) { return static_cast<const Model *>(bytes); }

struct MicroOpResolver {
    unsigned missing;
    TfLiteStatus add() { return missing-- ? kTfLiteOk : kTfLiteError; }
};
template <unsigned count> struct MicroMutableOpResolver : MicroOpResolver {
    MicroMutableOpResolver() : MicroOpResolver{count} {}
#include "operators.h" // a method for each operator of the bundle's graphs
};

class MicroInterpreter {
  public:
    MicroInterpreter(const Model *, const MicroOpResolver &resolver, uint8_t *, size_t size)
        : missing(resolver.missing), size(size) {}
    // Like the real one, it needs more while it starts than it keeps.
    TfLiteStatus AllocateTensors() { return missing || size < 8400 ? kTfLiteError : kTfLiteOk; }
    TfLiteStatus Invoke() {
        if (!runs++) fputs("a model ran\n", stderr);
        memset(bytes[1], -128, sizeof bytes[1]);
        memset(bytes[2], 1, sizeof bytes[2]);
        bytes[1][1] = bytes[3][0] = 127;
        bytes[2][16] = 20; // a stream model's blank of the commands
        return kTfLiteOk;
    }
    TfLiteTensor *input(size_t) { return tensor(0); }
    TfLiteTensor *output(size_t at) { return tensor(1 + at); }
    size_t arena_used_bytes() const { return 6952; }

  private:
    TfLiteTensor *tensor(size_t at) { return tensors[at].data.int8 = bytes[at], &tensors[at]; }
    unsigned missing, runs = 0;
    size_t size;
    int8_t bytes[4][2048];
    TfLiteTensor tensors[4];
};
} // namespace tflite
