"""Fitting how a stream model's peaks become letters and commands: `sclair_output_weights`."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, logit, softmax
from sklearn.linear_model import LogisticRegression

from experiments.decoder import material
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import Recording
from sclair_edge.core import array_of, ffi, lib
from sclair_edge.core.settings import BOARD, default_weights
from sclair_edge.host import Host, Setup
from sclair_tf._progress import progress_bar

# What we are willing to pay in an hour of the validation people's daily life.
FALSE_LETTERS = {1: 2.0, 2: 0.7}  # by the number of models that read a letter
FALSE_COMMANDS = 0.6
# The share of letters that may set off a command. A model of any hand finds commands as well at the
# lower one, and a false `digits` spoils all that follows.
FIRED = {"any hand": 0.0002, "capitals": 0.0005}
_NO_LETTER, _UNKNOWN = -1, -2
_FLOOR = 0.004  # PROBABILITY_FLOOR of the core
_UNSHOWN = {"powers": [1, 0], "presence": [0, 1, 0, 0], "shown": [2, 2, 1]}


class Tolerance(NamedTuple):
    """false_letters: scales `FALSE_LETTERS`.

    late: the share of letters that may wait for a later output, since the first is doubtful.
    """

    false_letters: float = 1
    late: float = 0.06


class Peak(NamedTuple):
    """logs: of the stream model's probabilities and the cut model's. logits: of their presences."""

    later: bool
    span: tuple[float, float]
    logs: np.ndarray
    logits: tuple[float, float]


@dataclass(frozen=True)
class _Weighted(Setup):
    own: str = ""

    @property
    def weights(self) -> str:
        return self.own


class _Listener(Host):
    """Keeps every peak, since its weights show none."""

    def __init__(self, setup: Setup, commands: bool) -> None:
        weights = json.loads(default_weights("stream"))
        weights |= {"outputs": [[_UNSHOWN] * 2] * 2, "commands": [0.05] * 3}
        super().__init__(_Weighted(**vars(setup), own=json.dumps(weights)), None, None)
        self.peaks, self.commands = list[Peak](), list[tuple[int, float]]()
        self.modes.commands = commands

    def _hear(self, _: object, event: Any) -> None:
        token = event.token
        if event.kind == lib.SCLAIR_EVENT_COMMAND:
            self.commands.append((token.command, token.confidence))
            self.modes.paused = self.modes.digits = False
        elif event.kind == lib.SCLAIR_EVENT_FAINT and token.cut_probabilities:
            stream, cut = (
                array_of(own, 26) for own in (token.stream_probabilities, token.cut_probabilities)
            )
            logs = np.log([stream + _FLOOR**2, cut + _FLOOR])
            logits = logit(token.stream_presence / 1.0001), token.cut_logit
            self.peaks.append(
                Peak(token.later, (token.start_us / 1e6, token.end_us / 1e6), logs, logits)
            )


def _heard(setup: Setup, takes: Iterable[Recording], commands: bool = False) -> list[_Listener]:
    listeners = []
    for take in progress_bar(takes, "finding peaks", unit="take", leave=False):
        listeners.append(host := _Listener(setup, commands))
        host.push(take.time, take.acc, take.gyro)
        host.flush()
    return listeners


def _powers(logs: np.ndarray, truth: np.ndarray, models: int) -> np.ndarray:
    """Those that make the true letters likeliest."""

    def surprise(powers: np.ndarray) -> float:
        return -log_softmax(powers @ logs[:, :models], axis=1)[np.arange(len(truth)), truth].mean()

    return np.append(minimize(surprise, np.full(models, 0.5)).x, [0] * (2 - models))


def _shown(peaks: Sequence[Any], thresholds: Sequence[float]) -> list[int]:
    """The labels that the core would show. peaks: start and end in µs, presence and label."""
    showing, token = ffi.new("sclair_showing *"), ffi.new("sclair_token *")
    needed, labels = ffi.new("float[]", thresholds), []
    lib.sclair_showing_begin(showing)
    for token.start_us, token.end_us, token.presence, label in peaks:
        if lib.sclair_showing_offer(showing, token, needed) == lib.SHOWING_SHOWN:
            labels.append(label)
    return labels


def _thresholds(
    written: list[tuple[list[int], list]], idle: list[list], rate: float, amids: Iterable[float]
) -> list[float]:
    """The fewest wrong letters, with no more false ones an hour of daily life than `rate`.

    amids: the thresholds to try amid writing.
    """
    allowed, best = rate * material.hours_of(material.daily_life()), []
    for amid, seconds in product(amids, (1.0, 2.0, 4.0)):
        for silence in np.arange(amid, 1, 0.01):
            own = [amid, silence, seconds]
            if sum(len(_shown(peaks, own)) for peaks in idle) <= allowed:
                errors = sum(edit_distance(truth, _shown(peaks, own)) for truth, peaks in written)
                best.append((errors, own))
                break
    return min(best)[1]


def _labels(peaks: list[Peak], truth: list[int], spans: np.ndarray) -> np.ndarray:
    """A letter is the label of its strongest peak. Its echoes are neither right nor wrong."""
    same = material.overlaps(np.array([peak.span for peak in peaks]), spans) > 0.4
    labels, found = np.where(same.any(axis=1), _UNKNOWN, _NO_LETTER), same.any(axis=0)
    strengths = np.where(same, np.array([[peak.logits[0]] for peak in peaks]), -np.inf)
    labels[strengths.argmax(axis=0)[found]] = np.array(truth)[found]
    return labels


def _output_weights(
    streams: list[list[Peak]], models: int, tolerance: Tolerance, any_hand: bool, revised: bool
) -> dict[str, Any]:
    """streams: of the sentences, the paths and daily life. revised: a later output follows."""
    sentences, paths = [one for _, one in material.sentences(any_hand)], material.paths(any_hand)
    truths = [[ord(one) - ord("A") for one in text if one != " "] for text, *_ in sentences + paths]
    peaks, idle = [peak for own in streams for peak in own], sum(map(len, streams[len(truths) :]))
    marked = zip(streams, truths, sentences, strict=False)
    truth = np.concatenate([_labels(own, text, one.spans) for own, text, one in marked if own])
    truth = np.pad(truth, (0, len(peaks) - idle - len(truth)), constant_values=_UNKNOWN)
    # Daily life gives few peaks an hour, but takes far more hours. It counts as much as writing.
    known = truth != _UNKNOWN
    shares = np.append(known, np.full(idle, known.sum() / idle))
    truth = np.append(truth, np.full(idle, _NO_LETTER))
    logs, logits = (
        np.array([peak.logs for peak in peaks]),
        np.array([peak.logits for peak in peaks]),
    )
    clear = (truth >= 0) & (logits[:, 0] > -1)
    powers = _powers(logs[clear], truth[clear], models)
    read = softmax(powers @ logs, axis=1)
    inputs = np.column_stack([logits * [1, models - 1], np.log(read.max(axis=1))])
    regression = LogisticRegression().fit(inputs, truth >= 0, sample_weight=shares)
    spans = np.rint(1e6 * np.array([peak.span for peak in peaks])).astype(int).T.tolist()
    presence = regression.predict_proba(inputs)[:, 1].tolist()
    rows = zip(*spans, presence, read.argmax(axis=1).tolist(), strict=True)
    grouped = [[next(rows) for _ in own] for own in streams]
    # No threshold that is tried shows the rest.
    grouped = [[row for row in own if row[2] >= 0.2] for own in grouped]
    written = list(zip(truths, grouped, strict=False))
    amids = np.arange(0.2, 0.61, 0.1)
    if revised:
        amids = np.quantile(np.array(presence)[truth >= 0], [tolerance.late])
    rate = tolerance.false_letters * FALSE_LETTERS[models]
    return {
        "powers": powers,
        "presence": [*regression.intercept_, *regression.coef_[0]],
        "shown": _thresholds(written, grouped[len(truths) :], rate, amids),
    }


def _exceeded_by(confidences: list[float], count: float) -> float:
    """A threshold in the middle between that many and the rest."""
    ranked = [1, *sorted(confidences, reverse=True), 0.05, 0.05]
    return float(np.mean(ranked[min(int(count), len(ranked) - 2) :][:2]))


def _command_thresholds(setup: Setup, any_hand: bool) -> list[float]:
    quick = replace(setup, letters=None)
    sentences = [one for _, one in material.sentences(any_hand)[::2]]
    writing, daily = (
        [command for host in _heard(quick, takes, commands=True) for command in host.commands]
        for takes in ([one.recording for one in sentences], material.daily_life())
    )
    fired = FIRED["any hand" if any_hand else "capitals"] * sum(len(one.spans) for one in sentences)
    amid = _exceeded_by([confidence for _, confidence in writing], fired)
    allowed = FALSE_COMMANDS * material.hours_of(material.daily_life())
    silence = max(_exceeded_by([confidence for _, confidence in daily], allowed), amid)
    wakings = [confidence for command, confidence in daily if command == lib.SCLAIR_COMMAND_PAUSE]
    return [amid, silence, max(_exceeded_by(wakings, 0), silence)]


def fitted(setup: Setup, tolerance: Tolerance) -> dict[str, Any]:
    """The "outputs" and "commands" of a stream model's weights."""
    assert setup.stream
    any_hand = material.reads_any_hand(setup.stream)
    takes = [one.recording for _, one in material.sentences(any_hand)]
    takes += [take for _, take in material.paths(any_hand)] + material.daily_life()
    # It is boards that read with one model. They have no gate, and so hear more of daily life.
    # The second opinion is on only because the listener needs it; one model's weights ignore it.
    board = replace(setup, preset=replace(BOARD, second_opinion=True))
    outputs: list[list[dict[str, Any]]] = [[] for _ in range(1 + setup.stream.revises)]
    for models, own in enumerate((board, setup), 1):
        heard = _heard(own, takes)
        for later, weights in enumerate(outputs):
            streams = [[peak for peak in host.peaks if peak.later == later] for host in heard]
            revised = not later and setup.stream.revises
            weights.append(_output_weights(streams, models, tolerance, any_hand, revised))
    return {"outputs": outputs, "commands": _command_thresholds(setup, any_hand)}
