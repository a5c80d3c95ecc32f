"""The text of `--explain`: which words were aligned and why, and what was left over."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, zip_longest
from math import exp

from namecli._native.core import Strings
from namecli.name_model.alignment import AlignedPair, Alignments, Reason
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import HYPHEN, ORGANISATION, Cell, Role, Word, parse

_CELLS_KEPT = 1024
_SIDES = ("query", "match")
_LONGEST_RUN = 8

# Two unpaired words, one in each name, are shown as a conflict if their roles are in the same
# group.
_CONFLICTING_ROLES = [
    (Role.WORD, Role.PATRONYMIC, Role.INITIAL),
    (Role.NUMBER,),
    (Role.SUFFIX,),
    (Role.YEAR,),
    (Role.LEGAL,),
]
_REMARKS = {
    Role.PARTICLE: "particle ",
    Role.TITLE: "title ",
    Role.SUFFIX: "suffix ",
    Role.YEAR: "year ",
    Role.LEGAL: "legal form ",
    Role.FILLER: "filler ",
}


def _written(words: Sequence[Word]) -> str:
    """A run of words. Those that the cell ties together get a hyphen."""
    ties = ["-" if word.flags & HYPHEN else " " for word in words[:-1]]
    return "".join(word.written + tie for word, tie in zip(words, [*ties, ""], strict=True))


def _of_pair(pair: AlignedPair, a: Sequence[Word], b: Sequence[Word], grammar: int) -> str:
    is_join = len(a) + len(b) > 2 and pair.reason is not Reason.ACRONYM
    if pair.reason is Reason.SAME and not is_join:
        return f"{_written(a)} = {_written(b)}"
    if pair.reason is Reason.SPELLING:
        chance = min(1 / (1 + exp(-pair.log_odds)), 0.99)
        why = f"{'joined' if is_join else 'spelling'} {chance:.2f}"
    elif pair.reason is Reason.ALIAS:
        why = "listed" if grammar == ORGANISATION else "nickname"
    else:
        why = "joined" if pair.reason is Reason.SAME else pair.reason.name.lower()
    return f"{_written(a)} ~ {_written(b)} ({why})"


def _rejoined(pairs: list[AlignedPair]) -> Iterator[tuple[list[int], list[int], AlignedPair]]:
    """Each pair's positions on both sides. The pieces of a glued word become one join."""
    for side in ("left", "right"):
        runs = [getattr(pair, side) for pair in pairs]
        if len(set(runs)) < len(runs):
            break
    for _, group in groupby(pairs, lambda pair: getattr(pair, side)):
        pieces = list(group)
        left = sorted({place for piece in pieces for place in piece.left})
        right = sorted({place for piece in pieces for place in piece.right})
        yield left, right, min(pieces, key=lambda piece: piece.log_odds)


def _around(words: Sequence[Word], window: range | None, side: str) -> Iterator[str]:
    if window:
        for text in (words[: window.start], words[window.stop :]):
            if text:
                yield f"{_written(text)} (text around the name in {side})"


def unpaired_words(words: Sequence[Word], runs: Sequence[range]) -> list[Word]:
    paired = {place for run in runs for place in run}
    return [word for place, word in enumerate(words) if place not in paired]


def _of_unpaired(left: list[Word], right: list[Word]) -> Iterator[str]:
    opposed: set[int] = set()
    for roles in _CONFLICTING_ROLES:
        rivals = ([w for role in roles for w in side if w.role is role] for side in (left, right))
        for a, b in zip_longest(*rivals):
            if a and b:
                opposed |= {id(a), id(b)}
                what = "legal forms" if a.role is Role.LEGAL else "conflict"
                yield f"{a.written} / {b.written} ({what})"
    for side, words in zip(_SIDES, (left, right), strict=True):
        for word in words:
            if id(word) not in opposed:
                yield f"{word.written} ({_REMARKS.get(word.role, '')}only in {side})"


def _runs(words: Sequence[Word]) -> Iterator[tuple[range, str]]:
    """Each run of adjacent words, with its letters. Another parse may split those differently."""
    letters = ["".join(filter(str.isalnum, word.written)) for word in words]
    for start in range(len(words)):
        for stop in range(start + 1, min(start + _LONGEST_RUN, len(words)) + 1):
            yield range(start, stop), "".join(letters[start:stop])


def _of_the_rest(cell: Cell, used: Sequence[Word], side: str) -> Iterator[str]:
    """Accounts for the words of the cell's other parses, and for text that is in no parse."""
    told, others = {letters for _, letters in _runs(used)}, []
    for each in cell.parses:
        runs = list(_runs(each.words))
        others += unpaired_words(each.words, [run for run, letters in runs if letters in told])
        told.update(letters for _, letters in runs)
    if others:
        yield f"{' '.join(word.written for word in others)} (rest of {side})"
    for written, label in cell.asides:
        yield f"{written} ({label} in {side})"


def _of_alignment(alignments: Alignments, row: int, sides: list[Sequence[Word]]) -> Iterator[str]:
    pairs, grammar = alignments.pairs(row), int(alignments.grammars[row])
    for left, right, pair in _rejoined(pairs):
        yield _of_pair(pair, [sides[0][i] for i in left], [sides[1][i] for i in right], grammar)
    windows = [alignments.window(row, side) for side in (0, 1)]
    aligned = [pair.left for pair in pairs], [pair.right for pair in pairs]
    unpaired = (
        unpaired_words(
            words, [*runs, range(window.start), range(window.stop, len(words))] if window else runs
        )
        for words, runs, window in zip(sides, aligned, windows, strict=True)
    )
    yield from _of_unpaired(*unpaired)
    for words, window, side in zip(sides, windows, _SIDES, strict=True):
        yield from _around(words, window, side)


def explanations(
    model: NameModel, left: Strings, right: Strings, kind: str, right_kinds: bytes = b""
) -> Iterator[str]:
    """Explains row `i` of `left` against row `i` of `right`. An empty cell gives an empty text."""
    alignments = Alignments.of(model, left, right, kind, right_kinds=right_kinds)
    parsed = lru_cache(_CELLS_KEPT)(parse)  # A query comes once for each of its matches.
    for row, texts in enumerate(zip(left, right, strict=True)):
        cells = [parsed(text, kind) for text in texts]
        grammar = int(alignments.grammars[row])
        if not all(text.strip() for text in texts):
            yield ""
            continue
        sides: list[Sequence[Word]] = [
            cell.parses[chosen].words if grammar else ()
            for cell, chosen in zip(cells, alignments.parses[row], strict=True)
        ]
        rest = map(_of_the_rest, cells, sides, _SIDES)
        yield "; ".join(chain(_of_alignment(alignments, row, sides), *rest))
