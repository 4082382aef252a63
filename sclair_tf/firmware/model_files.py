"""sclair_model.h and sclair_model.c: the models, their labels, a profile and a lexicon."""

from dataclasses import astuple, dataclass
from typing import Any

from sclair_edge.models.model import Model
from sclair_edge.profiles.classifier import Personal
from sclair_edge.profiles.hand import Hand
from sclair_edge.stream.network import HEAD_VALUES, HEADS, PLACES, TAPS, StreamModel
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_edge.text.word_table import WordTable
from sclair_tf.firmware import c_text
from sclair_tf.firmware.network import Network

_IRREGULAR_METHODS = {"BATCH_MATMUL": "BatchMatMul", "CUMSUM": "CumSum", "PADV2": "PadV2"}
_MEASURED = "measured on the host's TFLite Micro"
# With two models, the second is the stream model.
_ARRAYS, _ARENAS = ("sclair_model", "sclair_stream_model"), ("ARENA", "STREAM_ARENA")

_PREAMBLE = """#include "sclair_model.h"

#ifdef __GNUC__
#define ALIGNED __attribute__((aligned(16)))
#else
#define ALIGNED _Alignas(16)
#endif
"""


def output_tensors(model: Model) -> dict[str, Any]:
    """The outputs in the order of `sclair_outputs`. The probabilities can stand in as embedding."""
    names = ["probabilities", "embedding", *["letter_logit"] * model.rejects]
    return {name: model.outputs.get(name, model.outputs["probabilities"]) for name in names}


def resolver_method(operator: str) -> str:
    """CONV_2D is registered by AddConv2D."""
    return "Add" + _IRREGULAR_METHODS.get(operator, operator.title().replace("_", ""))


@dataclass(frozen=True)
class Contents:
    """networks: a letter model, a stream model, or both in that order."""

    networks: tuple[Network, ...]
    axes: str
    personal: Personal | None
    hand: Hand | None
    lexicon: WordTable | None

    @property
    def operators(self) -> list[str]:
        return sorted({name for one in self.networks for name in one.graph.operators})

    @property
    def _stream(self) -> StreamModel | None:
        model = self.networks[-1].model
        return model if isinstance(model, StreamModel) else None

    @property
    def _labels(self) -> tuple[str, ...]:
        return (self.personal or self.networks[0].model.info).labels

    @property
    def _symbols(self) -> tuple[str, ...]:
        return self._labels + (DIGITS + COMMANDS if self._stream else ())

    @property
    def _sweeps(self) -> list[tuple[int, list[float]]]:
        info = self.networks[0].model.info
        return [
            (at, own) for at, name in enumerate(info.labels) for own in info.sweeps.get(name, [])
        ]

    def header(self) -> str:
        first, personal = self.networks[0].model, self.personal
        values: dict[str, Any] = {
            "AXES": self.axes,
            "FLUENT": self._stream is not None,
            "SPOTS": isinstance(first, Model),
            "MODEL_LABELS": len(first.info.labels),
            "LABELS": len(self._labels),
            "SYMBOLS": len(self._symbols),
            "WORDS": len(self.lexicon.words) if self.lexicon else 0,
            "ENROLLED": len(personal.columns) if personal else 0,
            **({"PROFILE_SAY": personal.say} if personal else {}),
            "HAND": self.hand is not None,
            "SWEEPS": len(self._sweeps),
            "GESTURES": bool(self._sweeps or (personal and personal.sweep_says.any())),
            "OPERATOR_COUNT": len(self.operators),
        }
        if personal and self._stream:
            values["MEANINGS"] = [
                len(self._labels) + len(DIGITS) + COMMANDS.index(name) if name in COMMANDS else at
                for at, name in enumerate(map(str.casefold, self._labels))
            ]
        adding = ", \\\n     ".join(f"(resolver).{resolver_method(op)}()" for op in self.operators)
        sections = [
            c_text.defines(values),
            f"/* {', '.join(self.operators)} */\n"
            f"#define SCLAIR_ADD_OPERATORS(resolver) \\\n    ({adding})\n",
            "/* value = (int8 - ZERO) * SCALE. OUTPUT is the position among the outputs. */\n"
            + c_text.defines(_tensors(self.networks[0])),
        ]
        if self._stream:
            about = "/* The stream model's sizes, and where each head begins in its outputs. */\n"
            sections.append(about + c_text.defines(_step(self._stream)))
        for network, array, arena in zip(self.networks, _ARRAYS, _ARENAS, strict=False):
            how = _MEASURED if network.measured else "estimated, not measured"
            sections.append(
                f"#define {array.upper()}_BYTES {len(network.model.content)}\n"
                f"/* {network.arena} bytes {how}, "
                f"and {network.headroom} for optimised kernels. */\n"
                f"#ifndef SCLAIR_{arena}_BYTES\n"
                f"#define SCLAIR_{arena}_BYTES {network.arena + network.headroom}\n#endif\n"
            )
        return c_text.header(
            "sclair_model.h", "\n".join([*sections, '#include "sclair_tables.h"\n'])
        )

    def source(self) -> str:
        parts = [c_text.NOTICE + _PREAMBLE, _strings("sclair_labels", self._symbols)]
        if self._sweeps:
            parts.append(_numbers("sclair_usual sclair_sweeps[]", self._sweeps))
        if own := self.personal:
            fields = own.columns, own.bias, own.reaches, own.weights, own.centres
            rows = list(zip(*fields, own.sweep_says, own.sweeps, strict=True))
            parts.append(_numbers("sclair_enrolled sclair_profile[]", rows))
        if self.hand:
            parts.append(_numbers("sclair_learnt sclair_hand", astuple(self.hand)))
        if table := self.lexicon:
            parts += [
                _strings("sclair_words", table.words),
                _strings("sclair_spellings", table.spellings),
                _numbers("uint32_t sclair_word_totals[]", table.totals),
            ]
        for network, array in zip(self.networks, _ARRAYS, strict=False):
            content = c_text.byte_rows(network.model.content)
            parts.append(f"ALIGNED const unsigned char {array}[] = {{\n{content}}};\n")
        return "\n".join(parts)


