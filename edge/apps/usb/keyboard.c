#include "keyboard.h"

#include <string.h>

#include "keys.h"
#include "qmi8658.h"

extern const sclair_config sclair_standalone;

/* The build has checked this file, and passes its path. */
extern const char english[], english_end[];
__asm__(".pushsection .rodata\n .balign 4\n english: .incbin \"" ENGLISH "\"\n english_end:\n"
        ".popsection");

static int64_t memory[64 * 1024 / 8];
static sclair_config config;
static sclair_core *core;
static sclair_typist typist;
static qmi8658 sensor;
static keys computer;

bool keyboard_begin(const char *axes, bool listening) {
    config = sclair_standalone;
    config.listener = sclair_typist_hear;
    config.decoder.lexicon = (sclair_lexicon_file){english, (size_t)(english_end - english)};
    core = sclair_core_open(&config, &typist, memory, sizeof memory);
    if (!core || (*axes && !sclair_core_set_axes(core, axes))) return false;
    *sclair_core_modes(core) = (sclair_modes){.commands = true, .paused = !listening};
    sclair_typist_begin(&typist, core, &config, NULL);
    sensor = (qmi8658){0};
    computer = (keys){0};
    return true;
}

static void pass_edit_on(void) {
    sclair_edit edit;
    if (!sclair_typist_take(&typist, &edit)) return;
    keys_edit(&computer, &edit, typist.enter_completes ? typist.completions[0] : NULL);
    /* We cannot see whether Enter empties the field, or the caret moves during a pause. */
    if (strchr(edit.text, '\n') || sclair_core_modes(core)->paused) sclair_typist_protect(&typist);
}

bool keyboard_poll(void) {
    static qmi8658_sample samples[QMI8658_BATCH];
    keys_send(&computer);
    /* A key that stayed down during a slow frame would repeat. */
    int count = computer.down ? 0 : qmi8658_poll(&sensor, samples);
    if (count == QMI8658_FAILED) {
        sclair_typist_finish(&typist);
        pass_edit_on();
    }
    for (int i = 0; i < count; i++) {
        sclair_core_push(core, samples[i].time_us, samples[i].acc, samples[i].gyro);
        pass_edit_on();
    }
    return sensor.state == QMI8658_RUNNING && !sclair_core_modes(core)->paused;
}
