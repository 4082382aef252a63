"""The core's shape: what it includes, what it links to, and how much is set by hand."""

import re
import subprocess
from graphlib import TopologicalSorter

from sclair_tf.firmware.bundle import library_folder

FILES = sorted(library_folder().glob("*.[ch]"))


def test_no_files_include_each_other_in_a_circle():
    uses = {}
    for path in FILES:
        uses.setdefault(path.stem, set()).update(re.findall(r'#include "(\w+)', path.read_text()))
    # The public header is below all, and the file that implements it above all.
    top = uses.pop("sclair_core")
    order = [*TopologicalSorter({name: own - {name} for name, own in uses.items()}).static_order()]
    assert len(order) > 15 and top <= set(order)
    assert '#include "' not in (library_folder() / "sclair_core.h").read_text()


def test_few_numbers_are_set_by_hand_and_each_has_its_reason():
    defines = re.findall(r"#define \w+ +\S.*", (library_folder() / "sclair_tuning.h").read_text())
    assert 0 < len(defines) <= 40 and all(re.search(r"/\* .{10,}", one) for one in defines)


def test_it_has_no_heap_no_globals_and_only_exact_arithmetic_from_libm(tmp_path):
    sources = [path for path in FILES if path.suffix == ".c"]
    flags = ["-std=c99", "-r", "-nostdlib", "-fno-pic", "-fno-stack-protector", "-U_FORTIFY_SOURCE"]
    subprocess.run(["cc", *flags, *sources, "-o", tmp_path / "core.o"], check=True)
    listed = subprocess.check_output(["nm", tmp_path / "core.o"], text=True)
    symbols = [line.split()[-2:] for line in listed.splitlines()]
    assert {kind.upper() for kind, _ in symbols} <= set("TRU")
    needed = {name for kind, name in symbols if kind == "U"}
    assert needed <= {"memcmp", "memcpy", "memmove", "memset", "strcmp", "strlen", "rintf", "sqrtf"}
