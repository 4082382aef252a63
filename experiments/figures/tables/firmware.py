"""The C library on the emulated Cortex-M4F, and the keyboards."""

from typing import Any

from experiments.figures.tables import Figure, columns, figure, load, markdown, share


def _count(*keys: str) -> Figure:
    return figure(",", *keys)


def _thousands(*keys: str) -> Figure:
    return lambda result: f"{round(int(figure('d', *keys)(result)), -3):,}"


def _each(result: dict[str, Any], part: str, key: str) -> list[int]:
    return [result["streams"][name][part][key] for name in result["streams"]]


def _compared(machine: str, where: str) -> dict[str, Figure]:
    def total(result: dict[str, Any], key: str) -> int:
        return sum(_each(result, machine, key))

    return {
        f"events compared with Python's, {where}": lambda own: f"{total(own, 'events'):,}",
        f"events that differ in any bit, {where}": lambda own: (
            f"{total(own, 'events') - total(own, 'same'):,}"
        ),
    }


def _table(corner: str, names: tuple[str, str], rows: dict[str, Figure]) -> str:
    return columns(corner, {f"`{name}`": load(f"firmware/{name}") for name in names}, rows)


def letter_models() -> str:
    def longest(result: dict[str, Any]) -> str:
        return f"{round(max(_each(result, 'work', 'most_instructions_in_a_push')), -3):,}"

    rows = {
        "flash for the model": _count("model_bytes"),
        "flash for our code and libm, without TFLite Micro's": _count("front_end", "flash"),
        "flash for a profile of 26 letters": _count(
            "front_end_with_26_enrolled_letters", "profile_flash"
        ),
        "RAM in all, with 4,096 bytes spare for Arm's faster kernels": _count("ram", "total"),
        "multiply-accumulates in one run of the model": _count("multiply_accumulates"),
        "instructions in the longest push, without the model": longest,
    } | _compared("cortex", "on the Cortex-M4F")
    return _table("bytes or counts", ("letters", "letters-tiny"), rows)


def generated() -> str:
    instructions = load("devices/cortex")
    results = {
        f"`{name}`": load(f"firmware/{name}") | {"instructions a product": instructions[name]}
        for name in ("stream", "stream-small")
    }
    rows = {
        "flash in all, with a list of 2,000 words": _count("generated", "flash"),
        "RAM in all": _count("generated", "ram"),
        "instructions in the longest push": _thousands("generated", "push"),
        "instructions for each multiply-accumulate": figure(".2f", "instructions a product"),
    }
    return columns("bytes or counts", results, rows)


def fluent() -> str:
    macs = "multiply_accumulates"
    rows = {
        "flash for the model": _count("flash", "model"),
        "flash for our code and libm, without TFLite Micro's": _count("flash", "code"),
        "the same with a profile": _count("with_a_profile", "flash"),
        "flash for a list of 2,000 words": _count("flash", "lexicon"),
        "RAM for state, stack and TFLite Micro's arena on x86-64": _count("ram", "total"),
        "the same with a profile and its letter model": _count("with_a_profile", "ram"),
        "multiply-accumulates in the longest push": _count(macs, "push"),
        "multiply-accumulates to finish a stream, at most": _count(macs, "flush"),
        "multiply-accumulates once the wrist has been still for 2.5 s": _count(macs, "still"),
        "instructions a second while awake, without the model": _thousands(
            "instructions", "second"
        ),
        "instructions in the longest push, without the model": _thousands("instructions", "push"),
    }
    rows |= _compared("host", "on x86-64") | _compared("cortex", "on the Cortex-M4F")
    return _table("bytes or counts", ("stream", "stream-small"), rows)


def small() -> str:
    result = load("fluent/small")
    names = {"default": "with a laptop's settings", "firmware": "with a board's settings"}
    readers = {
        f"{size} model {names[way]}": result[size][way]
        for size in ("main", "small")
        for way in names
    }
    rows = {
        "letters wrong": share("letter_error"),
        "letters wrong in small letters, on a simulated arm": share("small_letter_error"),
        "words wrong, with a list that holds every test word": share("word_error"),
        "false letters an hour": figure(".1f", "false_letters_an_hour"),
    }
    return columns("", readers, rows)


def devices() -> str:
    usb = load("devices/usb")
    rows = {
        "Wear OS: size of the APK": f"{load('devices/wear')['apk'] / 1e6:.1f} MB",
        "USB: all the flash": f"{usb['flash'] / 1e6:.2f} MB",
        "USB: all the RAM": f"{usb['ram'] / 1e3:.0f} KB",
        "USB: share of one core in its busiest second, without waits for flash": (
            f"{usb['busiest_second']:.0%}"
        ),
    }
    return markdown(["keyboard", "measured"], rows.items())
