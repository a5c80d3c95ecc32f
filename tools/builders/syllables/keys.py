"""A word's keys, in plain Python: the twin of the compiled search."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import nsmallest
from itertools import product

from tools.builders.syllables.piece import Piece

Key = tuple[str, str]
"""A language, and sounds in it."""
Keys = dict[Key, float]
Table = dict[str, list[Piece]]

MOST_KEYS = 32
MOST_SYLLABLES = 4
UNLIMITED_LANGUAGE = "japanese"


def table_of(pieces: Iterable[Piece]) -> Table:
    table = defaultdict(list)
    for piece in pieces:
        table[piece.written].append(piece)
    return dict(table)


def _cheapest(keys: Keys) -> Keys:
    return dict(nsmallest(MOST_KEYS, keys.items(), key=lambda item: (item[1], item[0])))


def _offer(keys: Keys, key: Key, cost: float) -> None:
    keys[key] = min(cost, keys.get(key, cost))


def keys_of(word: str, table: Table) -> Keys:
    """The cheapest keys of a normalised word, cheapest first.

    Beginnings compete only with those of the same language and number of pieces. These can all go
    on alike, so the search is exact, and a language that cannot finish the word crowds out none.
    """
    beams: list[dict[tuple[str, int], Keys]] = [defaultdict(dict) for _ in range(len(word) + 1)]
    for start in range(len(word)):
        reached = {state: _cheapest(keys) for state, keys in beams[start].items()}
        for end in range(start + 1, len(word) + 1):
            for language, written, sound, cost, whole in table.get(word[start:end], ()):
                if whole and written != word:
                    continue
                step = int(language != UNLIMITED_LANGUAGE)
                if start == 0:
                    _offer(beams[end][language, step], (language, sound), cost)
                for (begun_in, count), keys in reached.items():
                    if begun_in == language and count < MOST_SYLLABLES:
                        longer = beams[end][language, count + step]
                        for (_, before), so_far in keys.items():
                            _offer(longer, (language, before + sound), so_far + cost)
    found: Keys = {}
    for keys in beams[-1].values():
        for key, cost in keys.items():
            _offer(found, key, cost)
    return _cheapest(found)


def joined(words: Sequence[Keys]) -> Keys:
    """The keys of adjacent words, read as one."""
    found = words[0]
    for following in words[1:]:
        longer: Keys = {}
        for (language, before), (next_language, sound) in product(found, following):
            if language == next_language:
                cost = found[language, before] + following[language, sound]
                _offer(longer, (language, before + sound), cost)
        found = longer
    return found


def match_cost(one: Keys, other: Keys) -> float | None:
    """The cost of the cheapest key that two words share."""
    return min((cost + other[key] for key, cost in one.items() if key in other), default=None)
