"""Writing a small int8 .tflite operator by operator, where the converter would waste space."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from tensorflow.lite.python import schema_py_generated as schema

from sclair_edge.models.description import ModelInfo
from sclair_tf.export.flatbuffer import with_description

Span = tuple[float, float]
_TYPES = {"int8": schema.TensorType.INT8, "int32": schema.TensorType.INT32}
_VERSIONS = {
    "ADD": 2,
    "CONCATENATION": 2,
    "FULLY_CONNECTED": 4,
    "SPLIT_V": 2,
}  # the first with int8
_NUDGE = 6e-7  # a few times float32's precision


def _filled(kind: Any, **fields: Any) -> Any:
    made = kind()
    vars(made).update(fields)
    return made


def _divisor(most: float) -> int:
    """From a dense layer's sums to its int8 outputs, such that every interpreter rounds alike.

    LiteRT rounds the quotient once. TFLite Micro and CMSIS-NN round twice, which moves each
    threshold toward zero by `moved` sums. An even divisor puts the thresholds on whole sums, so a
    move of less than one changes nothing; and `_NUDGE` sends the ties away from zero everywhere.
    """
    for divisor in range(int(most) // 2 * 2, 2, -2):
        moved = divisor / 2 ** (divisor - 1).bit_length()
        if moved + 255 * divisor * 1.5 * _NUDGE < 1:
            return divisor
    return 2


class _Shared:
    """A table that is stored once, however many others point to it."""

    def __init__(self, table: Any) -> None:
        self.Pack = cache(table.Pack)


class Int8Graph:
    """A tensor is known by its number, and is one row of values. A span is its range."""

    def __init__(self) -> None:
        self._tensors: list[dict[str, Any]] = []
        self._operators: list[Any] = []
        self._codes: list[str] = []
        self._buffers = [schema.BufferT()]

    def tensor(self, size: int, span: Span) -> int:
        scale = (span[1] - span[0]) / 255
        return self._add((1, size), "int8", scale, round(-128 - span[0] / scale))

    def dense(
        self, x: int, kernel: np.ndarray, bias: np.ndarray, span: Span, centre: float = 0.0
    ) -> int:
        """Of x less `centre`. Whatever lies outside the span is clipped, as by a ReLU6."""
        gain = (span[1] - span[0]) / 255 / self._tensors[x]["scale"]
        scale = gain / _divisor(127 * gain / max(float(np.abs(kernel).max()), 1e-3)) * (1 + _NUDGE)
        steps = np.rint(kernel.reshape(-1, len(bias)).T / scale)
        product = scale * self._tensors[x]["scale"]
        offsets = np.rint((bias - centre * scale * steps.sum(axis=1)) / product)
        constants = [
            self._constant(steps, "int8", scale),
            self._constant(offsets, "int32", product),
        ]
        options, out = schema.FullyConnectedOptionsT(), self.tensor(len(bias), span)
        return self._operator("FULLY_CONNECTED", options, [x, *constants], [out])[0]

    def add(self, x: int, change: int) -> int:
        """Clipped to the span of x."""
        out = self._like(x, self._size(x))
        return self._operator("ADD", schema.AddOptionsT(), [x, change], [out])[0]

    def split(self, x: int, sizes: Sequence[int]) -> list[int]:
        options = _filled(schema.SplitVOptionsT, numSplits=len(sizes))
        constants = [self._constant(np.array(values), "int32", None) for values in (sizes, [1])]
        parts = [self._like(x, size) for size in sizes]
        return self._operator("SPLIT_V", options, [x, *constants], parts)

    def joined(self, *parts: int) -> int:
        """They must share a span. TFLite Micro takes at most ten."""
        options = _filled(schema.ConcatenationOptionsT, axis=1)
        out = self._like(parts[0], sum(map(self._size, parts)))
        return self._operator("CONCATENATION", options, list(parts), [out])[0]

    def file(self, inputs: Mapping[str, int], outputs: Mapping[str, int], info: ModelInfo) -> bytes:
        names = {at: name for name, at in {**inputs, **outputs}.items()}
        quantised = cache(
            lambda scale, zero: _Shared(
                _filled(schema.QuantizationParametersT, scale=[scale], zeroPoint=[zero])
            )
        )

        @cache
        def table(scale: float | None, zero: int, **fields: Any) -> _Shared:
            quantisation = scale and quantised(scale, zero)
            return _Shared(_filled(schema.TensorT, quantization=quantisation, **fields))

        graph = _filled(
            schema.SubGraphT,
            tensors=[table(**own, name=names.get(at)) for at, own in enumerate(self._tensors)],
            inputs=list(inputs.values()),
            outputs=list(outputs.values()),
            operators=self._operators,
        )
        given, taken = (
            [_filled(schema.TensorMapT, name=name, tensorIndex=at) for name, at in side.items()]
            for side in (inputs, outputs)
        )
        signature = _filled(
            schema.SignatureDefT, inputs=given, outputs=taken, signatureKey="serving_default"
        )
        codes = [
            _filled(
                schema.OperatorCodeT,
                builtinCode=getattr(schema.BuiltinOperator, name),
                deprecatedBuiltinCode=getattr(schema.BuiltinOperator, name),
                version=_VERSIONS[name],
            )
            for name in self._codes
        ]
        model = _filled(
            schema.ModelT,
            version=3,
            operatorCodes=codes,
            subgraphs=[graph],
            buffers=list(self._buffers),
            signatureDefs=[signature],
        )
        return with_description(model, info)

    def _add(
        self, shape: Sequence[int], kind: str, scale: float | None, zero: int, buffer: int = 0
    ) -> int:
        own = {"shape": tuple(shape), "type": _TYPES[kind], "buffer": buffer}
        self._tensors.append({**own, "scale": scale, "zero": zero})
        return len(self._tensors) - 1

    def _size(self, x: int) -> int:
        return int(self._tensors[x]["shape"][1])

    def _like(self, x: int, size: int) -> int:
        return self._add((1, size), "int8", self._tensors[x]["scale"], self._tensors[x]["zero"])

    def _constant(self, values: np.ndarray, kind: str, scale: float | None) -> int:
        data = values.astype(kind).ravel().view(np.uint8)
        self._buffers.append(_filled(schema.BufferT, data=data))
        return self._add(values.shape, kind, scale, 0, len(self._buffers) - 1)

    def _operator(
        self, name: str, options: Any, inputs: list[int], outputs: list[int]
    ) -> list[int]:
        if name not in self._codes:
            self._codes.append(name)
        kind = getattr(schema.BuiltinOptions, type(options).__name__.removesuffix("T"))
        operator = _filled(schema.OperatorT, opcodeIndex=self._codes.index(name))
        operator.inputs, operator.outputs = inputs, outputs
        operator.builtinOptionsType, operator.builtinOptions = kind, options
        self._operators.append(operator)
        return outputs
