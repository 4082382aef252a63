USB := $(CORE) $(addprefix $(CURDIR)/usb/, keyboard.c keys.c qmi8658.c) $(BUILD)/usb-networks.c
USB_WORDS := $(BUILD)/usb-networks.lexicon

$(BUILD)/usb/keyboard.elf: $(USB) $(TOOLS)/ready always
	cmake -S usb -B $(@D) --log-level=WARNING -DPICO_SDK_PATH=$(TOOLS)/usr/src/pico-sdk \
		'-DSOURCES=$(USB)' '-DINCLUDES=$(INCLUDES)' -DENGLISH=$(USB_WORDS) \
		-DCMAKE_RULE_MESSAGES=OFF -DAXES=$(AXES) -DLISTEN=$(LISTEN)
	$(MAKE) --silent -C $(@D)

$(BUILD)/sclair.uf2: $(BUILD)/usb/keyboard.elf usb/uf2.py
	arm-none-eabi-objcopy -O binary $< $(BUILD)/usb/keyboard.bin
	$(PYTHON) usb/uf2.py < $(BUILD)/usb/keyboard.bin > $@

$(BUILD)/native_board: $(call checked, $(USB) native_board.c mock_sensor.c)
	$(CC) $(SANITIZE) $^ -lm -o $@

$(BUILD)/checked/keyboard.o: $(BUILD)/usb-networks.c
$(BUILD)/checked/keyboard.o: STRICT += '-DENGLISH="$(USB_WORDS)"'

$(BUILD)/mock_sensor.wasm: check/mock_sensor.c check/mock_sensor.h | node_modules
	clang $(STRICT) --target=wasm32 -O1 -ffreestanding -nostdlib -Wl,--no-entry,--export-all $< -o $@
