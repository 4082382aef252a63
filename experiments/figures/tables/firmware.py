"""The C library on the emulated Cortex-M4F."""

from collections.abc import Callable
from functools import reduce
from operator import getitem
from typing import Any

from experiments.figures.tables import columns, load

_Figure = Callable[[Any], str]
_ENROLLED = "front_end_with_26_enrolled_letters"


def _table(corner: str, rows: dict[str, _Figure]) -> str:
    models = {f"`{name}.tflite`": load(f"firmware/{name}") for name in ("letters", "letters-tiny")}
    return columns(corner, models, rows)


def _count(*keys: str) -> _Figure:
    return lambda result: f"{reduce(getitem, keys, result):,}"


def memory() -> str:
    rows = {
        "flash: front end, with libm (limit 16,000)": _count("front_end", "flash"),
        "flash: the same, able to apply a profile": _count(_ENROLLED, "flash"),
        "flash: a profile of 26 letters": _count(_ENROLLED, "profile_flash"),
        "flash: model": _count("model_bytes"),
        "RAM: `sclair_state`": _count("ram", "state"),
        "RAM: deepest stack seen": _count("ram", "stack"),
        "RAM: front end in all (limit 16,000)": _count("ram", "front_end"),
        "RAM: arena": _count("ram", "arena"),
        "RAM: all, with 4,096 spare (limits 48,000 and 32,000)": _count("ram", "total"),
    }
    return _table("bytes", rows)


def _each(result: dict[str, Any], part: str, key: str, *streams: str) -> list[int]:
    return [result["streams"][name][part][key] for name in streams or result["streams"]]


def work() -> str:
    def most(key: str, *streams: str, digits: int = -3) -> _Figure:
        return lambda result: f"{round(max(_each(result, 'work', key, *streams)), digits):,}"

    def runs_per(key: str, stream: str) -> _Figure:
        def ratio(done: dict[str, int]) -> str:
            return f"{done['model_runs'] / done[key]:.1f}"

        return lambda result: ratio(result["streams"][stream]["work"])

    writing, daily = "wrist-streams", "daily-motion"
    rows = {
        "instructions per sample": most("instructions_per_sample", writing, digits=0),
        "instructions per letter, beyond those": most("instructions_per_letter", writing),
        "model runs per letter": runs_per("letters", writing),
        "multiply-accumulates per run": _count("multiply_accumulates"),
        "instructions per second of daily motion": most("instructions_per_second", daily),
        "model runs per second of daily motion": runs_per("seconds", daily),
        "instructions in the longest push of any stream": most("most_instructions_in_a_push"),
    }
    return _table("work", rows)


def agreement() -> str:
    def sums(keys: str, *streams: str) -> _Figure:
        return lambda result: " of ".join(
            f"{sum(_each(result, 'cortex', key, *streams)):,}" for key in keys.split()
        )

    same = "same_letter segments"
    rows = {
        "same letter: simulated segments": sums(same, "simulated"),
        "same letter: damaged": sums(same, "damaged"),
        "same letter: wrist-streams and daily motion": sums(same, "wrist-streams", "daily-motion"),
        "model inputs cut at the same samples": sums("stretches_cut_alike stretches"),
        "of those, identical": sums("stretches_identical"),
        "largest difference, in int8 steps": lambda result: str(
            max(_each(result, "cortex", "most_int8_steps_off"))
        ),
    }
    return _table("on the emulated Cortex-M4F", rows)


def fluent() -> str:
    def same(keys: str, against: str, *streams: str) -> _Figure:
        return lambda result: " of ".join(
            f"{sum(_each(result, against, key, *streams)):,}" for key in keys.split()
        )

    def rounded(key: str) -> _Figure:
        return lambda result: f"{round(result['instructions'][key], -3):,}"

    letters, macs = "same_letter segments", "multiply_accumulates"
    rows = {
        "flash: model": _count("flash", "model"),
        "flash: front end and decoder, with libm (limit 20,000)": _count("flash", "code"),
        "flash: 2,000 words": _count("flash", "lexicon"),
        "RAM: state; stack; arena": lambda result: "; ".join(
            _count("ram", part)(result) for part in ("state", "stack", "arena")
        ),
        "RAM in all (limits 32,000 and 16,000)": _count("ram", "total"),
        "with a profile: flash of front end and decoder": _count("with_a_profile", "flash"),
        "with a profile: RAM in all": _count("with_a_profile", "ram"),
        "multiply-accumulates: a step": _count(macs, "step"),
        "the longest push (limits 400,000 and 120,000)": _count(macs, "push"),
        "the longest flush": _count(macs, "flush"),
        "a still wrist, once 2 s have passed": _count(macs, "still"),
        "instructions without the model: a second awake": rounded("second"),
        "the longest push": rounded("push"),
        "same letter as `firmware=True`: on x86-64": same(letters, "host"),
        "on the Cortex-M4F, one stream of each kind": same(letters, "cortex"),
        "same word as `BoundedDecoder`: on x86-64": same("same_words words", "host"),
        "same letter as Python's default: writing": same(
            letters, "default", "simulated", "spliced", "wrist-streams"
        ),
    }
    models = {f"`{name}.tflite`": load(f"firmware/{name}") for name in ("stream", "stream-small")}
    return columns("bytes and counts", models, rows)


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
