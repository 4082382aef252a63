"""Words and how common they are, as the file that the core searches. docs/core.md has its format."""

import os
import re
import struct
import unicodedata
import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from sclair_edge.core import ffi, lib
from sclair_edge.errors import SclairError
from sclair_edge.system.shipped import shipped
from sclair_edge.text.word_lists import read_counts

FORMAT_VERSION, SUFFIX = 1, ".lexicon"
LONGEST_WORD = 40
_CODE_SHARE = 0.3  # of an unlisted word's letters follow no spelling, as in a code
_OWN_LIST = 4.0  # nats against an unlisted word, when the user has said which words to expect
_UNWRITTEN = re.compile(r"['’.\s\u0300-\u036f-]")
_MOST_SYMBOLS, _MOST_ALIKE = 250, 4  # a node has at most 255 children


class Lexicon:
    """An open file. longest: its longest spelling. left_out: entries that it could not take."""

    def __init__(self, content: bytes, source: object, longest: int = LONGEST_WORD) -> None:
        self.content, self.longest, self.left_out = content, longest, list[str]()
        self.file = {"bytes": ffi.from_buffer(content), "size": len(content)}
        self.pointer = ffi.new("sclair_lexicon *")
        if fault := lib.sclair_lexicon_check(self.file):
            raise SclairError(
                f"{source}: {ffi.string(fault).decode()}; copy it again, or reinstall sclair"
            )
        lib.sclair_lexicon_open(self.pointer, self.file)

    def shares(self) -> dict[str, float]:
        """Each word's share of the language."""
        own, text, shares = self.pointer, ffi.new("char[]", lib.SCLAIR_TEXT_BYTES), {}
        for node in (at for at in range(1, own.node_count) if not own.symbols[at]):
            text[0] = b"\0"
            lib.sclair_lexicon_append(own, node, text)
            shares[ffi.string(text).decode()] = float(np.exp(-own.costs[node] / 10))
        return shares


