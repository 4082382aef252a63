"""sclair_model.h and sclair_model.c: the models, and the core's configuration for them."""

from dataclasses import dataclass, replace
from typing import Any

from sclair_edge.core import Native, ffi, lib
from sclair_edge.host import Setup
from sclair_edge.models.model import Model
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_tf.firmware import c_text
from sclair_tf.firmware.c_text import Code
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
_DECLARATIONS = """#ifdef __cplusplus
extern "C" {{
#endif
{arrays}
/* The model's and the profile's own, which are SCLAIR_LABELS; then digits and commands. */
extern const char *const sclair_labels[SCLAIR_SYMBOLS];

/* For sclair.c. With two models, the first configuration leaves the stream model out. */
extern const sclair_config sclair_bundle_configs[];
extern const sclair_profile *const sclair_bundle_profile;
void sclair_bundle_hear(void *state, const sclair_event *event);
bool sclair_bundle_step(void *state, const int8_t *input, int8_t *outputs);
bool sclair_bundle_read(void *state, const sclair_cut *cut, float *probabilities, float *embedding,
                        float *logit);
#ifdef __cplusplus
}}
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
    """networks: a letter model, a stream model, or both in that order. profile: its fields.

    generated: the one network as C, in place of its file.
    """

    networks: tuple[Network, ...]
    setup: Setup
    axes: str
    profile: dict[str, Any] | None
    generated: str = ""

    @property
    def operators(self) -> list[str]:
        return sorted({name for one in self.networks for name in one.graph.operators})

    @property
    def words(self) -> list[str]:
        """Of a user's list, in the order of the alphabet."""
        lexicon = self.setup.lexicon
        listed = lexicon.shares() if lexicon and not lexicon.pointer.ngram_count else {}
        return sorted(listed, key=lambda word: [*filter(str.isalpha, word)])

    @property
    def _interpreted(self) -> tuple[Network, ...]:
        return () if self.generated else self.networks

    @property
    def _labels(self) -> tuple[str, ...]:
        return tuple(self.profile["labels"] if self.profile else self.setup.labels)

    @property
    def _symbols(self) -> tuple[str, ...]:
        return self._labels + (DIGITS + COMMANDS if self.setup.stream else ())

    def _configs(self) -> list[dict[str, Any]]:
        setups = [replace(self.setup, stream=None), self.setup][-len(self.networks) :]
        return [{**setup.fields(len(self._labels)), "composing": True} for setup in setups]

    def _core_bytes(self) -> int:
        """This computer's pointers are no smaller than a board's, so that is enough there too."""
        fields = self._configs()[-1]
        if self.setup.stream:
            fields["stream"]["step"] = ffi.cast("void *", 1)  # so that it counts as present
        config = Native("sclair_config", fields)
        return int(lib.sclair_core_bytes(config.pointer))

    def parts(self) -> str:
        """In place of the core's own sclair_parts.h."""
        setup = self.setup
        parts = {"STREAM": setup.stream, "CUTS": setup.letters, "DECODER": setup.lexicon}
        used = {f"WITH_{name}": own is not None for name, own in parts.items()}
        later = setup.stream is not None and setup.stream.revises
        return c_text.NOTICE + c_text.defines(
            {**used, "WITH_LATER": later, "WITH_GATE": setup.gate is not None}
        )

    def header(self) -> str:
        setup = self.setup
        values: dict[str, Any] = {
            "AXES": self.axes,
            "FINDS_AXES": not self.profile and (setup.letters is None or setup.letters.rejects),
            "FLUENT": setup.stream is not None,
            "SPOTS": setup.letters is not None,
            "GENERATED": bool(self.generated),
            "DECODES": setup.lexicon is not None,
            "MODEL_LABELS": len(setup.labels),
            "LABELS": len(self._labels),
            "SYMBOLS": len(self._symbols),
            "WORDS": len(self.words),
            "ENROLLED": self.profile["enrolled_count"] if self.profile else 0,
            "BACKLOG": setup.preset.backlog + 1,
            "CORE_BYTES": self._core_bytes(),
            "OPERATOR_COUNT": len(self.operators),
        }
        if stream := setup.stream:
            tensors = {"INPUT": stream.inputs["step"], "REST": stream.outputs["rest"]}
            values |= {f"STEP_{name}_SIZE": own["shape"][-1] for name, own in tensors.items()}
        adding = ", \\\n     ".join(f"(resolver).{resolver_method(op)}()" for op in self.operators)
        sections = [
            '#include "sclair_core.h"\n',
            c_text.defines(values),
            f"/* {', '.join(self.operators)} */\n"
            f"#define SCLAIR_ADD_OPERATORS(resolver) \\\n    ({adding})\n",
            "/* value = (int8 - ZERO) * SCALE. OUTPUT is the position among the outputs. */\n"
            + c_text.defines(_tensors(self.networks[0])),
        ]
        arrays = ["extern const char *const sclair_words[SCLAIR_WORDS];"] * bool(values["WORDS"])
        for network, array, arena in zip(self._interpreted, _ARRAYS, _ARENAS, strict=False):
            how = _MEASURED if network.measured else "estimated, not measured"
            arrays.append(f"extern const unsigned char {array}[{array.upper()}_BYTES];")
            sections.append(
                f"#define {array.upper()}_BYTES {len(network.model.content)}\n"
                f"/* {network.arena} bytes {how}, "
                f"and {network.headroom} for optimised kernels. */\n"
                f"#ifndef SCLAIR_{arena}_BYTES\n"
                f"#define SCLAIR_{arena}_BYTES {network.arena + network.headroom}\n#endif\n"
            )
        sections.append(_DECLARATIONS.format(arrays="\n".join(arrays)))
        return c_text.header("sclair_model.h", "\n".join(sections))

    def source(self) -> str:
        parts = [c_text.NOTICE + _PREAMBLE, _strings("sclair_labels", self._symbols)]
        parts += [_strings("sclair_words", words) for words in [self.words] if words]
        configs = self._configs()
        if lexicon := self.setup.lexicon:
            parts.append(f"static {_bytes('lexicon', lexicon.content)}")
        for config in configs:
            config |= {"listener": Code("sclair_bundle_hear"), "labels": Code("sclair_labels")}
            if lexicon:
                config["decoder"]["lexicon"] = lexicon.file | {"bytes": Code("lexicon")}
            for model, field in ("stream", "step"), ("letters", "read"):
                config.get(model, {})[field] = Code(f"sclair_bundle_{field}")
        listed = c_text.initialiser(ffi.typeof("sclair_config[]"), configs)
        parts.append(f"const sclair_config sclair_bundle_configs[] = {listed};\n")
        own = self.profile | {"labels": Code("sclair_labels")} if self.profile else Code("NULL")
        profile = c_text.initialiser(ffi.typeof("sclair_profile *"), own)
        parts.append(f"const sclair_profile *const sclair_bundle_profile = {profile};\n")
        for network, array in zip(self._interpreted, _ARRAYS, strict=False):
            parts.append(f"ALIGNED {_bytes(array, network.model.content)}")
        return "\n".join(filter(None, [*parts, self.generated]))


def _bytes(name: str, content: bytes) -> str:
    return f"const unsigned char {name}[] = {{\n{c_text.byte_rows(content)}}};\n"


def _strings(name: str, texts: list[str] | tuple[str, ...]) -> str:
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
        "LETTER_LOGIT_SCALE": 1.0,
        "LETTER_LOGIT_ZERO": 0,
    }
    (given,) = model.inputs.values()
    for name, tensor in {"input": given, **outputs}.items():
        values[f"{name.upper()}_SCALE"], values[f"{name.upper()}_ZERO"] = tensor["quantization"]
        if name in outputs:
            values[f"{name.upper()}_OUTPUT"] = network.graph.position(tensor["index"])
    return values
