/* All that the core takes from a C library, so that ours needs neither the NDK nor any import. */
#include <math.h>
#include <string.h>

void *memmove(void *to, const void *from, size_t size) {
    unsigned char *target = to;
    const unsigned char *source = from;
    if (target < source)
        for (size_t i = 0; i < size; i++) target[i] = source[i];
    else
        while (size--) target[size] = source[size];
    return to;
}

void *memcpy(void *to, const void *from, size_t size) { return memmove(to, from, size); }

void *memset(void *to, int byte, size_t size) {
    while (size--) ((unsigned char *)to)[size] = (unsigned char)byte;
    return to;
}

int memcmp(const void *one, const void *other, size_t size) {
    const unsigned char *a = one, *b = other;
    for (; size && *a == *b; size--) a++, b++;
    return size ? *a - *b : 0;
}

size_t strlen(const char *text) {
    size_t size = 0;
    while (text[size]) size++;
    return size;
}

int strcmp(const char *one, const char *other) { return memcmp(one, other, strlen(one) + 1); }

float sqrtf(float x) { return __builtin_sqrtf(x); }
float fabsf(float x) { return __builtin_fabsf(x); }

/* From 2^23 on, floats are whole numbers, so adding it rounds. */
float rintf(float x) {
    volatile float shifted = fabsf(x) + 0x1p23f;
    return fabsf(x) < 0x1p23f ? __builtin_copysignf(shifted - 0x1p23f, x) : x;
}

#ifdef __arm__ /* libgcc's division calls this for a divisor of 0 */
int raise(int signal) {
    (void)signal;
    __builtin_trap();
}
#endif
