"""Prune and quantise PocketSphinx's trigrams into exported/english*.lexicon.

An n-gram is kept if backing off without it would cost enough entropy (Stolcke 1998).
"""

import argparse
from functools import partial
from itertools import islice, product, repeat
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from experiments.english import current, sources, spelling
from experiments.english.sources import Ngrams
from experiments.shipped.compact_runs import ROOT
from sclair_edge.core import lib
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import SUFFIX, Trie, costs_of

# The most bytes, and the most words.
SIZES = {"english": (4_000_000, 125_000), "english-small": (1_000_000, 26_000)}
_CONTEXT = 0.9  # the trigrams' share in a word's chance; the rest goes by its frequency
_CONTEXT_BYTES, _NGRAM_BYTES = 10, 4
_WORDS_A_NAME = 125  # of a file, for each first name that has bigrams of its own
_SENTENCE_STARTS = 0.08  # of all words


def _key(words: np.ndarray) -> np.ndarray:
    return np.asarray(words[:, 0] << 24 | words[:, 1])


def _looked_up(keys: np.ndarray, values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """NaN for those that the sorted keys lack."""
    at = np.searchsorted(keys, wanted)
    return np.where(np.append(keys, -1)[at] == wanted, np.append(values, 0)[at], np.nan)


class _Order:
    """The n-grams of one order, as nodes: their contexts' keys, last words and chances."""

    def __init__(self, ngrams: Ngrams, nodes: np.ndarray, unigrams: np.ndarray) -> None:
        words = nodes[ngrams.words]
        known = (words >= 0).all(axis=1) & (words[:, -1] != lib.LEXICON_ROOT)
        words, chances = words[known], ngrams.chances[known]
        earlier = words[:, 0] if words.shape[1] == 3 else lib.LEXICON_UNLISTED
        contexts = words[:, -2] << 24 | earlier
        order = np.lexsort((words[:, -1], contexts))
        self.words, self.last = words[order], words[order, -1]
        self.contexts, self.context_of = np.unique(contexts[order], return_inverse=True)
        self.chances = _CONTEXT * chances[order] + (1 - _CONTEXT) * unigrams[self.last]
        self.needed = np.zeros(len(self.last), bool)  # these are kept at any price

    def _summed(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.context_of, values, len(self.contexts))

    def prune(self, seen: np.ndarray, lower: np.ndarray, price: float) -> None:
        """seen: each context's chance. lower: the word's after backing off. price: nats a byte."""
        gains = seen * (self.chances * np.log(self.chances / lower) - self.chances + lower)
        profits = np.maximum(gains - price * _NGRAM_BYTES, self.needed)
        self.kept_contexts = self._summed(profits) > price * _CONTEXT_BYTES
        self.kept = (profits > 0) & self.kept_contexts[self.context_of]
        left, below = (1 - self._summed(one * self.kept) for one in (self.chances, lower))
        self.backoffs = np.maximum(left, 1e-3) / np.maximum(below, 1e-3)

    @property
    def size(self) -> int:
        return int(_CONTEXT_BYTES * self.kept_contexts.sum() + _NGRAM_BYTES * self.kept.sum())


def _prune(bigrams: _Order, trigrams: _Order, unigrams: np.ndarray, price: float) -> int:
    bigrams.prune(unigrams[bigrams.words[:, 0]], unigrams[bigrams.last], price)
    keys, kept, words = _key(bigrams.words), bigrams.kept, trigrams.words
    after = _looked_up(keys, bigrams.chances, _key(words))
    seen = unigrams[words[:, 0]] * np.where(np.isnan(after), unigrams[words[:, 1]], after)
    backoffs = np.ones(len(unigrams))
    backoffs[bigrams.contexts >> 24] = bigrams.backoffs
    lower = _looked_up(keys[kept], bigrams.chances[kept], _key(words[:, 1:]))
    lower = np.where(np.isnan(lower), backoffs[words[:, 1]] * unigrams[trigrams.last], lower)
    trigrams.prune(seen, lower, price)
    return bigrams.size + trigrams.size


def _three_bytes(values: np.ndarray) -> np.ndarray:
    return values.astype("<u4").reshape(-1, 1).view(np.uint8)[:, :3]


def _rows(*orders: _Order) -> tuple[bytes, bytes]:
    keys, backoffs, of, last, chances = (
        np.concatenate(column)
        for column in zip(
            *(
                (
                    one.contexts[one.kept_contexts],
                    one.backoffs[one.kept_contexts],
                    one.contexts[one.context_of][one.kept],
                    one.last[one.kept],
                    one.chances[one.kept],
                )
                for one in orders
            ),
            strict=True,
        )
    )
    contexts, ngrams = np.argsort(keys), np.lexsort((last, of))
    keys, first = keys[contexts], np.searchsorted(of[ngrams], keys[contexts])
    costs = np.rint(-10 * np.log(backoffs[contexts])).clip(-128, 127).astype(np.int8)
    numbers = map(_three_bytes, (keys & 0xFFFFFF, keys >> 24, first))
    return (
        np.column_stack([*numbers, costs.view(np.uint8)]).tobytes(),
        np.column_stack([_three_bytes(last[ngrams]), costs_of(chances[ngrams])]).tobytes(),
    )


def _with_names(
    words: list[str], bigrams: Ngrams, names: dict[str, float]
) -> tuple[list[str], Ngrams]:
    """names: the chance that each gains after the words that often come before a name."""
    words = [*dict.fromkeys([*words, *names, *current.BEFORE_NAMES])]
    index = {word: at for at, word in enumerate(words)}
    before = [index[word] for word in current.BEFORE_NAMES]
    left = 1 - sum(names.values()) * np.isin(bigrams.words[:, 0], before)
    rows = np.vstack([bigrams.words, [*product(before, map(index.__getitem__, names))]])
    chances = np.append(left * bigrams.chances, [*names.values()] * len(before))
    _, first, of = np.unique(_key(rows), return_index=True, return_inverse=True)
    return words, Ngrams(rows[first], np.bincount(of, chances))


def pruned(words: list[str], ngrams: list[Ngrams], most_bytes: int, most_words: int) -> bytes:
    shares = dict(islice(sources.word_shares(words, ngrams[0]).items(), most_words))
    trie = Trie(shares.items(), ascii_uppercase)
    for word in trie.left_out:
        del shares[word]
    node_of = dict(zip(shares, trie.ends.tolist(), strict=True)) | {sources.START: lib.LEXICON_ROOT}
    names = current.first_names(current.NAMES_AFTER, most_words // _WORDS_A_NAME)
    words, pairs = _with_names(words, ngrams[1], names)
    nodes = np.array([node_of.get(word, -1) for word in words])
    unigrams = np.full(trie.ends.max() + 1, _SENTENCE_STARTS)
    unigrams[trie.ends] = np.array([*shares.values()]) / sum(shares.values())
    bigrams, trigrams = (_Order(own, nodes, unigrams) for own in (pairs, ngrams[2]))
    before, named = ([*map(node_of.get, own, repeat(-1))] for own in (current.BEFORE_NAMES, names))
    bigrams.needed = np.isin(bigrams.words[:, 0], before) & np.isin(bigrams.last, named)
    made = partial(trie.lexicon, "English", 0, credit=sources.CREDIT)
    made = partial(made, follows=spelling.trigrams(current.proper_names()))
    room = most_bytes - len(made().content)
    cheap, dear = -40.0, -10.0  # logarithms of the price
    while dear - cheap > 0.004:
        middle = (cheap + dear) / 2
        fits = _prune(bigrams, trigrams, unigrams, np.exp(middle)) <= room
        cheap, dear = (cheap, middle) if fits else (middle, dear)
    _prune(bigrams, trigrams, unigrams, np.exp(dear))
    print(
        f"{len(shares):,} words, {bigrams.kept.sum():,} bigrams, {trigrams.kept.sum():,} trigrams"
    )
    return made(_rows(bigrams, trigrams)).content


def unpruned(path: Path) -> Path:
    """With every word and n-gram, to compare with. It is made once."""
    if not path.exists():
        atomic.write_bytes(path, pruned(*sources.trigram_model(), 10**9, 10**6))
    return path


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    model = sources.trigram_model()
    for name, limits in SIZES.items():
        atomic.write_bytes(ROOT / "exported" / f"{name}{SUFFIX}", pruned(*model, *limits))
