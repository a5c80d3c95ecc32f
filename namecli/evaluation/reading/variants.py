"""Reads judged and generated variants, which are known by their spelling and not by an id."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from unicodedata import normalize

from namecli.evaluation.measures import Gold, Results
from namecli.evaluation.reading.input import Input
from namecli.runtime.errors import at_line
from namecli.tables.records import MAX_NAME_LENGTH


class VariantReader:
    """Files each name under the first spelling that any of the inputs used for it."""

    def __init__(self) -> None:
        self._first_seen: dict[str, str] = {}

    def _known_as(self, name: str) -> str:
        # Composing a run of combining marks takes quadratic time, so skip it for overlong texts.
        composed = normalize("NFC", name) if len(name) <= MAX_NAME_LENGTH else name
        return self._first_seen.setdefault(" ".join(composed.lower().split()), name)

    def gold(self, source: Input, symmetric: bool) -> Gold:
        gold: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for left, right, relevance in _named_pairs(source):
            name, variant = self._known_as(left), self._known_as(right)
            if relevance > 0 and variant not in ("", name):
                gold[name][variant] = relevance
                if symmetric:
                    gold[variant][name] = relevance
        return dict(gold)

    def run(self, source: Input) -> Results:
        found: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for name, variant, score in _scored_variants(source):
            found[self._known_as(name)].setdefault(self._known_as(variant), score)
        return {n: sorted(s.items(), key=itemgetter(1), reverse=True) for n, s in found.items()}


def _named_pairs(source: Input) -> Iterator[tuple[str, str, int]]:
    """Each row's name, its variant, and their relevance, which is 1 if no column gives it."""
    label = source.label_column or next(filter(source.has, ("relevance", "match")), None)
    labels = [source.header.position(label)] if label else []
    named = [c for c in (("query", "variant"), ("left", "right")) if all(map(source.has, c))]
    if named:
        positions = [*map(source.header.position, named[0])]
    else:
        others = set(range(len(source.header.names))) - {*labels, source.header.find("id")}
        positions = sorted(others)
        if len(positions) != 2 or not (labels or source.no_header):
            raise source.header.error("gold for variants has query,variant or left,right,match")
    for line, (name, variant, *cell) in source.table.texts(*positions, *labels):
        if not name:
            raise at_line(source.label, line, "the name is empty")
        yield name, variant, source.relevance(cell[0], line, "label") if cell else 1


def _scored_variants(source: Input) -> Iterator[tuple[str, str, float]]:
    """Each row's name, variant and score, which is 1 if there is no such column."""
    if source.is_empty:
        return
    scored = source.score_column or source.has("score")
    columns = ["query", "variant", *([source.score_column or "score"] if scored else [])]
    for line, (name, variant, *cell) in source.table.texts(*map(source.header.position, columns)):
        if variant:
            yield name, variant, source.score(cell[0], line) if cell else 1
