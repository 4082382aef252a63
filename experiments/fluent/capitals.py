"""The stream models that read only capitals, with one output, as release 268d622 trained them.

The small one is shipped. The main one teaches it, and gives the default weights of users' models.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

from experiments.fluent.runs import after, everyone, fitted_material, trained
from sclair_tf.training.stream_recipe import SMALL, StreamRecipe

# Four stages, each going on from the last: letters alone, all symbols, weights that suit int8, and
# everyone's takes.
_UNBOUNDED = StreamRecipe(precision="mixed_bfloat16", skewed=0, largest_weight=None)
LETTERS_ALONE = replace(_UNBOUNDED, digits=0, commands=0, varied=0)
ALL_SYMBOLS = replace(_UNBOUNDED, seed=1, epochs=44, learning_rate=2e-3, traced=0.16, idle=0.21)
RECIPE = StreamRecipe(
    precision="mixed_bfloat16",
    seed=5,
    epochs=32,
    learning_rate=1.2e-3,
    weight_decay=0.03,
    traced=0.18,
    idle=0.21,
    digits=0.11,
    commands=0.06,
)
FURTHER = replace(RECIPE, epochs=9, learning_rate=5e-4, seed=2)
# The small model has three, the first from nothing, and each with a main model for its teacher.
SMALL_FIRST = replace(RECIPE, **SMALL, epochs=50, seed=3)
SMALL_RECIPE = replace(
    SMALL_FIRST, epochs=36, learning_rate=2.5e-3, weight_decay=0.01, idle=0.17, digits=0.09, seed=6
)
SMALL_FURTHER = replace(SMALL_RECIPE, epochs=9, learning_rate=1e-3, seed=4)


def _fitted() -> dict[str, Any]:
    return fitted_material(any_hand=False)


def letters_alone() -> Path:
    return trained("letters", LETTERS_ALONE, lambda: fitted_material(False, forearm=()))


def all_symbols() -> Path:
    return trained("symbols", ALL_SYMBOLS, lambda: after(letters_alone()) | _fitted())


def held_out() -> Path:
    """The run that figures come from. Its only digits are simulated ones."""
    return trained(
        "fit",
        RECIPE,
        lambda: after(all_symbols()) | _fitted(),
    )


def small_first() -> Path:
    return trained("small-first", SMALL_FIRST, lambda: after(all_symbols(), "teacher") | _fitted())


def small_held_out() -> Path:
    return trained(
        "small-fit",
        SMALL_RECIPE,
        lambda: after(small_first()) | after(held_out(), "teacher") | _fitted(),
    )


def for_shipping() -> Path:
    first = held_out()
    return trained(
        f"all-after-{first.name}", FURTHER, lambda: everyone(any_hand=False) | after(first)
    )


def small_for_shipping() -> Path:
    first = small_held_out()
    return trained(
        f"all-after-{first.name}",
        SMALL_FURTHER,
        lambda: everyone(any_hand=False) | after(first) | after(for_shipping(), "teacher"),
    )