def _numbers(declared: str, values: Any) -> str:
    return c_text.wrapped(f"const {declared} = {c_text.literal(values)};") + "\n"


def _strings(name: str, texts: tuple[str, ...]) -> str:
    rows = "".join(f"    {c_text.literal(text)},\n" for text in texts)
    return f"const char *const {name}[] = {{\n{rows}}};\n"


def _tensors(network: Network) -> dict[str, Any]:
    model = network.model
    if isinstance(model, Model):
        outputs = output_tensors(model)
    else:
        outputs = {"probabilities": model.outputs["letters"], "embedding": model.outputs["rest"]}
    values = {
        "EMBEDDING_SIZE": outputs["embedding"]["shape"][-1],
        "REJECTS": "letter_logit" in outputs,
    }
    (given,) = model.inputs.values()
    for name, tensor in {"input": given, **outputs}.items():
        values[f"{name.upper()}_SCALE"], values[f"{name.upper()}_ZERO"] = tensor["quantization"]
        if name in outputs:
            values[f"{name.upper()}_OUTPUT"] = network.graph.position(tensor["index"])
    return values


def _step(model: StreamModel) -> dict[str, Any]:
    values = {
        "INPUT_SIZE": model.inputs["step"]["shape"][-1],
        "REST_SIZE": model.outputs["rest"]["shape"][-1],
        "WIDTH": model.width,
        "BLOCKS": len(model.dilations),
        "DILATIONS": model.dilations,
        "ROWS": TAPS * sum(model.dilations),
        "HEAD_VALUES": HEAD_VALUES,
        **{name.upper(): place.start for name, place in PLACES.items()},
    }
    for name in ("bounds", "forearm"):
        _, values[f"{name.upper()}_SCALE"], values[f"{name.upper()}_ZERO"] = HEADS[name]
    return {f"STEP_{name}": value for name, value in values.items()}
