"""The C library on the emulated Cortex-M4F."""

from collections.abc import Callable
from functools import reduce
from operator import getitem, itemgetter
from typing import Any

from experiments.figures.tables import columns, load

_Figure = Callable[[Any], str]


def _count(*keys: str) -> _Figure:
    return lambda result: f"{reduce(getitem, keys, result):,}"


def _each(result: dict[str, Any], part: str, key: str) -> list[int]:
    return [result["streams"][name][part][key] for name in result["streams"]]


def _same(machine: str) -> _Figure:
    return lambda result: " of ".join(
        f"{sum(_each(result, machine, key)):,}" for key in ("same", "events")
    )


def _table(corner: str, names: tuple[str, str], rows: dict[str, _Figure]) -> str:
    return columns(corner, {f"`{name}`": load(f"firmware/{name}") for name in names}, rows)


def letter_models() -> str:
    def longest(result: dict[str, Any]) -> str:
        return f"{round(max(_each(result, 'work', 'most_instructions_in_a_push')), -3):,}"

    rows = {
        "flash: model": _count("model_bytes"),
        "flash: front end, with libm": _count("front_end", "flash"),
        "flash: a profile of 26 letters": _count(
            "front_end_with_26_enrolled_letters", "profile_flash"
        ),
        "RAM in all, with 4,096 spare for CMSIS-NN": _count("ram", "total"),
        "multiply-accumulates a run": _count("multiply_accumulates"),
        "instructions without the model: the longest push": longest,
        "events that are Python's to the bit": _same("cortex"),
    }
    return _table("a letter model alone", ("letters", "letters-tiny"), rows)


def fluent() -> str:
    def rounded(key: str) -> _Figure:
        return lambda result: f"{round(result['instructions'][key], -3):,}"

    macs = "multiply_accumulates"
    rows = {
        "flash: model": _count("flash", "model"),
        "flash: front end and decoder, with libm": _count("flash", "code"),
        "the same with a profile": _count("with_a_profile", "flash"),
        "flash: 2,000 words": _count("flash", "lexicon"),
        "RAM: state, stack and TFLite Micro's arena on x86-64": _count("ram", "total"),
        "with `--engine c`: all the flash": _count("generated", "flash"),
        "all the RAM": _count("generated", "ram"),
        "instructions in the longest push": lambda own: f"{round(own['generated']['push'], -3):,}",
        "RAM with a profile": _count("with_a_profile", "ram"),
        "multiply-accumulates: the longest push": _count(macs, "push"),
        "the longest flush": _count(macs, "flush"),
        "a wrist that has been still for 2.5 s": _count(macs, "still"),
        "instructions without the model: a second awake": rounded("second"),
        "the longest push": rounded("push"),
        "events that are those of `firmware=True` to the bit: on x86-64": _same("host"),
        "on the Cortex-M4F": _same("cortex"),
    }
    return _table("bytes and counts", ("stream", "stream-small"), rows)


def small() -> str:
    result = load("fluent/small")
    names = {"default": "Python's default", "firmware": "as firmware"}
    readers = {
        f"{size}, {names[way]}": result[size][way] for size in ("main", "small") for way in names
    }
    rows: dict[str, _Figure] = {
        "letters wrong": lambda own: f"{own['letter_error']:.1%}",
        "words wrong, of a list of 2,000": lambda own: f"{own['word_error']:.1%}",
        "false letters an hour": lambda own: f"{own['false_letters_an_hour']:.0f}",
    }
    return columns("held-out models", readers, rows)


def devices() -> str:
    usb, errors, cortex = (load(f"devices/{name}") for name in ("usb", "unseen", "cortex"))
    rows = {
        "words wrong, unseen writers' spliced sentences: watch; USB; Python's default": "; ".join(
            f"{errors[name]:.1%}" for name in ("wear", "usb", "default")
        ),
        "APK": f"{load('devices/wear')['apk'] / 1e6:.1f} MB",
        "RP2040: all the flash; all the RAM": f"{usb['flash']:,}; {usb['ram']:,} bytes",
        "its busiest second, of one core, without waits for flash": f"{usb['busiest_second']:.0%}",
        "Cortex-M4F, `--engine c`: instructions a multiply-accumulate; with `small`": "; ".join(
            f"{cortex[name]:.2f}" for name in ("stream", "stream-small")
        ),
    }
    return columns("", {"measured": rows}, {name: itemgetter(name) for name in rows})
