// The only file that needs TFLite Micro. To use another engine, replace it.
#include "sclair_micro.h"

#if !SCLAIR_GENERATED
#include <new>
#include <string.h>

#include "tensorflow/lite/micro/micro_interpreter.h"
#include "tensorflow/lite/micro/micro_mutable_op_resolver.h"
#include "tensorflow/lite/schema/schema_generated.h"

namespace {
alignas(16) uint8_t arena[SCLAIR_ARENA_BYTES];
alignas(tflite::MicroInterpreter) uint8_t places[2][sizeof(tflite::MicroInterpreter)];
tflite::MicroInterpreter *ready = nullptr;
const size_t STEP = 64;

template <typename Outputs>
bool run(tflite::MicroInterpreter *model, const int8_t *input, size_t size, Outputs *outputs,
         size_t probabilities, size_t embedding) {
    if (!model) return false;
    memcpy(model->input(0)->data.int8, input, size);
    if (model->Invoke() != kTfLiteOk) return false;
    memcpy(outputs->probabilities, model->output(probabilities)->data.int8,
           sizeof outputs->probabilities);
    memcpy(outputs->embedding, model->output(embedding)->data.int8, sizeof outputs->embedding);
    return true;
}

#if SCLAIR_FLUENT
bool step(void *context, const int8_t *input, sclair_step_outputs *outputs) {
    auto *model = static_cast<tflite::MicroInterpreter *>(context);
    return run(model, input, SCLAIR_STEP_INPUT_SIZE, outputs, 0, 1);
}
#endif

// While a model starts it needs more of its arena than it keeps, so only trying tells how much.
bool start(const unsigned char *bytes, uint8_t *memory, size_t size, void *place,
           tflite::MicroInterpreter **model, uint32_t *needed) {
    static tflite::MicroMutableOpResolver<SCLAIR_OPERATOR_COUNT> resolver;
    static bool resolves = (SCLAIR_ADD_OPERATORS(resolver), true);
    auto starts = [&](size_t with) {
        *model =
            new (place) tflite::MicroInterpreter(tflite::GetModel(bytes), resolver, memory, with);
        return resolves && (*model)->AllocateTensors() == kTfLiteOk;
    };
    if (!starts(size)) return false;
    // In an arena far too small TFLite Micro can crash, so this comes down from above, and stops
    // at the first failure or at what the model keeps.
    size_t kept = (*model)->arena_used_bytes(), least = size;
    while (needed && least >= kept + STEP && starts(least - STEP)) least -= STEP;
    if (needed) *needed = static_cast<uint32_t>(least);
    return !needed || starts(size);
}

#if SCLAIR_FLUENT && SCLAIR_SPOTS
alignas(16) uint8_t stream_arena[SCLAIR_STREAM_ARENA_BYTES];
#endif

uint32_t begin(uint32_t needed[2]) {
    tflite::MicroInterpreter *model = ready = nullptr;
    if (!start(sclair_model, arena, sizeof arena, places[0], &model, needed)) return 0;
    size_t used = model->arena_used_bytes();
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    tflite::MicroInterpreter *stream = nullptr;
    uint32_t *its = needed ? needed + 1 : nullptr;
    if (!start(sclair_stream_model, stream_arena, sizeof stream_arena, places[1], &stream, its))
        return 0;
    used += stream->arena_used_bytes();
    sclair_set_stream_model(step, stream);
#endif
    ready = model;
    return static_cast<uint32_t>(used);
}
} // namespace

uint32_t sclair_micro_begin(void) { return begin(nullptr); }
bool sclair_micro_least_arenas(uint32_t bytes[2]) { return begin(bytes) != 0; }

bool sclair_micro_invoke(void *, const int8_t *input, sclair_outputs *outputs) {
#if SCLAIR_SPOTS
    if (!run(ready, input, SCLAIR_INPUT_SIZE, outputs, SCLAIR_PROBABILITIES_OUTPUT,
             SCLAIR_EMBEDDING_OUTPUT))
        return false;
#if SCLAIR_REJECTS
    outputs->letter_logit = ready->output(SCLAIR_LETTER_LOGIT_OUTPUT)->data.int8[0];
#endif
    return true;
#else
    return step(ready, input, outputs);
#endif
}
#endif