def open_lexicon(labels: Sequence[str], path: str | os.PathLike[str] | None = None) -> Lexicon:
    """From a list of words, a .lexicon file, or "english" or "english-small", which we ship."""
    source, labels = path or "english", tuple(labels)
    if not path or (path in ("english", "english-small") and not Path(path).is_file()):
        lexicon: Lexicon | None = _shipped(str(source))
    elif Path(path).suffix == SUFFIX:
        lexicon = _read(Path(path))
    else:
        trie = Trie(read_counts(Path(path)).items(), labels)
        lexicon = trie.lexicon(source, _OWN_LIST) if len(trie.ends) else None
    single = (ord(label) for label in labels if len(label) == 1)
    if lexicon and any(lib.sclair_lexicon_symbol(lexicon.pointer, code) for code in single):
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
    """The words that `labels` can spell, from those in capitals with their counts.

    ends: the node that ends each word that is not `left_out`, in their order.
    """

    def __init__(self, counted: Iterable[tuple[str, float]], labels: Sequence[str]) -> None:
        single = {one.upper(): one for one in labels if len(one) == len(one.upper()) == 1}
        self._labels = list(single.values())[:_MOST_SYMBOLS]
        codes = {ord(one.upper()): at for at, one in enumerate(self._labels, 1)}
        known, spellings, counts = set(map(chr, codes)), bytearray(), list[float]()
        self._forms, self.left_out = dict[int, bytes](), list[str]()
        shown_as_spelt, alike = all(one == one.upper() for one in self._labels), dict[str, int]()
        for word, count in counted:
            spelling = word
            if not known.issuperset(word):
                # Nobody draws an accent or an apostrophe in the air.
                spelling = _UNWRITTEN.sub("", unicodedata.normalize("NFKD", word))
                alike[spelling] = alike.get(spelling, 0) + 1
            if not (
                known.issuperset(spelling)
                and 0 < len(spelling) <= LONGEST_WORD
                and len(word.encode()) < lib.SCLAIR_TEXT_BYTES
                and word.isprintable()
                and (spelling is word or alike[spelling] <= _MOST_ALIKE)
            ):
                self.left_out.append(word)
                continue
            if spelling != word or not shown_as_spelt:
                self._forms[len(counts)] = word.encode() + b"\0"
            spellings += spelling.translate(codes).encode("latin-1") + b"\0"
            counts.append(count)
        self._spellings = np.frombuffer(spellings, np.uint8)
        self._grow(np.array(counts) / max(sum(counts), 1e-300))

    def _grow(self, shares: np.ndarray) -> None:
        """A level at a time. A node's children are together, and the commonest is the first."""
        places = np.flatnonzero(np.append(0, self._spellings)[:-1] == 0)
        words, nodes, first = np.arange(len(shares)), np.zeros(len(shares), np.int64), 1
        self.ends, self._levels = np.zeros(len(shares), np.int64), list[list[np.ndarray]]()
        while len(words):
            symbols = self._spellings[places]
            keys = nodes << 32 | np.where(symbols, symbols, words + 1 << 8)
            keys, which = np.unique(keys, return_inverse=True)
            masses = np.bincount(which, shares[words])
            order = np.lexsort((-masses, keys >> 32))
            nodes, first = first + np.argsort(order)[which], first + len(keys)
            own = keys[order].astype(np.uint8), costs_of(masses[order]), keys[order] >> 32
            self._levels.append([*own[:2], own[2].astype(np.int32)])
            self.ends[words] = nodes
            places, words, nodes = (one[symbols > 0] for one in (places + 1, words, nodes))

    def lexicon(
        self,
        source: object,
        unlisted: float,
        ngrams: Sequence[bytes] = (b"", b""),
        credit: str = "",
    ) -> Lexicon:
        """unlisted: nats against other words. ngrams: the rows of contexts, and of what follows."""
        symbols, costs, parents = map(np.concatenate, zip(*self._levels, strict=True))
        if len(symbols) >= lib.LEXICON_MOST_NODES:
            raise SclairError(f"{source}: has too many words; keep the commoner ones")
        children = np.bincount(parents, minlength=len(symbols) + 1).astype(np.uint8)
        bases = np.append(1, 1 + np.cumsum(children[:-1], dtype="<u4"))[::16].astype("<u4")
        size = len(self._labels) + 1
        pairs = np.append(0, self._spellings[:-1]).astype(np.int32) * size + self._spellings
        follows = 1 + np.bincount(pairs, minlength=size * size).reshape(size, size)
        follows = (1 - _CODE_SHARE) * follows / follows.sum(1, keepdims=True) + _CODE_SHARE / size
        # A digit or mark that no word has is no part of the alphabet, and is kept as it was read.
        used = np.bincount(symbols, minlength=size)[1:]
        alphabet = [ord(one) * bool(n or one.isalpha()) for one, n in zip(self._labels, used)]  # noqa: B905
        forms = sorted((int(self.ends[word]), text) for word, text in self._forms.items())
        texts = [credit.encode() + b"\0", *(text for _, text in forms)]
        offsets = np.cumsum([*map(len, texts)])
        counts = size - 1, len(children), len(ngrams[0]) // 10, len(ngrams[1]) // 4, len(forms)
        sections = [
            struct.pack(f"<{size + 6}I", *counts, offsets[-1], round(10 * unlisted), *alphabet),
            *(costs_of(follows).tobytes(), b"\0", symbols, b"\0", costs, children, bases, *ngrams),
            np.column_stack([[node for node, _ in forms], offsets[:-1]]).astype("<u4").tobytes(),
        ]
        body = b"".join([*sections, *texts])
        content = struct.pack("<8sII", b"SCLAIRLM", FORMAT_VERSION, zlib.crc32(body)) + body
        made = Lexicon(content, source, len(self._levels) - 1)
        made.left_out = self.left_out
        return made
