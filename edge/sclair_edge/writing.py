"""From recordings of ordinary sentences, with or without their text, to a profile."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from sclair_edge.errors import SclairError
from sclair_edge.motion.recording import Recording
from sclair_edge.profiles.learning import Learner
from sclair_edge.profiles.profile import Profile, as_profile
from sclair_edge.readers import read
from sclair_edge.recognizer import Recognizer
from sclair_edge.text.words import WordDecoder

Source = Recording | str | os.PathLike[str]


def enroll_writing(
    sources: Iterable[Source] | Source,
    *,
    model: str | os.PathLike[str] | None = None,
    stream: str | os.PathLike[str] | None = None,
    axes: str | None = None,
    profile: Profile | str | os.PathLike[str] | None = None,
    lexicon: str | os.PathLike[str] | None = None,
    texts: Sequence[str] | None = None,
    progress: Callable[[int, int], object] | None = None,
    **reader_options: Any,
) -> Profile:
    """Make a profile, or extend a copy of `profile`, from the words that are read with confidence.

    sources: recordings of ordinary sentences, or their files; their text is not needed.
    model, stream, axes: as for `Recognizer`. profile: a `Profile` or its file.
    lexicon: a file of their words, one a line; English by default.
    texts: what was written in each, if that is known. Then every word counts, however it was read.
    progress: is called with the number of recordings read and their total.
    reader_options: as for `read`.

    Returns the profile, unsaved; see its `warnings`. Raises `SclairError` if no word was sure.

    >>> enroll_writing(["monday.zip", "tuesday.zip"]).save("me.profile")
    """
    given = [sources] if isinstance(sources, Recording | str | os.PathLike) else list(sources)
    if texts is not None and len(texts) != len(given):
        raise SclairError(f"{_named(given)}: has {len(texts)} texts; give one for each recording")
    unread = "is nothing like its text" if texts else "has no word that was read with confidence"
    earlier = None if profile is None else as_profile(profile)
    learner = Learner(earlier, model)
    recognizer = Recognizer(model, axes=axes, profile=earlier, stream=stream)
    decoder, mountings = WordDecoder(recognizer.labels, lexicon), []
    warnings = list(decoder.warnings)
    for done, source in enumerate(given, 1):
        recording = source if isinstance(source, Recording) else read(source, **reader_options)
        result = recognizer.recognize(recording)
        warnings += [f"{recording.source}: {warning}" for warning in result.warnings]
        if texts is None:
            learnt = sum(map(learner.learn, decoder.decode(result.letters)))
        else:
            learnt = learner.learn_phrase(result.letters, texts[done - 1])
        if learnt:
            mountings.append(result.mounting)
            # What is learnt so far helps to read the rest.
            recognizer.use(learner.profile(result.mounting.axes))
        else:
            warnings.append(f"{recording.source}: {unread}")
        if progress:
            progress(done, len(given))
    sure = [one for one in mountings if one.how != "unsure"] or mountings
    if not sure or (made := learner.profile(sure[-1].axes)) is None:
        how = "as its text says" if texts else "with confidence"
        raise SclairError(
            f"{_named(given)}: no word was read {how}; give recordings of whole "
            "sentences, and check them with 'sclair recognize FILE --words'"
        )
    if sure[-1].how == "unsure":
        warnings.append(
            f"{_named(given)}: unsure of the mounting, took --axes={made.axes}; pass --axes"
        )
    return replace(made, warnings=tuple(warnings))


def _named(sources: list[Source]) -> str:
    names = [one.source if isinstance(one, Recording) else os.fspath(one) for one in sources]
    return ", ".join(names[:3]) + " ..." * (len(names) > 3) or "enroll_writing"
