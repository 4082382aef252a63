"""A core's whole configuration as one C file, for hosts that have no engine to run models."""

from dataclasses import replace
from itertools import accumulate
from string import ascii_uppercase

from sclair_edge import SclairError
from sclair_edge.core import ffi
from sclair_edge.core.settings import Preset
from sclair_edge.host import Setup
from sclair_edge.models.model import Model, Opened, shipped
from sclair_edge.stream.network import StreamModel
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf.firmware import c_text
from sclair_tf.firmware._generated import Generated, generated
from sclair_tf.firmware.c_text import Code

_STEP = """{constants}
static bool run_stream(void *unused, const int8_t *input, int8_t *outputs) {{
    (void)unused;
{body}    return true;
}}
"""
_READ = """{constants}
static bool run_{role}(void *unused, const sclair_cut *cut, float *probabilities, float *embedding,
                       float *letter_logit) {{
    int8_t input[SCLAIR_CUT_STEPS * SCLAIR_FEATURES], outputs[{size}];
    (void)unused, (void)embedding, (void)letter_logit;
    sclair_cut_input(cut, {scaling}, input);
{body}    return true;
}}
"""


def keyboard_setup(preset: Preset, stream: StreamModel, words: str | None = None) -> Setup:
    """As `Recognizer` with `words`, `commands`, `complete` and `attentive`, for a text field.

    words: as for `open_lexicon`. Gestures spell nothing, but such hosts always open a lexicon.
    """
    labels = stream.info.labels
    spells = any(len(label) == 1 for label in labels)
    lexicon = open_lexicon(labels if spells else ascii_uppercase, words)
    setup = Setup(preset, None, stream, lexicon=lexicon, attentive=True, complete=True)
    if not preset.second_opinion:
        return setup
    letters = Model() if labels == tuple(ascii_uppercase) else None
    return replace(setup, letters=letters, digits=Model(shipped("digits.tflite")))


def standalone_source(setup: Setup) -> str:
    """Defines `const sclair_config sclair_standalone`, with the networks in its callbacks.

    It needs the headers of edge/c and edge/c/firmware. A host copies it, and sets `listener` and
    `decoder.lexicon`; the setup's lexicon only sizes the decoder.
    """
    fields = setup.fields(len(setup.labels))
    fields["composing"] = True
    fields["decoder"].pop("lexicon", None)
    parts = [f'{c_text.NOTICE}#include "sclair_cut_kernels.h"\n']
    if setup.stream:
        fields["stream"]["step"] = Code("run_stream")
        parts.append(_step(setup.stream))
    for role, model in setup.cut_models.items():
        fields[role]["read"] = Code(f"run_{role}")
        parts.append(_read(role, model))
    config = c_text.initialiser(ffi.typeof("sclair_config"), fields)
    return "\n".join([*parts, f"const sclair_config sclair_standalone = {config};\n"])


def _generated(model: Opened, role: str, order: list[str]) -> tuple[Generated, dict[str, str], int]:
    """With the outputs end to end: also where each of them is, and their size."""
    *starts, size = accumulate((model.outputs[name]["shape"][-1] for name in order), initial=0)
    places = {name: f"outputs + {start}" for name, start in zip(order, starts, strict=True)}
    try:
        return generated(model, role, places), places, size
    except ValueError as error:
        raise SclairError(f"{model.source}: {error}; use a model like the shipped one") from error


def _step(model: StreamModel) -> str:
    return _STEP.format(**_generated(model, "stream", ["letters", "rest"])[0]._asdict())


def _read(role: str, model: Model) -> str:
    def scaling(tensor: dict[str, tuple[float, int]]) -> str:
        return c_text.literal(tensor["quantization"])[1:-1]

    (constants, body, _), places, size = _generated(model, role, [*model.outputs])
    for name, own in model.outputs.items():
        values = f"{places[name]}, {own['shape'][-1]}, {scaling(own)}"
        body += f"    sclair_dequantise({values}, {name});\n"
    return _READ.format(
        constants=constants, role=role, size=size, scaling=scaling(model.input), body=body
    )
