/* Calls a built libsclair.so as Core.java does, with no JVM, so that it runs under qemu-user.
 * Usage: natives ENGLISH SAMPLES. A sample is 64 bits of microseconds and six floats. Prints each
 * edit in hexadecimal. */
#include <jni.h>
#include <stdint.h>

#define NATIVE(name) Java_org_sclair_keyboard_Core_##name

jboolean NATIVE(attach)(JNIEnv *, jclass, jobject, jobject);
jboolean NATIVE(loadWords)(JNIEnv *, jclass);
jboolean NATIVE(open)(JNIEnv *, jclass, jboolean, jboolean, jboolean, jboolean);
void NATIVE(push)(JNIEnv *, jclass, jlong, jfloat, jfloat, jfloat, jfloat, jfloat, jfloat);
void NATIVE(finish)(JNIEnv *, jclass);
jint NATIVE(take)(JNIEnv *, jclass);

typedef struct {
    size_t size;
    unsigned char bytes[8 << 20];
} buffer;

static buffer english, exchange;

static void *address_of(JNIEnv *env, jobject own) { return (void)env, ((buffer *)own)->bytes; }
static jlong size_of(JNIEnv *env, jobject own) { return (void)env, (jlong)((buffer *)own)->size; }

static void print_edit(JNIEnv *env) {
    jint size = NATIVE(take)(env, NULL);
    for (jint i = 0; i < size; i++) printf(i + 1 < size ? "%02x" : "%02x\n", exchange.bytes[i]);
}

int main(int count, char **arguments) {
    struct JNINativeInterface_ functions = {.GetDirectBufferAddress = address_of,
                                            .GetDirectBufferCapacity = size_of};
    JNIEnv env = &functions;
    struct {
        int64_t time_us;
        float acc[3], gyro[3];
    } one;
    if (count != 3) return 1;
    FILE *lexicon = fopen(arguments[1], "rb"), *samples = fopen(arguments[2], "rb");
    if (!lexicon || !samples) return 1;
    english.size = fread(english.bytes, 1, sizeof english.bytes, lexicon);
    exchange.size = sizeof exchange.bytes;
    if (!NATIVE(attach)(&env, NULL, (jobject)&english, (jobject)&exchange) ||
        !NATIVE(loadWords)(&env, NULL) || !NATIVE(open)(&env, NULL, 1, 1, 1, 0))
        return 2;
    while (fread(&one, sizeof one, 1, samples)) {
        NATIVE(push)
        (&env, NULL, one.time_us, one.acc[0], one.acc[1], one.acc[2], one.gyro[0], one.gyro[1],
         one.gyro[2]);
        print_edit(&env);
    }
    NATIVE(finish)(&env, NULL);
    print_edit(&env);
    return 0;
}
