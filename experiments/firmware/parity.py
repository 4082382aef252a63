"""Whether a build of the core gives the events that Python gives with the same settings."""

from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher

import numpy as np

from experiments.firmware.replay import WRAP, Read, Replay, Stream, Watch
from sclair_edge import Command, Revision


def python_events(watch: Watch, stream: Stream) -> list[tuple[str, Read]]:
    """As `Replay.events`, but with the words last."""
    recognizer, events = watch.recognizer(stream), []
    letters = recognizer.push(stream.time / 1e6, *np.hsplit(stream.samples, 2))
    for one in letters + recognizer.flush():
        span = (round(1e6 * time) % WRAP / 1e6 for time in (one.start, one.end))
        read = Read("!" if isinstance(one, Command) else one.letter, one.confidence, *span)
        events.append(("revision" if isinstance(one, Revision) else "token", read))
    words = recognizer.words() if watch.lexicon else []
    return events + [("final", Read(word.word, word.confidence, 0, 0)) for word in words]


def agreement(watch: Watch, streams: Iterable[Stream], replays: Iterable[Replay]) -> dict[str, int]:
    """The events of whichever side gives more, and those that are the same to the last bit."""
    counts = Counter[str]()
    for stream, replay in zip(streams, replays, strict=False):
        ours = python_events(watch, stream)
        theirs = sorted(replay.events, key=lambda event: event[0] == "final")
        same = SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks()
        counts.update(events=max(len(ours), len(theirs)), same=sum(block.size for block in same))
        counts.update(words=sum(kind == "final" for kind, _ in ours))
    return dict(counts)
