"""Headers that stand in for TFLite Micro and an Arduino board, and a bundle built against them."""

import shutil
import subprocess
from pathlib import Path

from sclair_tf.firmware.bundle import Bundle, library_folder
from sclair_tf.firmware.model_files import resolver_method

_HEADERS = {
    "Arduino_LSM9DS1.h": "board.h",
    "Chirale_TensorFlowLite.h": "micro.h",
    "tensorflow/lite/micro/micro_interpreter.h": "micro.h",
    "tensorflow/lite/micro/micro_mutable_op_resolver.h": "micro.h",
    "tensorflow/lite/schema/schema_generated.h": "micro.h",
}
_PROJECT = """cmake_minimum_required(VERSION 3.13)
project(user C CXX)
set(CMAKE_CXX_STANDARD 11)
add_compile_options(-Wall -Wextra -Werror)
add_library(stand_in INTERFACE)
target_include_directories(stand_in INTERFACE stand_in)
set(SCLAIR_TFLITE_MICRO stand_in)
add_subdirectory(bundle)
configure_file(bundle/examples/Letters/Letters.ino sketch.cpp COPYONLY)
add_executable(sketch sketch.cpp)
target_link_libraries(sketch sclair_micro)
"""
_ARENAS = """#include <stdio.h>
#include "sclair_micro.h"
const unsigned char sclair_model[SCLAIR_MODEL_BYTES] = {0};
int main() {
    uint32_t least[2] = {0, 0}, kept = sclair_micro_begin();
    sclair_micro_least_arenas(least);
    printf("%u %u", kept, least[0]);
}
"""


def _lay_out(bundle: Bundle, folder: Path) -> None:
    bundle.write(folder / "bundle")
    headers = shutil.copytree(library_folder() / "check" / "stand_in", folder / "stand_in")
    for name, real in _HEADERS.items():
        (headers / name).parent.mkdir(parents=True, exist_ok=True)
        (headers / name).write_text(f"#include <{real}>\n")
    operators = {name for one in bundle.networks for name in one.graph.operators}
    methods = (
        f"TfLiteStatus {resolver_method(name)}() {{ return add(); }}\n" for name in operators
    )
    (headers / "operators.h").write_text("".join(methods))


def check_syntax(bundle: Bundle, folder: Path) -> None:
    """Of the callback and the sketch."""
    _lay_out(bundle, folder)
    flags = "-std=c++11 -fsyntax-only -Wall -Wextra -Werror -Istand_in -Ibundle -xc++"
    sources = ["bundle/sclair_micro.cpp", "bundle/examples/Letters/Letters.ino"]
    subprocess.run(["g++", *flags.split(), *sources], cwd=folder, check=True)


def arena_sizes(bundle: Bundle, folder: Path, arena: int | None = None) -> str:
    """What `sclair_micro_begin` returns in such an arena, and the least that it could be."""
    _lay_out(bundle, folder)
    (folder / "main.cpp").write_text(_ARENAS)
    flags = [
        "-std=c++11",
        "-Istand_in",
        "-Ibundle",
        *[f"-DSCLAIR_ARENA_BYTES={arena}"] * bool(arena),
    ]
    subprocess.run(["g++", *flags, "main.cpp", "bundle/sclair_micro.cpp"], cwd=folder, check=True)
    return subprocess.check_output([folder / "a.out"], text=True)


def sketch(bundle: Bundle, folder: Path) -> Path:
    """The example as a program, built as a user's CMake project would build it."""
    _lay_out(bundle, folder)
    (folder / "CMakeLists.txt").write_text(_PROJECT)
    for command in ("cmake -S . -B build", "cmake --build build"):
        subprocess.run(command.split(), cwd=folder, check=True)
    return folder / "build" / "sketch"
