"""Groups of names that should match, read from a table of groups or from `match --self`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.phonetics.keys.encoder import letters
from namecli.phonetics.keys.etk import Integers
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.reader import Table
from namecli.tables.records import check_lengths

HEADERS = ("group", "name", "query", "match")
MAX_GROUP = 5000


@dataclass(frozen=True)
class Groups:
    words: list[str]
    """Distinct and sorted, so that the order of the input does not matter."""
    members: list[Integers]
    """The groups of two words or more."""
    pairs: Integers
    """Two rows: each pair of words that match, once in each direction."""

    @classmethod
    def of_classes(cls, classes: Iterable[Iterable[str]]) -> "Groups":
        """All the words of a class match one another."""
        spelled = sorted(sorted(set(each)) for each in classes)
        words = sorted({word for each in spelled for word in each})
        number = {word: i for i, word in enumerate(words)}
        members = [np.array([number[w] for w in each]) for each in spelled if len(each) > 1]
        codes = [(each[:, None] * len(words) + each).ravel() for each in members]
        pairs = np.array(np.divmod(np.unique(np.concatenate([[0], *codes])), max(len(words), 1)))
        return cls(words, members, pairs[:, pairs[0] != pairs[1]])

    @classmethod
    def of_links(cls, links: Iterable[tuple[str, str]]) -> "Groups":
        """Makes a group of each word and the words that it is linked to.

        A link from a word to itself or to "" adds the word without giving it a match.
        """
        near: defaultdict[str, set[str]] = defaultdict(set)
        for left, right in links:
            near[left].update((left, right))
            near[right].update((left, right))
        words = sorted(near.keys() - {""})
        number = {word: i for i, word in enumerate(words)}
        around = [np.array(sorted(number[w] for w in near[word] if w)) for word in words]
        centres = np.repeat(np.arange(len(words)), np.fromiter(map(len, around), np.int64))
        pairs = np.array([centres, np.concatenate([centres[:0], *around])])
        return cls(
            words, [each for each in around if len(each) > 1], pairs[:, pairs[0] != pairs[1]]
        )

    def without(self, removed: NDArray[np.bool_]) -> "Groups":
        """What is left when the marked words are taken out of every group."""
        kept = ~removed
        number = np.cumsum(kept) - 1
        members = (number[each[kept[each]]] for each in self.members)
        return Groups(
            [self.words[i] for i in np.flatnonzero(kept)],
            [each for each in members if len(each) > 1],
            number[self.pairs[:, kept[self.pairs].all(axis=0)]],
        )


def read_groups(table: Table) -> Groups:
    if table.is_empty:
        raise DataError(f"{table.label}: it is empty, so there is nothing to learn")
    group, query, match = map(table.header.find, ("group", "query", "match"))
    if query is not None and match is not None:
        groups = Groups.of_links((a, b) for _, _, (a, b) in _rows(table, query, [query, match]))
    elif group is not None:
        groups = Groups.of_classes(_classes(table, group))
    else:
        raise table.header.error("expected the columns group and name, or query and match")
    if not groups.members:
        raise DataError(
            f"{table.label}: no two different names match, so there is nothing to learn"
        )
    return groups


def _classes(table: Table, group: int) -> Iterable[set[str]]:
    name = table.header.find("name")
    if name is None:
        others = [i for i in range(len(table.header.names)) if i != group]
        if len(others) != 1:
            raise table.header.error("expected a column headed name")
        [name] = others
    classes: defaultdict[str, set[str]] = defaultdict(set)
    for line, label, (word,) in _rows(table, group, [name]):
        if not word:
            continue
        if not label:
            raise at_line(table.label, line, "the group is empty: give the name a group of its own")
        classes[label].add(word)
        if len(classes[label]) > MAX_GROUP:
            raise at_line(table.label, line, f"group {label[:40]!r} has over {MAX_GROUP:,} names")
    return classes.values()


def _rows(table: Table, label: int, names: Sequence[int]) -> Iterator[tuple[int, str, list[str]]]:
    """Each row's line, its `label` cell, and its names as words."""
    letterless: list[int] = []
    for rows in table.batches([label, *names], ()):
        columns: list[Strings] = [
            letters(check_lengths(rows.columns[i], rows.lines, table.label)) for i in names
        ]
        for row, (line, *words) in enumerate(zip(rows.lines, *columns, strict=True)):
            if not words[0] or (not words[-1] and rows.columns[names[-1]][row].strip()):
                letterless.append(line)
            yield line, rows.columns[label][row].strip(), words
    if letterless:
        notify(
            f"{table.label}: names without letters are left out"
            f" ({len(letterless):,}, the first on line {letterless[0]})"
        )
