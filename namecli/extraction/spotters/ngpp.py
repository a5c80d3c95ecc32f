"""NGPP: neighbourhood generation with partitioning and prefix pruning.

Wang, Xiao, Lin and Zhang (2009), "Efficient Approximate Entity Extraction with Edit Distance
Constraints", Sections 3 and 4. Its entities are names here, and its query segments are spans.
`tau` is a name's own threshold. Positions and partitions count from 0, where the paper's count
from 1. Section 2.3.1 is in deletions.py, and Section 5 in verifying.py.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters.base import Passage
from namecli.extraction.spotters.deletions import refuse_explosion, variant_family
from namecli.extraction.spotters.verifying import Candidate, VerifyingSpotter
from namecli.store.names import Names

DEFAULT_PREFIX_LENGTH = 10
"""The paper's best l_p for authors' names (Section 6.2)."""


def partition_count(tau: int) -> int:
    """k_tau: the fewest partitions of which one must have at most one of `tau` edits."""
    return tau // 2 + 1


def partitions(length: int, tau: int) -> list[tuple[int, int]]:
    """The start and end of each partition. They have equal sizes, but the last takes the rest."""
    starts = [i * (length // partition_count(tau)) for i in range(partition_count(tau))]
    return list(zip(starts, [*starts[1:], length], strict=True))


def variations(text: str, tau: int, *, strict: bool = True) -> set[tuple[str, int]]:
    """Section 3.1: each partition shifted and scaled, with its number.

    `strict` applies the narrower rules for two partitions. They hold for a shared 1-variant, which
    is what the index tests, though not for the single edit that Theorem 1 speaks of.
    """
    parts = partitions(len(text), tau)
    if len(parts) == 1:
        return {(text, 0)}
    shift, scale = (1, 1) if strict and len(parts) == 2 else (tau, 2)
    found = set()
    for number, (start, end) in enumerate(parts):
        shifts = range(-min(shift, start), shift + 1) if number else range(1)
        for u in shifts:
            if number == len(parts) - 1:
                found.add((text[start + u :], number))
            else:
                ends = (max(0, end + u + v) for v in range(-scale, scale + 1))
                found.update((text[start + u : scaled], number) for scaled in ends)
    return found


def pruned_variations(text: str, tau: int, prefix_length: int) -> set[tuple[str, int]]:
    """Section 3.2: only a prefix of each variation is indexed."""
    return {(variation[:prefix_length], number) for variation, number in variations(text, tau)}


def instantiate(position: int, number: int, length: int, tau: int) -> Iterator[tuple[int, int]]:
    """Section 4.2.1: the spans near this length whose partition `number` starts at `position`."""
    count = partition_count(tau)
    for m in range(max(1, length - tau), length + tau + 1):
        start = position - number * (m // count)
        yield start, start + m


class Ngpp(VerifyingSpotter):
    def __init__(self, names: Names, options: ExtractOptions) -> None:
        """Algorithm 1, BuildIndex."""
        super().__init__(names, options)
        self._l_p = l_p = options.prefix_length or DEFAULT_PREFIX_LENGTH
        short, long = [], []
        for name, (text, tau) in enumerate(zip(self.texts, self.edits, strict=True)):
            if 0 < len(text) < partition_count(tau) * l_p + tau:
                short.append((name, text[:l_p], tau))
            # This follows the paper's text, which says "no smaller than". Line 6 of the algorithm
            # has ">", which would leave a name of l_p characters with tau = 0 out of both indexes.
            if len(text) >= partition_count(tau) * l_p:
                long.append((name, text, tau))

        # For each length of a span's prefix, the most edits of a short name that it can match.
        self._short_deletions: dict[int, int] = {}
        for length, tau in {(len(self.texts[name]), tau) for name, _, tau in short}:
            # Line 3 of Algorithm 4 runs from L_min - tau to l_p, and so not at all if every name
            # is well over l_p long. Spans longer than l_p must still try their prefix.
            for size in {min(m, l_p) for m in self.span_lengths(length)}:
                self._short_deletions[size] = max(tau, self._short_deletions.get(size, 0))
        families = [*self._short_deletions.items(), *((len(text), tau) for _, text, tau in short)]
        refuse_explosion("ngpp", families, "lower -k or --prefix-length")

        self._short: dict[str, list[int]] = {}
        for name, prefix, tau in short:
            for variant in variant_family(prefix, tau):
                self._short.setdefault(variant, []).append(name)

        self._long: dict[str, list[tuple[int, int]]] = {}
        for name, text, tau in long:
            for variant, number in {
                (variant, number)
                for prefix, number in pruned_variations(text, tau, l_p)
                for variant in variant_family(prefix, min(tau, 1))
            }:
                self._long.setdefault(variant, []).append((name, number))

        # Section 4.3: M_p and M_s, as sets where the paper has Bloom filters.
        self._l_pp = (l_p + 1) // 2
        self._prefixes = {variant[: self._l_pp] for variant in self._long}
        self._suffixes = {variant[len(variant) - l_p // 2 :] for variant in self._long}

    def index_entries(self) -> int:
        return sum(map(len, self._short.values())) + sum(map(len, self._long.values()))

    def candidates(self, passage: Passage, counts: Counter[str]) -> Iterator[Candidate]:
        """Algorithm 2, MatchDocument."""
        size = len(passage.text)
        seen: dict[int, set[tuple[int, int]]] = defaultdict(set)
        # The paper stops L_min - tau before the end, where the last span starts. The later
        # partitions of that span start after it, so the search goes on to the end.
        for position in range(size):
            for start, end, name in chain(
                self._search_long(passage, position, counts),
                self._search_short(passage, position, counts),
            ):
                inside = start >= 0 and end <= size
                allowed = inside and passage.can_start[start] and passage.can_end[end]
                if allowed and (end, name) not in seen[start]:
                    seen[start].add((end, name))
                    yield start, end, name
            seen.pop(position - self.longest_span, None)

    def _search_long(
        self, passage: Passage, position: int, counts: Counter[str]
    ) -> Iterator[Candidate]:
        """Algorithm 3. A partition can start inside a word, so every position is tried."""
        window = passage.text[position : position + self._l_p]
        if len(window) < self._l_p or not (variants := self._promising_variants(window)):
            return
        counts["variants"] += len(variants)
        for name, number in {entry for v in variants for entry in self._long.get(v, ())}:
            length, tau = len(self.texts[name]), self.edits[name]
            for start, end in instantiate(position, number, length, tau):
                yield start, end, name

    def _promising_variants(self, window: str) -> set[str]:
        """Section 4.3: a deletion in one half leaves the other, which must then be in the index."""
        prefix_matches = window[: self._l_pp] in self._prefixes
        suffix_matches = window[self._l_pp :] in self._suffixes
        first = 0 if suffix_matches else self._l_pp
        last = self._l_p if prefix_matches else self._l_pp
        variants = {window[:i] + window[i + 1 :] for i in range(first, last)}
        return variants | {window} if prefix_matches and suffix_matches else variants

    def _search_short(
        self, passage: Passage, start: int, counts: Counter[str]
    ) -> Iterator[Candidate]:
        """Algorithm 4. A prefix shorter than l_p is a whole span; one of l_p begins several."""
        if not passage.can_start[start]:
            return
        for size, deletions in self._short_deletions.items():
            end = start + size
            if end > len(passage.text) or (size < self._l_p and not passage.can_end[end]):
                continue
            family = variant_family(passage.text[start:end], deletions)
            counts["variants"] += len(family)
            for name in self._short_names(family, size):
                for m in self.span_lengths(len(self.texts[name])):
                    if min(m, self._l_p) == size:
                        yield start, start + m, name

    def _short_names(self, family: Iterable[str], size: int) -> set[int]:
        """The short names that share a variant with the span's prefix, within their own `tau`.

        The family was generated with the largest `tau` of any name, so it may hold deeper variants.
        """
        return {
            name
            for variant in self._short.keys() & family
            for name in self._short[variant]
            if size - len(variant) <= self.edits[name]
        }
