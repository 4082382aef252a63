# The targets drive Python, which writes a bundle for each model and builds it by the rules below.
ROOT = ../..
PYTHON ?= $(abspath $(ROOT)/.venv/bin/python)
ARM = arm-none-eabi-

STRICT = -std=c99 -pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wshadow -Wundef -Wvla \
	-Werror
SANITIZE = -O1 -g -fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero,bounds-strict \
	-fno-sanitize-recover=all
CORTEX = -Os -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -fno-math-errno \
	-ffunction-sections -fdata-sections --specs=nano.specs -Wl,--gc-sections
HOST = $(CC) $(STRICT) $(SANITIZE) -I$* $*/*.o check/host.c -o $@
# Bundles differ in only a few files, so ccache, where it is installed, saves most of each build.
CACHED = CCACHE_NOHASHDIR=1 $(shell command -v ccache)
EMULATED = $(ARM)gcc $(STRICT) $(CORTEX) -I$* $*/*.c check/cortex.c -o $@ \
	--specs=rdimon.specs -Wl,--section-start=.vectors=0,--undefined=vectors

.PHONY: check measure

# The C library on TFLite Micro against the Python recogniser. SCLAIR_DATA adds real recordings.
check:
	cd $(ROOT) && $(PYTHON) -m pytest edge/c/check

# The same on an emulated Cortex-M4F, with sizes and instruction counts.
# Needs gcc-arm-none-eabi, libnewlib-arm-none-eabi and qemu-system-arm.
measure:
	cd $(ROOT) && $(PYTHON) -m experiments.firmware.measure

.PRECIOUS: %/compiled
%/compiled: %/sclair_model.h
	cd $* && $(RM) *.o && for source in *.c; do \
		$(CACHED) $(CC) $(STRICT) $(SANITIZE) -c $$source || exit; done
	touch $@

%/replay: %/compiled
	$(HOST) check/replay.c -lm

%/step: %/compiled
	$(HOST) check/step.c -lm

%/replay.elf: %/sclair_model.h
	$(EMULATED) check/replay.c -lm

%/step.elf: %/sclair_model.h
	$(EMULATED) check/step.c -lm

# The front end and all that it takes from libm and libc, with nothing else.
%/alone.elf: %/sclair_model.h
	$(ARM)gcc $(STRICT) $(CORTEX) $*/*.c -lm -o $@ -nostartfiles \
		-Wl,--entry=sclair_push,--undefined=sclair_init,--undefined=sclair_flush \
		-Wl,--undefined=sclair_listen,--undefined=sclair_next_word,--undefined=sclair_found_axes \
		-Wl,--undefined=sclair_set_stream_model,--undefined=sclair_micro_invoke

%/fuzz: check/fuzz_lexicon.c
	clang $(STRICT) -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -I. \
		$(patsubst %,sclair_%.c,lexicon decoder beam choices lattice gaps math \
			text vocabulary language completion spaces words picks) $< -lm -o $@
