"""From motion to letters and words, for a whole recording or as samples arrive.

This is the whole pipeline. The middle column is the C core, in edge/c, which every host shares.

    file or feed -> | clock       to steady samples at 62 Hz            |
                    | frames      causal features, 7.75 a second        |
                    | network     in each direction of the forearm      | <-> LiteRT: stream model
                    | peaks       to candidates                         |
                    | scoring     second opinion, profile, presence     | <-> LiteRT: letter model
                    | events      shown, faint, revised; commands       | -> Letter, Command
                    | decoder     beam search over the lexicon          | -> Word

This module chooses the models and the preset, and `Host` runs one core with them. `WordDecoder`
runs the core's decoder on stored letters, and `Editor` turns the results into text.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from sclair_edge.core.settings import BOARD, LAPTOP, LEAST_BELIEF
from sclair_edge.errors import SclairError
from sclair_edge.host import Host, Setup
from sclair_edge.models.model import Model, is_stream_model, shipped
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.motion.mounting import Mounting
from sclair_edge.motion.recording import Recording
from sclair_edge.profiles.classifier import profile_fields
from sclair_edge.profiles.profile import Profile, as_profile, model_for
from sclair_edge.readers import read
from sclair_edge.result import Command, Letter, Result, Revision, Word
from sclair_edge.spotting.single import letter_signal
from sclair_edge.spotting.views import finder_for
from sclair_edge.stream.network import StreamModel
from sclair_edge.stream.symbols import DIGITS
from sclair_edge.text.editor import edited
from sclair_edge.text.lexicon import open_lexicon
from sclair_edge.text.vocabulary import OwnWords, as_vocabulary

_BLOCK = 20_000  # samples between two reports of progress


class Recognizer:
    """Reads air-written letters.

    model: a .tflite from `sclair export`. By default the shipped stream model finds the letters,
    and the shipped letter model that the profile was made for rescores them. A stream model given
    here replaces the shipped one, and works alone if its labels differ. A letter model given
    without `stream` works alone, and needs a rest between letters.
    axes: the device axes that are our x, y and z, such as "-y,x,z"; found from the motion if None.
    profile: from `enroll`, or its file. It brings its own `axes`, unless they are given.
    stream: a stream model to work with the letter model in `model`.
    digits: read 0 to 9 in place of letters. With `commands`, this sets only the initial mode.
    commands: also return each `Command`, and let "digits" and "pause" change what is read.
    firmware: use a board's settings: a narrow beam, two forearm directions at a time, and no
    rescoring (so no embeddings) unless there is a profile.
    threshold: the probability, 0 to 1, that a profile's gesture or a letter model's label needs.
    words: also decode the pushed stream, for `words()`: True for English, or a lexicon's file.
    vocabulary: a `Vocabulary` or its file, whose words add to the lexicon's. It implies `words`.
    The attribute `warnings` counts the entries of either file that cannot be spelt.
    complete: with `words` and `commands`, the enter swipe in mid-word accepts the first completion,
    and `push` does not return that swipe.
    revisions: if the stream model has a later output, `push` also returns each `Revision`.
    attentive: the wearer is about to write, as in an open text field. The thresholds then do not
    rise after a silence, so fewer first letters and lone commands are missed, but everyday
    movement gives more false ones.

    >>> Recognizer().recognize("export.zip").text
    'HELLO'

    One thread at a time.
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        *,
        axes: str | None = None,
        profile: Profile | str | os.PathLike[str] | None = None,
        stream: str | os.PathLike[str] | None = None,
        digits: bool = False,
        commands: bool = False,
        firmware: bool = False,
        threshold: float = LEAST_BELIEF,
        words: bool | str | os.PathLike[str] = False,
        revisions: bool = False,
        attentive: bool = False,
        vocabulary: OwnWords = None,
        complete: bool = False,
    ) -> None:
        if not 0 <= threshold <= 1:
            raise SclairError(f"--threshold={threshold:g} is no chance; give 0 to 1, as in 0.7")
        if stream is None and is_stream_model(model):
            model, stream = None, model
        profile = None if profile is None else as_profile(profile)
        cut = model_for(profile, model)
        finder = finder_for(cut)
        if axes is None and profile is not None:
            axes = profile.axes
        elif axes is None and (len(cut.info.writers) == 1 or not finder.rejects):
            axes = cut.info.axes  # one person's model, or one that cannot find the mounting
        self._axes, self._commands, self._digits = axes, commands, digits
        self._model, self._finder, self._revisions = cut, finder, revisions
        other = None if finder is cut else finder
        setup = Setup(BOARD if firmware else LAPTOP, cut, finder=other, threshold=threshold)
        self._single = setup  # reads one cut at a time
        if model is None or stream is not None:
            numerals = Model(shipped("digits.tflite")) if digits or commands else None
            setup = replace(setup, stream=StreamModel(stream), attentive=attentive)
            setup = replace(setup, digits=None if firmware else numerals)
            self._single = Setup(setup.preset, numerals) if digits else self._single
        elif digits and cut.info.labels != DIGITS:
            raise SclairError(f"{cut.source}: knows no digits; leave out --model or --digits")
        if setup.stream and setup.stream.info.labels != cut.info.labels:
            if model is not None:
                raise self._mismatch(setup.stream)
            setup = replace(setup, letters=None, finder=None)  # it reads with no second opinion
            self._single = self._single if digits else setup
        self._setup = setup
        self._profile = self._fitted(profile)
        labels = self._profile["labels"] if self._profile else setup.labels
        self._decoding: dict[str, Any] = {}
        self.warnings: tuple[str, ...] = ()
        if words or vocabulary is not None:
            lexicon = open_lexicon(labels, None if isinstance(words, bool) else words)
            own = as_vocabulary(vocabulary, lexicon)
            self._decoding = {"lexicon": lexicon, "vocabulary": own, "complete": complete}
            self.warnings = lexicon.warnings + (own.warnings if own else ())
        self.reset()

    @property
    def labels(self) -> tuple[str, ...]:
        """The labels of `Letter.probabilities`: the model's, then the profile's gestures.

        With `digits`, they are 0 to 9. They stay the same when a command changes the mode.
        """
        profile = self._profile_of(self._single)
        return tuple(profile["labels"] if profile else self._single.labels)

    @property
    def modes(self) -> Any:
        """The pushed stream's flags `digits` and `paused`. With `commands`, you may set them."""
        return self._pushed.modes

    @property
    def mounting(self) -> Mounting:
        """How the device is worn, as far as the pushed stream has shown it."""
        return self._mounting(self._pushed, self._setup)

    def recognize(
        self,
        source: Recording | str | os.PathLike[str],
        *,
        single: bool = False,
        progress: Callable[[float], object] | None = None,
        **reader_options: Any,
    ) -> Result:
        """Find the letters in a recording, or with `single` read all of it as one letter.

        source: a `Recording`, or a file for `read`, which gets the `reader_options`.
        progress: is called after each block of samples, with that block's length in seconds.

        The result's `text` is not corrected; for words, give its `written` to an `Editor`.
        A pushed stream is untouched.
        """
        recording = source if isinstance(source, Recording) else read(source, **reader_options)
        recording = recording.as_named_by(self._axes)
        if single:
            return self.spell([recording])
        host, letters = self._new_stream(self._setup), []
        for start in range(0, len(recording), _BLOCK):
            rows = slice(start, start + _BLOCK)
            time = recording.time[rows]
            letters += host.push(time, recording.acc[rows], recording.gyro[rows])
            if progress:
                progress(time[-1] - recording.time[max(start - 1, 0)])
        letters += host.flush()
        mounting = self._mounting(host, self._setup)
        result = Result.of(letters, mounting, recording.warnings, self._commands)
        return edited(result) if self._commands or self._digits else result

    def spell(self, recordings: Sequence[Recording]) -> Result:
        """Read each recording as one letter. The mounting is estimated from all of them."""
        if self._single.stream:
            raise self._mismatch(self._single.stream)
        signals = [letter_signal(one.as_named_by(self._axes)) for one in recordings]
        host = self._new_host(self._single)
        for signal in signals if len(signals) > 1 else ():
            host.read_cut(signal, only_vote=True)
        letters = [
            replace(letter, end=recording.duration)
            for recording, signal in zip(recordings, signals, strict=True)
            for letter in host.read_cut(signal)
        ]
        warnings = tuple(warning for recording in recordings for warning in recording.warnings)
        return Result.of(letters, self._mounting(host, self._single), warnings, commands=False)

    def push(self, time: ArrayLike, acc: ArrayLike, gyro: ArrayLike) -> list[Letter]:
        """Add one sample or many to the stream; return the letters and commands that they end.

        time: seconds, a number or (n,), at any rate. The letters' times count from the first.
        acc: m/s² with gravity, (3,) or (n, 3). gyro: rad/s, the same shape.

        Samples that are not finite, repeated or up to 2 s late are skipped, and so is a lone one
        that is stamped far off. If the clock is set back, the letters' times run on.

        >>> for letter in recognizer.push(0.02, [-6.4, 0.1, 7.0], [0.0, 0.3, 0.1]):
        ...     print(letter.letter)
        """
        return self._wanted(self._pushed.push(time, acc, gyro))

    def flush(self) -> list[Letter]:
        """Call it when the samples stop: returns the letters that `push` had yet to give."""
        return self._wanted(self._pushed.flush())

    def words(self) -> list[Word]:
        """Return the words that became final since the last call, then those being composed.

        It needs `words=True`. A word becomes final soon after the next one begins, or at a
        command, a rest of 3 s or a `flush`.

        >>> recognizer = Recognizer(words=True)
        >>> recognizer.push(time, acc, gyro)
        >>> [(word.word, word.final) for word in recognizer.words()]
        [('HELLO', True), ('WO', False)]
        """
        if not self._decoding:
            raise SclairError("words: this recogniser has none; make it with words=True")
        return self._pushed.words()

    def use(self, profile: Profile | str | os.PathLike[str] | None) -> None:
        """Go on with another profile of the same model, or none. The stream and mounting stay.

        `labels` change only if it has other gestures.
        """
        fitted = self._fitted(None if profile is None else as_profile(profile))
        self._pushed.use(fitted)
        self._profile = fitted

    def reset(self) -> None:
        """Forget the stream: its clock, mounting, modes and any unfinished letter."""
        self._pushed = self._new_stream(replace(self._setup, **self._decoding))

    def _fitted(self, profile: Profile | None) -> dict[str, Any] | None:
        if profile is None:
            return None
        if self._setup.stream and not self._setup.letters:
            raise self._mismatch(self._setup.stream)
        profile.check_model(self._model)
        return profile_fields(self._model.info.labels, profile)

    def _mismatch(self, stream: StreamModel) -> SclairError:
        return SclairError(
            f"{stream.source}: has other labels than {self._model.source}; for a second opinion, "
            "a profile or single letters, train a letter model on the same labels"
        )

    def _profile_of(self, setup: Setup) -> dict[str, Any] | None:
        return self._profile if setup.letters is self._model else None

    def _assumes(self, setup: Setup) -> bool:
        """Only a model that has learnt to reject can say which axis is the forearm."""
        return not (self._axes or setup.stream or self._finder.rejects)

    def _new_host(self, setup: Setup) -> Host:
        return Host(
            setup, OUR_AXES if self._assumes(setup) else self._axes, self._profile_of(setup)
        )

    def _new_stream(self, setup: Setup) -> Host:
        host = self._new_host(setup)
        host.modes.commands, host.modes.digits = self._commands, self._digits
        return host

    def _mounting(self, host: Host, setup: Setup) -> Mounting:
        return Mounting(OUR_AXES, "assumed") if self._assumes(setup) else host.mounting

    def _wanted(self, letters: list[Letter]) -> list[Letter]:
        if self._revisions or not letters:
            return letters
        given = (one for one in letters if not isinstance(one, Revision) or one._belated)
        return [one if isinstance(one, Command) else one._settled() for one in given]
