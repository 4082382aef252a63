"""Python as a host of the core: LiteRT runs the networks, and events become `Letter`s."""

from __future__ import annotations

import json
from collections import deque
from dataclasses import dataclass, replace
from functools import partial
from string import ascii_uppercase
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sclair_edge.core import Callbacks, Native, array_of, ffi, floats, lib
from sclair_edge.core.settings import (
    GATE_FILE,
    JUDGE_FILE,
    LEAST_BELIEF,
    SPACE_SECONDS,
    Preset,
    attentive_weights,
    default_weights,
    perceptron_weights,
    weight_fields,
)
from sclair_edge.errors import SclairError
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import axes_name, parse_axes
from sclair_edge.motion.mounting import Mounting
from sclair_edge.result import Command, Letter, Revision, Word
from sclair_edge.stream.network import StreamModel
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_edge.text.lexicon import Lexicon
from sclair_edge.text.tokens import WordCollector, decoder_fields
from sclair_edge.text.vocabulary import Vocabulary, pointer_of

_MOST_GESTURES = 1000


@dataclass(frozen=True)
class Setup:
    """The models and settings of one core. finder: the spotter's model, if `letters` cannot spot.

    letters: the letter model. With a stream model, the preset or a profile may leave it unused.
    """

    preset: Preset
    letters: Model | None
    stream: StreamModel | None = None
    digits: Model | None = None
    finder: Model | None = None
    threshold: float = LEAST_BELIEF
    lexicon: Lexicon | None = None
    attentive: bool = False
    vocabulary: Vocabulary | None = None
    complete: bool = False

    @property
    def labels(self) -> tuple[str, ...]:
        return next(filter(None, (self.letters, self.stream))).info.labels

    @property
    def weights(self) -> str:
        own = self.stream and self.stream.info.decoder
        usual = json.dumps(own) if own else default_weights("stream" if self.stream else "cut")
        return attentive_weights(usual) if self.attentive else usual

    @property
    def gate(self) -> np.ndarray | None:
        """The gate's weights, if it applies: it is trained on A to Z, and needs frames replayed."""
        listens = self.stream and self.preset.catches_up and not self.attentive
        known = self.labels == tuple(ascii_uppercase)
        return perceptron_weights(GATE_FILE) if listens and known else None

    def fields(self, most_labels: int) -> dict[str, Any]:
        """The fields of a `sclair_config`, without its callbacks."""
        preset, stream = self.preset, self.stream
        fields = {name: getattr(preset, name) for name in ("directions", "backlog", "late_us")}
        fields |= {"labels": self.labels, "label_count": len(self.labels)}
        fields |= {"most_labels": most_labels, "weights": weight_fields(self.weights)}
        fields["decoder"] = {"pause_us": round(1e6 * SPACE_SECONDS)}
        if self.lexicon:
            fields["decoder"] = decoder_fields(preset, self.lexicon, SPACE_SECONDS, self.complete)
        if stream:
            fields |= {"stream": stream.fields(), "history": preset.catches_up * stream.memory}
        if self.gate is not None:
            fields["gate"] = self.gate
        if self.letters:
            fields |= {"judge": perceptron_weights(JUDGE_FILE), "least_belief": self.threshold}
        if self.cut_models:
            fields["kept_samples"] = preset.kept_samples
        for role, model in self.cut_models.items():
            sweeps = [
                {"label": at, "sweep": sweep}
                for at, label in enumerate(model.info.labels)
                for sweep in model.info.sweeps.get(label, ())
            ]
            fields[role] = {"embedding_size": model.embedding_size, "sweep_count": len(sweeps)}
            fields[role] |= {"sweeps": sweeps} if sweeps else {}
        return fields

    @property
    def cut_models(self) -> dict[str, Model]:
        models = {"letters": self.letters, "digits": self.digits, "finder": self.finder}
        return {role: model for role, model in models.items() if model}


