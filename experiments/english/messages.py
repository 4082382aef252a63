"""Names and codes in messages, letters saved by completion, and words a minute.

Each writer's real letters are stitched in the "fluent" manner, with seed 0, and read by held-out
models. Completion is simulated on those readings: the writer stops as soon as the right word is
the first on offer. Words a minute count five characters, spaces among them, as a word.
"""

import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache, partial
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from experiments.fluent import measure
from experiments.fluent.splicing import MANNERS, MOVE, Written, spliced
from experiments.keyboard.commands import gestures
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.parts import measure_parts
from experiments.shipped.sentences import MESSAGES, SENTENCES
from experiments.shipped.stream_scores import edit_distance, words_of
from sclair_edge import Letter, Vocabulary, WordDecoder, suggest
from sclair_edge.motion.resample import RATE
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf._progress import progress_bar

SEED = measure.SEED
_OTHER_OWN_WORDS = 1000  # in the vocabulary, beside the messages' own
_REACTION = 0.25  # seconds from seeing a completion to beginning the swipe
_MOVE = float(np.mean(MOVE))


class Reading(NamedTuple):
    """text: as in the list of sentences."""

    text: str
    written: Written
    letters: Sequence[Letter]


def readings(group: str, texts: Sequence[str]) -> list[Reading]:
    recognizer, given = measure.held_out(group), {text.upper(): text for text in texts}
    streams = spliced(letters_of(f"band:{group}"), [*given], MANNERS["fluent"], SEED)
    return [
        Reading(given[one.text], one, recognizer.recognize(one.recording).letters)
        for _, one in progress_bar(streams, "reading")
    ]


def _rare_words(count: int) -> list[str]:
    """Made up, from the halves of English words."""
    rng, words = np.random.default_rng(SEED), [*filter(str.isalpha, _english())]
    pairs = rng.integers(len(words), size=(count, 2))
    return [(words[one][:3] + words[other][-4:]).capitalize() for one, other in pairs]


@cache
def _english() -> dict[str, float]:
    return open_lexicon(ascii_uppercase).shares()


def accuracy(decoder: WordDecoder, read: Sequence[Reading]) -> dict[str, Any]:
    """Words that the text has in capitals are counted apart, as listed or unlisted."""
    right, errors = defaultdict[str, list[bool]](list), 0
    for text, written, letters in read:
        meant, found = written.text.split(), [word.upper() for word in words_of(decoder, letters)]
        errors += edit_distance(meant, found)
        blocks = SequenceMatcher(None, meant, found, autojunk=False).get_matching_blocks()
        matched = {block.a + at for block in blocks for at in range(block.size)}
        for at, word in enumerate(text.split()):
            marked = ["marked", "marked_listed" if word in _english() else "marked_unlisted"]
            for kind in marked if word.isupper() and not text.isupper() else ["others"]:
                right[kind].append(at in matched)
    words = sum(len(one.text.split()) for one in read)
    kinds = {kind: {"words": len(own), "right": np.mean(own)} for kind, own in right.items()}
    return {"words": words, "word_error": errors / words, **kinds}


class _Offer(NamedTuple):
    """shown: the time. first: the first completion. following: the first prediction."""

    end: float
    shown: float
    first: str
    by_swipe: bool
    following: str


def _offers(decoder: WordDecoder, letters: Sequence[Letter]) -> Iterator[_Offer]:
    transcript, final = decoder.begin(), list[str]()
    for letter in letters:
        final += [word.word for word in transcript.add(letter)]
        last = transcript.pending(writing=True)[-1:]
        first = "".join(text for word in last for text in word.completions[:1])
        ended = " ".join([*final, *(word.word for word in transcript.pending())])
        following = "".join(decoder.suggest(f"{ended} ")[:1])
        shown, by_swipe = (
            letter.end + letter._until_shown_us / 1e6,
            any(one.enter_completes for one in last),
        )
        yield _Offer(letter.end, shown, first.upper(), by_swipe, following.upper())


def _swipe_seconds(group: str) -> float:
    """The median real swipe, without its rests."""
    rates = (np.linalg.norm(own[:, 3:], axis=1) for name, own in gestures(group) if name == "enter")
    return float(
        np.median([np.ptp(np.flatnonzero(one >= 0.2 * one.max())) for one in rates]) / RATE
    )


