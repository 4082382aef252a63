# ../Makefile runs this, and gives SOURCES, INCLUDES, ENGLISH, AXES and LISTEN.
cmake_minimum_required(VERSION 3.13)
set(PICO_BOARD waveshare_rp2040_touch_lcd_1.28)
set(PICO_NO_PICOTOOL 1)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(keyboard C CXX ASM)
pico_sdk_init()

separate_arguments(SOURCES)
separate_arguments(INCLUDES)
add_executable(keyboard main.c descriptors.c ${SOURCES})
target_include_directories(keyboard PRIVATE . ${INCLUDES})
target_link_libraries(keyboard pico_stdlib hardware_i2c tinyusb_device)
target_compile_definitions(keyboard PRIVATE PICO_STACK_SIZE=4096)
pico_enable_stdio_uart(keyboard 0)
set_source_files_properties(main.c descriptors.c ${SOURCES} PROPERTIES
    COMPILE_OPTIONS "-Wall;-Wextra;-Werror;-O2;-ffp-contract=off;-fno-math-errno")
set_source_files_properties(main.c PROPERTIES COMPILE_DEFINITIONS "AXES=\"${AXES}\";LISTEN=${LISTEN}")
set_source_files_properties(keyboard.c PROPERTIES
    COMPILE_DEFINITIONS "ENGLISH=\"${ENGLISH}\"" OBJECT_DEPENDS ${ENGLISH})

# The boot ROM's routines round in their own way, and the emulator has no ROM.
pico_set_float_implementation(keyboard compiler)
pico_set_double_implementation(keyboard compiler)
pico_set_divider_implementation(keyboard compiler)
set_target_properties(keyboard PROPERTIES
    PICO_TARGET_MEM_OPS_IMPL pico_mem_ops_compiler PICO_TARGET_BIT_OPS_IMPL pico_bit_ops_compiler)
