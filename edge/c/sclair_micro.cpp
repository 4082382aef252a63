// The only file that needs TFLite Micro. To use another engine, replace it.
#include "sclair_micro.h"

#include <string.h>

#include "tensorflow/lite/micro/micro_interpreter.h"
#include "tensorflow/lite/micro/micro_mutable_op_resolver.h"
#include "tensorflow/lite/schema/schema_generated.h"

namespace {
alignas(16) uint8_t arena[SCLAIR_ARENA_BYTES];
tflite::MicroInterpreter *ready = nullptr;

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

#if SCLAIR_FLUENT && SCLAIR_SPOTS
alignas(16) uint8_t stream_arena[SCLAIR_STREAM_ARENA_BYTES];

bool step(void *model, const int8_t *input, sclair_step_outputs *outputs) {
    return run(static_cast<tflite::MicroInterpreter *>(model), input, SCLAIR_STEP_INPUT_SIZE,
               outputs, 0, 1);
}
#endif
} // namespace

uint32_t sclair_micro_begin(void) {
    static tflite::MicroMutableOpResolver<SCLAIR_OPERATOR_COUNT> resolver;
    SCLAIR_ADD_OPERATORS(resolver);
    static tflite::MicroInterpreter interpreter(tflite::GetModel(sclair_model), resolver, arena,
                                                sizeof arena);
    if (interpreter.AllocateTensors() != kTfLiteOk) return 0;
    size_t used = interpreter.arena_used_bytes();
#if SCLAIR_FLUENT && SCLAIR_SPOTS
    static tflite::MicroInterpreter stream(tflite::GetModel(sclair_stream_model), resolver,
                                           stream_arena, sizeof stream_arena);
    if (stream.AllocateTensors() != kTfLiteOk) return 0;
    used += stream.arena_used_bytes();
    sclair_set_stream_model(step, &stream);
#endif
    ready = &interpreter;
    return static_cast<uint32_t>(used);
}

bool sclair_micro_invoke(void *, const int8_t *input, sclair_outputs *outputs) {
    if (!run(ready, input, SCLAIR_INPUT_SIZE, outputs, SCLAIR_PROBABILITIES_OUTPUT,
             SCLAIR_EMBEDDING_OUTPUT))
        return false;
#if SCLAIR_REJECTS
    outputs->letter_logit = ready->output(SCLAIR_LETTER_LOGIT_OUTPUT)->data.int8[0];
#endif
    return true;
}
