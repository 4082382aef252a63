/* The natives of Core.java: one core and its typist. Text passes through the exchange buffer. */
#include <jni.h>
#include <string.h>

#include "sclair_typist.h"

#define NATIVE(type, name, ...)                                                                    \
    JNIEXPORT type JNICALL Java_org_sclair_keyboard_Core_##name(                                   \
        JNIEnv *env __attribute__((unused)), jclass class __attribute__((unused)), ##__VA_ARGS__)

extern const sclair_config sclair_standalone;

static int64_t core_memory[512 * 1024 / 8], vocabulary_memory[1024 * 1024 / 8];
static sclair_lexicon_file english;
static sclair_vocabulary *vocabulary;
static sclair_config config;
static sclair_typist typist;
static char *exchange;
static size_t exchange_bytes;

NATIVE(jboolean, attach, jobject lexicon, jobject buffer) {
    english.bytes = (*env)->GetDirectBufferAddress(env, lexicon);
    english.size = (size_t)(*env)->GetDirectBufferCapacity(env, lexicon);
    exchange = (*env)->GetDirectBufferAddress(env, buffer);
    exchange_bytes = (size_t)(*env)->GetDirectBufferCapacity(env, buffer);
    return english.bytes && exchange && !sclair_lexicon_check(english);
}

NATIVE(jboolean, loadWords) {
    vocabulary = sclair_vocabulary_open(english, vocabulary_memory, sizeof vocabulary_memory);
    return sclair_vocabulary_load(vocabulary, exchange, strlen(exchange)) >= 0;
}

NATIVE(jint, storeWords) {
    return (jint)sclair_vocabulary_store(vocabulary, exchange, exchange_bytes);
}

NATIVE(jboolean, open, jboolean words, jboolean suggests, jboolean learns, jboolean digits) {
    config = sclair_standalone;
    config.listener = sclair_typist_hear;
    if (words) config.decoder.lexicon = english;
    if (!suggests) config.decoder.completions = config.decoder.enter_completes = false;
    sclair_core *core = sclair_core_open(&config, &typist, core_memory, sizeof core_memory);
    if (!core) return false;
    sclair_typist_begin(&typist, core, &config, learns ? vocabulary : NULL);
    sclair_core_set_axes(core, exchange); /* if they are none, the core finds them */
    *sclair_core_modes(core) = (sclair_modes){.commands = true, .digits = digits};
    return !words || sclair_decoder_use_vocabulary(sclair_core_decoder(core), vocabulary);
}

NATIVE(void, push, jlong time_us, jfloat ax, jfloat ay, jfloat az, jfloat gx, jfloat gy,
       jfloat gz) {
    sclair_core_push(typist.core, time_us, (float[]){ax, ay, az}, (float[]){gx, gy, gz});
}

NATIVE(void, follow) { sclair_typist_follow(&typist, exchange); }
NATIVE(void, finish) { sclair_typist_finish(&typist); }
NATIVE(void, obey, jint command) { sclair_typist_obey(&typist, (sclair_command)command); }
NATIVE(void, complete, jint completion) { sclair_core_complete(typist.core, completion); }
NATIVE(void, keepAsRead) { sclair_core_choose(typist.core, typist.composing_count - 1, 0); }

NATIVE(jint, foundAxes) {
    return sclair_core_axes(typist.core, exchange) ? (jint)strlen(exchange) : 0;
}

static char *put(char *at, const char *text, size_t size) {
    memcpy(at, text, size);
    at[size] = 0;
    return at + size + 1;
}

/* Five numbers of 32 bits, and then texts that each end with a zero. Returns their bytes, or 0. */
NATIVE(jint, take) {
    sclair_edit edit;
    if (!sclair_typist_take(&typist, &edit)) return 0;
    const sclair_modes *modes = sclair_core_modes(typist.core);
    int32_t numbers[] = {edit.erased, edit.letters, modes->digits, modes->paused,
                         typist.enter_completes};
    memcpy(exchange, numbers, sizeof numbers);
    char *at = put(exchange + sizeof numbers, edit.text, (size_t)edit.committed);
    at = put(at, edit.text + edit.committed, strlen(edit.text + edit.committed));
    for (int i = 0; i < typist.completion_count; i++)
        at = put(at, typist.completions[i], strlen(typist.completions[i]));
    return (jint)(at - exchange);
}
