"""Words and how common they are, as the file that edge/c/sclair_lexicon.h describes."""

import os
import re
import struct
import unicodedata
import zlib
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge.core import ffi, lib
from sclair_edge.errors import SclairError
from sclair_edge.system.shipped import shipped
from sclair_edge.text.word_lists import listed

FORMAT_VERSION, SUFFIX = 2, ".lexicon"
LONGEST_WORD = lib.LEXICON_LONGEST_WORD
_CODE_SHARE = 0.3  # of an unlisted word's letters follow no spelling, as in a code
_OWN_LIST = 2.0  # nats of penalty outside a user's list; more would turn codes into listed words
_UNWRITTEN = re.compile(r"['’.\s\u0300-\u036f-]")
_MOST_SYMBOLS, _MOST_ALIKE = 250, 4  # a node has at most 255 children
_SPELLING_SAMPLE = 2_000_000  # letters, which show well enough what follows what


class Lexicon:
    """A loaded lexicon. longest: its longest spelling's length. left_out: unspellable entries."""

    def __init__(self, content: bytes, source: object, longest: int = LONGEST_WORD) -> None:
        self.content, self.longest, self.left_out = content, longest, list[str]()
        self._source = source
        self.file = {"bytes": ffi.from_buffer(content), "size": len(content)}
        self.pointer = ffi.new("sclair_lexicon *")
        if fault := lib.sclair_lexicon_check(self.file):
            raise SclairError(
                f"{source}: {ffi.string(fault).decode()}; copy it again, or reinstall sclair"
            )
        lib.sclair_lexicon_open(self.pointer, self.file)

    @property
    def warnings(self) -> tuple[str, ...]:
        return left_out_warnings(self._source, len(self.left_out), *self.left_out[:1])

    def shares(self) -> dict[str, float]:
        """Each word's unigram probability."""
        own, text, shares = self.pointer, ffi.new("char[]", lib.SCLAIR_TEXT_BYTES), {}
        for node in (at for at in range(1, own.node_count) if not own.symbols[at]):
            text[0] = b"\0"
            lib.sclair_lexicon_append(own, node, text)
            shares[ffi.string(text).decode()] = float(np.exp(-own.costs[node] / 10))
        return shares


def left_out_warnings(source: object, count: int, example: str = "") -> tuple[str, ...]:
    such = f", such as {example[:40]!r}" * bool(example)
    entries = "1 entry" if count == 1 else f"{count} entries"
    return (f"{source}: left out {entries} that cannot be spelt in the air{such}",) * bool(count)


def open_lexicon(labels: Sequence[str], path: str | os.PathLike[str] | None = None) -> Lexicon:
    """From a list of words, a .lexicon file, or "english" or "english-small", which we ship."""
    source, labels = path or "english", tuple(labels)
    if not path or (path in ("english", "english-small") and not Path(path).is_file()):
        lexicon: Lexicon | None = _shipped(str(source))
    elif Path(path).suffix == SUFFIX:
        lexicon = _read(Path(path))
    else:
        trie = Trie(listed(Path(path)), labels)
        lexicon = trie.lexicon(source, _OWN_LIST) if len(trie.ends) else None
    single = [label for label in labels if len(label) == 1]
    spelt = lexicon and any(lib.sclair_lexicon_symbol(lexicon.pointer, ord(one)) for one in single)
    # Numbers need no list: they are kept as they were read.
    if lexicon and (spelt or (not path and "".join(single).isdigit())):
        return lexicon
    raise SclairError(
        f"{source}: has no word that the model's labels spell "
        f"({' '.join(labels[:6])} ...); give a --lexicon with a word of those on each line"
    )


def _read(path: Path) -> Lexicon:
    try:
        return Lexicon(path.read_bytes(), path)
    except OSError as error:
        raise SclairError(f"{path}: {error.strerror}; copy it again, or reinstall") from error


@cache
def _shipped(name: str) -> Lexicon:
    return _read(shipped(name + SUFFIX))


def costs_of(chances: np.ndarray) -> np.ndarray:
    """In tenths of a nat."""
    return np.rint(-10 * np.log(np.maximum(chances, 1e-30))).clip(0, 255).astype(np.uint8)