def _small_letter_times(group: str) -> dict[str, float]:
    """How long each small letter takes beside its capital, with a pen."""
    seconds = defaultdict(list)
    for one in recordings.pen_letters(group):
        seconds[one.label].append(one.strokes[-1][-1, 0] - one.strokes[0][0, 0])
    return {
        small.upper(): float(np.median(seconds[small]) / np.median(seconds[small.upper()]))
        for small in ascii_lowercase
    }


def completion(decoder: WordDecoder, read: Sequence[Reading], group: str) -> dict[str, Any]:
    """A swipe follows a move, or the reaction to the offer if that is later. It stands for the
    space, so a move follows it, and no rest. The writer swipes only where that saves time."""
    totals, swipe, small = Counter[str](), _swipe_seconds(group), _small_letter_times(group)
    seconds = defaultdict[str, float](float)
    for _, (text, _, spans), letters in read:
        # What was on offer after each true letter.
        after = {
            int(np.abs(spans[:, 1] - one.end).argmin()): one for one in _offers(decoder, letters)
        }
        starts, stop = np.append(spans[:, 0], spans[-1, 1] + _MOVE), 0
        shorter = np.diff(spans)[:, 0] * [1 - small[one] for one in text.replace(" ", "")]
        totals.update(letters=len(spans), characters=len(text) + 1)
        for word in text.split():
            first, stop = stop, stop + len(word)
            right = [at for at in range(first, stop - 1) if at in after and after[at].first == word]
            swiped = [at for at in right if after[at].by_swipe]
            guess = after[first - 1].following if first - 1 in after else ""
            predicted = (guess if first else decoder.suggest("")[0]) == word
            totals["saved"] += len(word) if predicted else stop - 1 - min(right, default=stop - 1)
            totals["saved_by_swipes"] += stop - 1 - min(swiped, default=stop - 1)
            for case, less in ("capitals", 0 * shorter), ("small_letters", shorter):
                whole = starts[stop] - starts[first] - less[first:stop].sum()
                early = [
                    max(spans[at, 1] + _MOVE, after[at].shown + _REACTION)
                    + (swipe + _MOVE - starts[first] - less[first : at + 1].sum())
                    for at in swiped
                ]
                seconds[f"{case}_in_full"] += whole
                seconds[f"{case}_with_swipes"] += min([whole, *early])
    return {
        "swipe_seconds": swipe,
        "letters_saved": totals["saved"] / totals["letters"],
        "letters_saved_by_swipes": totals["saved_by_swipes"] / totals["letters"],
        "words_a_minute": {name: 12 * totals["characters"] / own for name, own in seconds.items()},
    }


def messages(group: str) -> dict[str, Any]:
    read, own = readings(group, MESSAGES[group]), Vocabulary()
    marked = {word for text in MESSAGES[group] for word in text.split() if word.isupper()}
    for word in [*sorted(marked), *_rare_words(_OTHER_OWN_WORDS)]:
        own.add(word)
    decoders = {
        "english": WordDecoder(ascii_uppercase, complete=True),
        "vocabulary": WordDecoder(ascii_uppercase, complete=True, vocabulary=own),
    }
    return {
        name: accuracy(one, read) | completion(one, read, group) for name, one in decoders.items()
    }


def sentences(group: str) -> dict[str, Any]:
    read, decoder = readings(group, SENTENCES[group]), WordDecoder(ascii_uppercase, complete=True)
    return {"english": accuracy(decoder, read) | completion(decoder, read, group)}


def speed() -> dict[str, Any]:
    """Processor time, for every beginning of every message."""
    suggest("")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "own.txt")).write_text("\n".join(_rare_words(10_000)), "utf-8")
        began = time.process_time()
        own = Vocabulary(path)
        result = {"loading_10000_words_s": time.process_time() - began}
    for name, vocabulary in ("suggest", None), ("suggest_with_10000_words", own):
        seconds = []
        for typed in (text[:at] for text in MESSAGES["validation"] for at in range(len(text))):
            began = time.process_time()
            suggest(typed, vocabulary=vocabulary)
            seconds.append(time.process_time() - began)
        result[f"{name}_mean_ms"] = 1000 * float(np.mean(seconds))
        result[f"{name}_99th_percentile_ms"] = 1000 * float(np.percentile(seconds, 99))
    return result


if __name__ == "__main__":
    parts: dict[str, Any] = {
        f"{part.__name__}-unseen": partial(part, "unseen") for part in (messages, sentences)
    }
    measure_parts(__doc__ or "", "messages", parts | {"speed": speed}, SEED)
