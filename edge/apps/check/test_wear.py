"""The watch's logic on a JVM, through JNI, with a fake editor; and the APK that holds it."""

import os
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pytest

from experiments.firmware.keyboards import (
    APPS,
    SENTENCE,
    built,
    printed,
    python_text,
    sampled,
    written,
)
from experiments.fluent.splicing import MANNERS, spliced
from experiments.runner.store import letters_of
from sclair_edge.models.model import shipped
from sclair_tf import simulate

pytestmark = pytest.mark.skipif(not shutil.which("javac"), reason="needs a JDK")
TEXT, NUMBER, PASSWORD, NO_LEARNING = 1, 2, 0x81, 0x1000000
BOOT_NS = 86_400 * 10**9
DEBIAN = {"arm64-v8a": "aarch64-linux-gnu", "armeabi-v7a": "arm-linux-gnueabi"}


def motion(recording, start=0):
    """Two sensors with their own rates, phases and batches. A batch comes when it is over."""
    batches = []
    for at, (name, rate, size) in enumerate([("acc", 52.3, 7), ("gyro", 104.9, 5)]):
        time = np.arange(0.004 * at, recording.duration, 1 / rate)
        stamps = BOOT_NS + ((start + time) * 1e9).astype(np.int64)
        values = sampled(recording, time)[:, 3 * at : 3 * at + 3]
        rows = [(name, stamp, *own) for stamp, own in zip(stamps, values, strict=True)]
        batches += [rows[first : first + size] for first in range(0, len(rows), size)]
    batches.sort(key=lambda rows: rows[-1][1])
    return [row for rows in batches for row in [("batch", rows[-1][1] + 1), *rows]]


def field(*steps, kind=TEXT, options=0, text=""):
    """A step is a command, or words to write."""
    lines = [("open", kind, options, text)]
    for at, step in enumerate(steps):
        lines += motion(written(step, after=0.5), 100 * at) if isinstance(step, str) else [step]
    return [*lines, ("close",)]