class Trie:
    """A trie of the words that `labels` can spell. `counted` is in capitals, and may repeat words.

    ends: the node that ends each word that is not `left_out`, in their order.
    """

    def __init__(self, counted: Iterable[tuple[str, float | None]], labels: Sequence[str]) -> None:
        single = {one.upper(): one for one in labels if len(one) == len(one.upper()) == 1}
        self._labels = list(single.values())[:_MOST_SYMBOLS]
        codes = {ord(one.upper()): at for at, one in enumerate(self._labels, 1)}
        known, spellings, counts = set(map(chr, codes)), bytearray(), array("d")
        # A word that is shown otherwise than it is spelt has a numbered form.
        self._forms, self._form_of, self.left_out = dict[str, int](), array("i"), list[str]()
        in_capitals, alike = all(one == one.upper() for one in self._labels), Counter[str]()
        for word, count in counted:
            spelling = word
            if not known.issuperset(word):
                # Nobody draws an accent or an apostrophe in the air.
                spelling = _UNWRITTEN.sub("", unicodedata.normalize("NFKD", word))
                alike[spelling] += word not in self._forms
                fits = len(word.encode()) < lib.SCLAIR_TEXT_BYTES and word.isprintable()
                if not (fits and known.issuperset(spelling) and alike[spelling] <= _MOST_ALIKE):
                    spelling = ""
            if not 0 < len(spelling) <= LONGEST_WORD:
                self.left_out.append(word)
                continue
            plain = spelling == word and in_capitals
            self._form_of.append(0 if plain else self._forms.setdefault(word, len(self._forms) + 1))
            spellings += spelling.translate(codes).encode("latin-1") + b"\0"
            counts.append(count or 1)
        self._spellings = np.frombuffer(spellings, np.uint8)
        self._grow((np.frombuffer(counts) / max(sum(counts), 1e-300)).astype(np.float32))

    def _grow(self, shares: np.ndarray) -> None:
        """Build the trie by levels, each with its symbols, costs and its parents' child counts.

        A node's children are together, and the commonest is the first.
        """
        places = np.flatnonzero(np.append(np.uint8(0), self._spellings)[:-1] == 0).astype(np.int32)
        words, forms = np.arange(len(shares), dtype=np.int32), np.array(self._form_of, np.int32)
        self.ends, self._levels = np.zeros_like(words), list[list[np.ndarray]]()
        above, first = 0, 1  # the first nodes of the level above, and of this one
        while len(words):
            symbols = self._spellings[places]
            keys = self.ends[words].astype(np.int64) << 32 | np.where(symbols, symbols, forms << 8)
            order = keys.argsort().astype(np.int32)
            keys.sort()
            opens = np.append(True, keys[1:] != keys[:-1])
            masses, keys = np.add.reduceat(shares[words[order]], np.flatnonzero(opens)), keys[opens]
            parents, costs = (keys >> 32).astype(np.int32) - above, costs_of(masses)
            ranked = np.lexsort((costs, parents)).astype(np.int32)
            nodes = first + ranked.argsort().astype(np.int32)
            self.ends[words[order]] = nodes[opens.cumsum(dtype=np.int32) - 1]
            children = np.bincount(parents, minlength=first - above).astype(np.uint8)
            self._levels.append([keys.astype(np.uint8)[ranked], costs[ranked], children])
            above, first = first, first + len(keys)
            places, words, forms = (one[symbols > 0] for one in (places + 1, words, forms))

    def _letter_pairs(self) -> np.ndarray:
        size, sample = len(self._labels) + 1, self._spellings[:_SPELLING_SAMPLE]
        pairs = np.append(0, sample[:-1]).astype(int) * size + sample
        follows = 1 + np.bincount(pairs, minlength=size * size).reshape(size, size)
        shares: np.ndarray = follows / follows.sum(1, keepdims=True)
        return (1 - _CODE_SHARE) * shares + _CODE_SHARE / size

    def lexicon(
        self,
        source: object,
        unlisted: float,
        ngrams: Sequence[bytes] = (b"", b""),
        credit: str = "",
        follows: np.ndarray | None = None,
    ) -> Lexicon:
        """Serialise the trie. unlisted: the penalty, in nats, of a word outside it.

        ngrams: the file's packed contexts and n-grams.
        follows: the spelling model of unlisted words, as each symbol's probability after one or two
        others. By default it is estimated from the trie's words.
        """
        symbols, costs, children = map(np.concatenate, zip(*self._levels, strict=True))
        if len(symbols) >= lib.LEXICON_MOST_NODES:
            raise SclairError(f"{source}: has too many words; keep the commoner ones")
        children = np.pad(children, (0, len(symbols) + 1 - len(children)))
        blocks = np.resize(children, (-(-len(children) // 16), 16)).sum(axis=1)
        bases = np.append(1, 1 + blocks.cumsum()[:-1]).astype("<u4")
        follows = self._letter_pairs() if follows is None else follows
        # A digit or mark that no word has is no part of the alphabet, and is kept as it was read.
        present = symbols.tobytes()
        alphabet = [
            ord(one) * (one.isalpha() or at in present) for at, one in enumerate(self._labels, 1)
        ]
        formed = np.flatnonzero(self._form_of)
        node_of = dict(
            zip(np.array(self._form_of)[formed], self.ends[formed].tolist(), strict=True)
        )
        forms = sorted((node_of[at], word.encode() + b"\0") for word, at in self._forms.items())
        texts = [credit.encode() + b"\0", *(text for _, text in forms)]
        offsets = np.cumsum([*map(len, texts)])
        counts = len(alphabet), len(children), len(ngrams[0]) // 10, len(ngrams[1]) // 4, len(forms)
        sections: list[Any] = [
            struct.pack("<6I2B2x", *counts, offsets[-1], round(10 * unlisted), follows.ndim - 1),
            np.array(alphabet, "<u4"),
            *(costs_of(follows).tobytes(), b"\0", symbols, b"\0", costs, children, bases, *ngrams),
            np.column_stack([[node for node, _ in forms], offsets[:-1]]).astype("<u4").tobytes(),
        ]
        body = b"".join([*sections, *texts])
        content = struct.pack("<8sII", b"SCLAIRLM", FORMAT_VERSION, zlib.crc32(body)) + body
        made = Lexicon(content, source, len(self._levels) - 1)
        made.left_out = self.left_out
        return made