class Host:
    """Runs one core. axes: None to estimate them. profile: the fields of a `sclair_profile`."""

    def __init__(self, setup: Setup, axes: str | None, profile: dict[str, Any] | None) -> None:
        self._setup, self._axes = setup, axes
        self._callbacks, self._words = Callbacks(), WordCollector()
        self._given: list[Letter] = []
        self._faint = [deque[Letter](maxlen=lib.SCLAIR_MOST_FAINT) for _ in ("first", "later")]
        self._unrevised: dict[int, Letter] = {}
        self._first = ffi.new("double *", np.nan)
        try:
            self._weights = setup.weights
            fields = setup.fields(len(setup.labels) + _MOST_GESTURES)
            self._config = Native("sclair_config", self._with_callbacks(fields))
        except (LookupError, TypeError, AttributeError, OverflowError) as error:
            model = next(filter(None, (setup.stream, setup.letters)))
            raise SclairError(f"{model.source}: its weights are damaged; copy it again") from error
        self._read_letter = self._config.pointer[0].letters.read
        size = lib.sclair_core_bytes(self._config.pointer)
        self._memory = ffi.new("int64_t[]", size // 8)
        self._core = lib.sclair_core_open(self._config.pointer, ffi.NULL, self._memory, size)
        # The flags lie in the core's memory, which they keep alive for whoever holds on to them.
        self.modes = ffi.gc(lib.sclair_core_modes(self._core), partial(_keep, self._memory))
        if axes is not None:
            lib.sclair_core_set_axes(self._core, axes_name(parse_axes(axes)).encode())
        if decoder := lib.sclair_core_decoder(self._core):
            lib.sclair_decoder_use_vocabulary(decoder, pointer_of(setup.vocabulary))
        self.use(profile)

    def use(self, profile: dict[str, Any] | None) -> None:
        setup, native = self._setup, profile and Native("sclair_profile", profile)
        asked = profile or setup.preset.second_opinion or not setup.stream
        self._config.pointer[0].letters.read = self._read_letter if asked else ffi.NULL
        if not lib.sclair_core_use_profile(self._core, native.pointer if native else ffi.NULL):
            raise SclairError(f"the profile has over {_MOST_GESTURES} gestures; enrol fewer")
        self._profile, self._labels = native, profile["labels"] if profile else setup.labels

    @property
    def mounting(self) -> Mounting:
        name = ffi.new("char[9]")
        how = "found" if lib.sclair_core_axes(self._core, name) else "unsure"
        return Mounting(self._axes or ffi.string(name).decode(), "given" if self._axes else how)

    def push(self, time: ArrayLike, acc: ArrayLike, gyro: ArrayLike) -> list[Letter]:
        acc, gyro = np.asarray(acc, float), np.asarray(gyro, float)
        if isinstance(time, float) and acc.shape == (3,) == gyro.shape:  # lists take half as long
            lib.sclair_push_rows(self._core, self._first, [time], acc.tolist(), gyro.tolist(), 1)
            return self._taken()
        times = np.asarray(time, float)
        shapes = ((3,), (1, 3)) if times.size == 1 else ((times.size, 3),)
        if times.size and (times.ndim > 1 or acc.shape not in shapes or gyro.shape not in shapes):
            raise SclairError("push: the shapes differ; pass time (n,), acc (n, 3) and gyro (n, 3)")
        rows = (ffi.from_buffer("double[]", own.ravel()) for own in (times, acc, gyro))
        lib.sclair_push_rows(self._core, self._first, *rows, times.size)
        return self._taken()

    def flush(self) -> list[Letter]:
        lib.sclair_core_flush(self._core)
        return self._taken()

    def read_cut(self, signal: np.ndarray, only_vote: bool = False) -> list[Letter]:
        samples = floats(np.ascontiguousarray(signal, np.float32), "[6]")
        lib.sclair_core_read_cut(self._core, samples, len(signal), only_vote)
        return self._taken()

    def words(self) -> list[Word]:
        self._words.unrevised = list(self._unrevised.values())
        lib.sclair_decoder_compose(lib.sclair_core_decoder(self._core), True)
        self._callbacks.check()
        return self._words.taken()

    def _taken(self) -> list[Letter]:
        self._callbacks.check()
        given, self._given = self._given, []
        return given

    def _with_callbacks(self, fields: dict[str, Any]) -> dict[str, Any]:
        callback = self._callbacks.of
        if stream := self._setup.stream:
            fields["stream"]["step"] = callback("sclair_stream_network", "step", stream.step_in_c)
        for role, model in self._setup.cut_models.items():
            fields[role]["read"] = callback("sclair_cut_network", "read", partial(_read, model))
        return fields | {"listener": callback("sclair_config", "listener", self._hear)}

    def _hear(self, _: object, event: Any) -> None:
        token = event.token
        if event.word:
            self._words.hear(event)
        elif event.kind == lib.SCLAIR_EVENT_FAINT:
            self._faint[token.later].append(self._letter(token, shown=False))
        elif token:
            letter = self._letter(token)
            if token.provisional:
                self._unrevised[token.number] = letter
            elif self._setup.lexicon and len(letter.letter) == 1 and not token.alphabet:
                self._words.letters.append(letter)
            self._given.append(letter)

    def _letter(self, token: Any, shown: bool = True) -> Letter:
        first, delay_us = self._unrevised.pop(token.replaces, None), token.shown_us - token.end_us
        if first and not token.later:  # it stands as it is, or is withdrawn
            text = first.letter if token.label >= 0 else ""
            first_now = replace(first, letter=text, provisional=False, faint=())
            return Revision(**vars(first_now), replaces=first)
        labels = (self._labels, DIGITS, COMMANDS)[token.alphabet]
        model = self._setup.digits if token.alphabet else self._setup.letters
        turning = token.turning[0] / 1000, token.turning[1] / 1000
        letter = Letter.of(
            labels,
            array_of(token.probabilities, token.label_count),
            array_of(token.embedding, model.embedding_size if model else 0),
            token.start_us / 1e6,
            token.end_us / 1e6,
            token.presence,
            turning if token.has_turning else None,
        )
        if token.command >= 0:
            return Command(**vars(replace(letter, letter=COMMANDS[token.command])))
        if first and first.letter == letter.letter:  # it has been on show since its first reading
            delay_us = round(1e6 * (first.end - letter.end)) + first._until_shown_us
        impersonal = array_of(token.impersonal, len(self._setup.labels) + 1)
        faint = self._faint[token.later]
        held = reversed(range(len(faint)))
        letter = replace(
            letter,
            faint=tuple(faint[-1 - at] for at in held if token.faint >> at & 1),
            impersonal=impersonal if token.impersonal else None,
            provisional=token.provisional and shown,
            _since_rest_us=token.start_us - token.rested_us,
            _until_shown_us=delay_us,
            _weights=self._weights,
        )
        if not token.later:
            return letter
        return Revision(**vars(letter), replaces=first, _belated=token.belated)


def _keep(*_: object) -> None:
    pass


def _read(
    model: Model, _: object, cut: Any, probabilities: Any, embedding: Any, logit: Any
) -> bool:
    if model.info.features == "arm":  # the core's own, which need no copy of the samples
        features = np.empty((1, lib.SCLAIR_CUT_STEPS, lib.SCLAIR_FEATURES), np.float32)
        lib.sclair_cut_features(cut, floats(features, "[12]"))
        outputs = model.predict(features)
    else:
        samples = np.empty((lib.sclair_cut_samples(cut, ffi.NULL), 6), np.float32)
        lib.sclair_cut_samples(cut, floats(samples, "[6]"))
        outputs = model.read([samples])
    read = outputs["probabilities"]
    ffi.memmove(probabilities, read, 4 * min(read.size, len(model.info.labels)))
    ffi.memmove(embedding, outputs.get("embedding", read), 4 * model.embedding_size)
    if model.rejects:
        logit[0] = outputs["letter_logit"].item()
    return True
