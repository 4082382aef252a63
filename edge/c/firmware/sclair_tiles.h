/* Part of sclair_kernels.h: a dense layer for the Cortex-M4 and M7, whose SMLAD adds two products
 * of 16 bits at once.
 *
 * Two weights a and b are stored as h = 256 b + a, whose low byte is a. With the inputs x and y,
 *     h y + a (256 x - y + 127) = 256 (a x + b y) + 127 a,
 * so only a has to be unpacked. The 127 keeps the bracket within 16 bits, and the biases take it
 * out again. A tile is four words: four weights of each of four rows. */
#ifndef SCLAIR_TILES_H
#define SCLAIR_TILES_H

#define SCLAIR_WIDENED(inputs) (((inputs) + 3) / 4 * 2)

#define SCLAIR_ROW(sum, weights)                                                                   \
    "smlad " sum ", " weights ", r8, " sum "\n sxtb16 " weights ", " weights "\n"                  \
    "smlad " sum ", " weights ", r9, " sum "\n"
#define SCLAIR_TILE                                                                                \
    "ldm r1!, {r8, r9}\n ldm r0!, {r3, r10-r12}\n" SCLAIR_ROW("r4", "r3") SCLAIR_ROW("r5", "r10")  \
        SCLAIR_ROW("r6", "r11") SCLAIR_ROW("r7", "r12")
#define SCLAIR_IN_REGISTER __attribute__((unused))

/* Adds `count` tiles to the four sums, four at a time and then the rest. Returns the next tile. */
__attribute__((naked, noinline)) static const int32_t *
sclair_add_tiles(const int32_t *tiles SCLAIR_IN_REGISTER,
                 const sclair_widened *inputs SCLAIR_IN_REGISTER, int count SCLAIR_IN_REGISTER,
                 int32_t *sums SCLAIR_IN_REGISTER) {
    __asm__("push {r3-r11, lr}\n ldm r3, {r4-r7}\n b 2f\n"
            "1:" SCLAIR_TILE SCLAIR_TILE SCLAIR_TILE SCLAIR_TILE
            "2: subs r2, #4\n bge 1b\n adds r2, #4\n beq 4f\n"
            "3:" SCLAIR_TILE "subs r2, #1\n bne 3b\n"
            "4: pop {r3}\n stm r3, {r4-r7}\n pop {r4-r11, pc}");
}

/* For each four inputs: the two y, and then the two brackets. */
SCLAIR_INLINE void sclair_widen(const int8_t *input, int inputs, sclair_widened *widened) {
    for (; inputs > 0; inputs -= 4, input += 4) {
        uint32_t four = 0;
        if (inputs >= 4) __builtin_memcpy(&four, input, 4);
        for (int i = 0; inputs < 4 && i < inputs; i++) four |= (uint32_t)(uint8_t)input[i] << 8 * i;
        int16x2_t y = __sxtb16((int8x4_t)(four >> 8));
        *widened++ = (uint32_t)y;
        *widened++ = (uint32_t)__ssub16((int16x2_t)((four << 8 & 0xFF00FF00u) | 0x007F007Fu), y);
    }
}

static inline void sclair_dense(const int8_t *input, const int32_t *tiles, const int32_t *biases,
                                const sclair_scaling *scaling, int8_t *output, int inputs,
                                int outputs, sclair_widened *widened) {
    const sclair_scaling own = *scaling;
    sclair_widen(input, inputs, widened);
    for (; outputs > 0; outputs -= 4, biases += 4, output += 4) {
        int32_t sums[4];
        __builtin_memcpy(sums, __builtin_assume_aligned(biases, 4), sizeof sums);
        tiles = sclair_add_tiles(tiles, widened, (inputs + 3) / 4, sums);
        output[0] = sclair_output(sums[0] >> 8, own);
        if (outputs > 1) output[1] = sclair_output(sums[1] >> 8, own);
        if (outputs > 2) output[2] = sclair_output(sums[2] >> 8, own);
        if (outputs > 3) output[3] = sclair_output(sums[3] >> 8, own);
    }
}

#endif