@pytest.fixture(scope="module")
def watch():
    folder = built("jvm/ready").parent
    # AddressSanitizer must be loaded first, and leave the JVM its own signals and memory.
    sanitizer = output("cc", "-print-file-name=libasan.so").strip()
    java = ["env", f"LD_PRELOAD={sanitizer}", "ASAN_OPTIONS=detect_leaks=0:handle_segv=0", "java"]
    java += ["-Xcheck:jni", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"]
    java += [f"-Djava.library.path={folder}", "-cp", folder, "org.sclair.keyboard.FakeWatch"]

    def run(lines):
        script = "".join("\t".join(map(str, line)) + "\n" for line in lines)
        return printed([*java, shipped("english.lexicon")], script, "\t")

    return run


def test_it_types_what_python_writes_and_its_ticks_do_not_disturb_it(watch):
    result = watch(field(SENTENCE))
    assert result["text"] == [python_text("wear", written(SENTENCE))] == ["See you tomorrow at"]
    assert len(result["tick"]) >= len("SEEYOUNOWTOMOAT")
    assert result["axes"][0].startswith("x,")


@pytest.mark.skipif("SCLAIR_DATA" not in os.environ, reason="needs the recordings")
def test_it_reads_recorded_letters_as_python_does(watch):
    letters = letters_of("band:validation")
    letters = letters.of_writers(letters.writer_names[:1])
    ((_, one),) = spliced(letters, ["CALL ME WHEN YOU ARE HOME"], MANNERS["fluent"], 0)
    result = watch([*field()[:1], *motion(one.recording), ("close",)])
    assert result["text"] == [python_text("wear", one.recording)] == ["Call me when you are home"]


def test_it_follows_a_moved_caret_and_a_selection(watch):
    moved = field("NOW", ("select", 4, 4), "THE <delete> MY", text="Call friend.")
    selected = field(("select", 5, 8), ("obey", "DELETE"), "YOU", text="Call her")
    assert watch(moved + selected)["text"] == ["Call my friend. Now", "Call you"]


def test_it_erases_the_fields_own_words_whole(watch):
    steps = ("obey", "DELETE"), "GO", ("obey", "ENTER"), "I DO"
    assert watch(field(*steps, text="Let's caf\xe9\U0001f600"))["text"] == ["Let's go\nI do"]


def test_it_erases_nothing_in_a_field_that_changed_unseen(watch):
    steps = ("append", "!?"), ("obey", "DELETE"), ("obey", "ENTER"), ("obey", "DELETE")
    assert watch(field(*steps, text="So long"))["text"] == ["So long!?"]


def test_a_word_is_not_doubled_if_the_app_ends_the_composing(watch):
    lines = field("GOOD", ("batch", 0), ("end composing",), "DAY")
    assert watch(lines)["text"] == ["Good day"]


def test_a_restart_of_the_input_keeps_a_pause(watch):
    assert watch(field(("obey", "PAUSE"), ("restart",), "NO"))["text"] == [""]


def test_it_asks_to_close_after_a_minute_without_writing(watch):
    result = watch([*field()[:1], *motion(written("YES", after=70)), ("close",)])
    (hidden_ns,) = map(int, result["hidden"])
    assert 60 < (hidden_ns - BOOT_NS) / 1e9 - written("YES", after=0).duration < 66


def test_a_long_text_stays_whole(watch):
    taps = [("complete", int(at)) for at in np.random.default_rng(0).integers(3, size=500)]
    whole, shorter = watch(
        field(*taps, options=NO_LEARNING)
        + field(*taps, *[("obey", "DELETE")] * 9, options=NO_LEARNING)
    )["text"]
    assert len(whole.split(" ")) == 500 and shorter.split(" ") == whole.split(" ")[:-9]


def test_a_field_closed_in_mid_word_keeps_it_and_the_next_gets_none_of_it(watch):
    _, start, end = simulate("GOOD MORNING", fluent=True).spans[8]
    cut = written("GOOD MORNING", before=0).between(0, (2 * start + end) / 3)
    closed, later = watch([*field()[:1], *motion(cut), ("close",), *field("YES")])["text"]
    assert closed == python_text("wear", cut) and closed.startswith("Good mor") and later == "Yes"


def test_a_tap_takes_a_completion_or_keeps_the_spelling(watch):
    lines = field("SEE YOU TOMO", ("complete", 0)) + field("BECAUSC", ("keep",)) + field("BECAUSC")
    assert watch(lines)["text"] == ["See you tomorrow", "Becausc", "Because"]


def test_a_number_field_takes_digits(watch):
    assert watch(field("407 <delete> 2", kind=NUMBER))["text"] == ["402"]


def test_a_password_is_verbatim_hidden_and_not_learnt(watch):
    result = watch(field("HELO WRLD <digits> 7", kind=PASSWORD))
    assert result["text"] == ["helowrld7"] and "words" not in result
    assert set("".join(result["shown"])) == {"•"} and not any(result["completions"])


def test_it_keeps_the_users_words_unless_the_field_forbids_it(watch):
    private = watch(field("KWABZO", options=NO_LEARNING))
    assert private["text"] == ["Kwabzo"] and "words" not in private
    result = watch(field("KWABZO") * 2 + field("KWAB", ("complete", 0)))
    assert result["text"][-1] == "Kwabzo"


def test_words_of_a_newer_format_are_left_as_they_are(watch):
    result = watch([("store", "words", "# sclair vocabulary 99\\n"), *field("YES")])
    assert result["text"] == ["Yes"] and "words" not in result


@pytest.mark.heavy
def test_the_arm_libraries_type_the_sentence_and_agree_to_the_bit(tmp_path):
    recording, outputs = written(SENTENCE), []
    rows = np.empty(len(recording), [("time", "<i8"), ("values", "<f4", 6)])
    rows["time"], rows["values"] = 1e6 * recording.time, np.hstack([recording.acc, recording.gyro])
    rows.tofile(tmp_path / "samples")
    for abi, debian in DEBIAN.items():
        qemu = [f"qemu-{debian.split('-')[0]}", "-L", f"/usr/{debian}", built(f"natives-{abi}")]
        outputs.append(output(*qemu, shipped("english.lexicon"), tmp_path / "samples"))
    text = ""
    for edit in map(bytes.fromhex, outputs[0].split()):
        erased = int.from_bytes(edit[:4], "little")
        text = text[: len(text) - erased] + edit[20:].split(b"\0")[0].decode()
    assert text == python_text("wear", recording) and outputs[0] == outputs[1]


def output(*command):
    return subprocess.check_output(command, text=True)


@pytest.mark.heavy
def test_the_apk_is_a_signed_watch_keyboard_with_no_permission(tmp_path):
    apk = built("sclair.apk")
    assert apk.stat().st_size <= 6_000_000
    assert "v3): true" in output("apksigner", "verify", "--verbose", apk)
    output("zipalign", "-c", "4", apk)
    badging = output("aapt", "dump", "badging", apk)
    wanted = "provides-component:'ime'", "type.watch'", "native-code: 'arm64-v8a' 'armeabi-v7a'"
    assert all(part in badging for part in (*wanted, "launchable-activity"))
    assert "uses-permission" not in badging
    with zipfile.ZipFile(apk) as archive:
        assert archive.read("assets/english.lexicon") == shipped("english.lexicon").read_bytes()
        assert archive.getinfo("resources.arsc").compress_type == zipfile.ZIP_STORED
        assert b"Lorg/sclair/keyboard/KeyboardService;" in archive.read("classes.dex")
        for abi in DEBIAN:
            library = archive.extract(f"lib/{abi}/libsclair.so", tmp_path)
            facts = output("readelf", "--wide", "-l", "-d", "--dyn-syms", library)
            assert set(re.findall(r"LOAD .* (\w+)\n", facts)) == {"0x4000"}
            assert not re.search(r"NEEDED|TEXTREL|UND +\w", facts)


@pytest.mark.heavy
def test_the_field_types_are_androids_own():
    jar = built("tools/ready").parent / "usr/share/java/com.android.android-23.jar"
    theirs = output("javap", "-constants", "-cp", jar, "android.text.InputType")
    source = next(APPS.glob("wear/**/FieldKind.java")).read_text()
    ours = re.findall(r"(TYPE_\w+) = (0x\w+)", source)
    assert ours and all(f" {name} = {int(value, 16)};" in theirs for name, value in ours)
