/* Start-up and the meter for QEMU's mps2-an386, a Cortex-M4F. With `-icount shift=6` each
 * instruction takes 64 ns of the board's time, which its 25 MHz timer counts. */
#include <stdlib.h>

#include "meter.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88u)
#define TIMER_CONTROL REGISTER(0x40000000u)
#define TIMER_VALUE REGISTER(0x40000004u)
#define TIMER_RELOAD REGISTER(0x40000008u)
#define TICK_NS 40u
#define INSTRUCTION_NS 64u
#define TOP_OF_RAM 0x20400000u
#define WATCHED_WORDS 768
#define PAINT 0xC5A1C5A1u
#define KNOWN_LOOPS 50000u

void _start(void);

static void reset(void) {
    COPROCESSOR_ACCESS |= 0xFu << 20; /* the FPU */
    __asm__ volatile("dsb\n isb");
    _start();
}

static void fault(void) { _Exit(3); }

__attribute__((section(".vectors"))) const struct {
    uint32_t stack;
    void (*handlers[3])(void);
} vectors = {TOP_OF_RAM, {reset, fault, fault}};

static volatile uint32_t *base;
static uint32_t deepest;

static inline __attribute__((always_inline)) volatile uint32_t *stack_pointer(void) {
    volatile uint32_t *pointer;
    __asm__ volatile("mov %0, sp" : "=r"(pointer));
    return pointer;
}

void meter_start(void) {
    for (volatile uint32_t *word = base - WATCHED_WORDS; word < stack_pointer(); word++)
        *word = PAINT;
    TIMER_VALUE = UINT32_MAX;
}

uint32_t meter_stop(void) {
    uint32_t ticks = UINT32_MAX - TIMER_VALUE;
    volatile uint32_t *word = base - WATCHED_WORDS;
    if (*word != PAINT) _Exit(4); /* the stack went deeper than is watched */
    while (*word == PAINT) word++;
    uint32_t depth = 4 * (uint32_t)(base - word);
    if (depth > deepest) deepest = depth;
    return (uint32_t)((uint64_t)ticks * TICK_NS / INSTRUCTION_NS);
}

/* Trusts the meter only if it gets a loop of two instructions right. */
void meter_begin(void) {
    base = (volatile uint32_t *)__builtin_dwarf_cfa();
    TIMER_RELOAD = UINT32_MAX;
    TIMER_CONTROL = 1;
    uint32_t left = KNOWN_LOOPS;
    meter_start();
    __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(left) : : "cc");
    if (meter_stop() - 2 * KNOWN_LOOPS > 20) _Exit(5);
}

uint32_t meter_deepest_stack(void) { return deepest; }
