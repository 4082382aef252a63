# Both keyboards, from the core and exported/ as they are now. docs/deployment.md is the manual.
ROOT := $(abspath ../..)
PYTHON ?= $(ROOT)/.venv/bin/python
BUILD ?= $(CURDIR)/build
TOOLS ?= $(CURDIR)/build/tools
STREAM ?= $(ROOT)/exported/stream.tflite
WORDS ?=
# The watch refuses an update that is signed with another key, so keep yours somewhere safe.
KEYSTORE ?= $(BUILD)/signing.keystore
export KEYSTORE_PASSWORD ?= android
AXES ?=
LISTEN ?= 0

CORE := $(wildcard $(ROOT)/edge/c/*.c) $(CURDIR)/shared/sclair_typist.c
INCLUDES := $(ROOT)/edge/c $(ROOT)/edge/c/firmware $(CURDIR)/shared
HEADERS := $(wildcard $(INCLUDES:=/*.h) usb/*.h check/*.h)
STRICT := -std=c99 -Wall -Wextra -Wconversion -Wshadow -Wvla -Werror $(INCLUDES:%=-I%)
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: all wear usb tools check quick always
.DELETE_ON_ERROR:
.SECONDARY:

all: wear usb
wear: $(BUILD)/sclair.apk
usb: $(BUILD)/sclair.uf2
tools: $(TOOLS)/ready

check: tools node_modules
	npx eslint
	npx tsc
	cd $(ROOT) && $(PYTHON) -m pytest edge/apps/check -m ''

# What needs only a C compiler and a JDK.
quick:
	cd $(ROOT) && $(PYTHON) -m pytest edge/apps/check

$(TOOLS)/ready: tools.sh
	./tools.sh $(TOOLS)
	touch $@

node_modules: package-lock.json
	npm ci --no-audit --no-fund
	touch $@

$(BUILD)/%-networks.c: $(STREAM) $(WORDS) $(BUILD)/chosen $(wildcard $(addprefix $(ROOT)/, exported/*.tflite exported/*.lexicon \
		sclair_tf/firmware/*.py edge/sclair_edge/core/*.* edge/sclair_edge/host.py edge/c/sclair_core.h))
	$(PYTHON) -m sclair_tf.firmware._devices $* $(STREAM) $@ $(WORDS)

# Changes with the choice, since another model may be older than the last build.
$(BUILD)/chosen: always
	@mkdir -p $(@D) && echo '$(STREAM) $(WORDS)' | cmp -s - $@ || echo '$(STREAM) $(WORDS)' > $@

# Under sanitizers, for the checks that run on this computer.
checked = $(patsubst %.c, $(BUILD)/checked/%.o, $(notdir $1))
vpath %.c $(ROOT)/edge/c shared usb wear/jni check

$(BUILD)/checked/%.o: %.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(STRICT) $(SANITIZE) -Iusb -fPIC -c $< -o $@

# The networks' kernels are under sanitizers in edge/c/check, and would be slow here.
$(BUILD)/checked/%-networks.o: $(BUILD)/%-networks.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(STRICT) -O2 -fPIC -c $< -o $@

include wear/rules.mk usb/rules.mk
