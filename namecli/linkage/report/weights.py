"""Describes a model: each field's weights by level, the unused columns, and the classes of pair."""

from collections.abc import Iterator, Sequence
from math import log
from typing import NamedTuple

import numpy as np

from namecli.comparisons.options import rules_out
from namecli.comparisons.values import Integers, Level, are_known
from namecli.linkage.classes import MATCH, WORDS
from namecli.linkage.columns.choice import SetAside
from namecli.linkage.comparing import Pairs
from namecli.linkage.dependence import CONTEXTS, NO_CONTEXT, contexts_of
from namecli.linkage.model import PairScorer
from namecli.linkage.records import Levels, Records
from namecli.linkage.report.examples import LONGEST_CELL
from namecli.linkage.report.scores import percent
from namecli.reporting.charts import bar
from namecli.reporting.page import count, note, table, text

_MOST_SET_ASIDE = 50
_SAMPLED_RECORDS = 2000
_NOTABLE_DEPENDENCE = 0.25


class LevelWeight(NamedTuple):
    level: int
    m: float
    u: float

    @property
    def weight(self) -> float:
        return log(max(self.m, 1e-12) / self.u)


def context_counts(scorer: PairScorer, matches: Levels) -> Integers:
    """For each field and context, how many of these matches have the field on both sides."""
    contexts = contexts_of(scorer.weights.strangers.dependences, scorer.kinds, matches)
    by_field = zip(contexts, are_known(matches), strict=True)
    return np.array([np.bincount(own[known], minlength=len(CONTEXTS)) for own, known in by_field])


def _mean_u(scorer: PairScorer, field: int, level: int, rows: Integers) -> float:
    """The scorer's u depends on how common the values are, so it is averaged over these records.

    Each meets a rare value, as a garbled one is, in a record whose other fields are blank.
    """
    levels = np.full((len(scorer.kinds), len(rows)), Level.BLANK, np.uint8)
    levels[field] = level
    rare = np.full((len(scorer.kinds), 1), 1e-10, np.float32)
    log_u = scorer.evidence(Pairs(np.zeros_like(rows), rows, levels), rare).log_u[field]
    return float(np.exp(log_u.astype(np.float64)).mean())


def level_weights(
    scorer: PairScorer, reference: Records, field: int, contexts: Integers
) -> list[LevelWeight]:
    """Best level first. Each context has its own m, so they are mixed as the matches mix them."""
    by_context = scorer.weights.tables[MATCH][field]
    m = np.average(by_context, 0, contexts) if contexts.any() else by_context[NO_CONTEXT]
    if adjusted := scorer.weights.adjustments:
        m = np.minimum(1, m * np.exp(adjusted.by_level[field]))
    stated = np.flatnonzero(reference.cells[field].sizes)
    rows = stated[:: 1 + len(stated) // _SAMPLED_RECORDS]
    return [
        LevelWeight(level, float(m[level]), _mean_u(scorer, field, level, rows))
        for level in sorted(scorer.kinds[field].outcomes, reverse=True)
    ]


def _rough(number: float) -> int:
    """To two significant digits."""
    return round(float(f"{number:.2g}"))


def _chance(share: float) -> str:
    if share >= 0.001:
        return percent(share)
    if share <= 1e-6:
        return "&lt;1 in 1M"
    pairs = _rough(1 / share)
    return f"1 in {pairs:,}" if pairs < 10_000 else f"1 in {pairs // 1000:,}k"


def _card(
    scorer: PairScorer, field: int, levels: Sequence[LevelWeight], low: float, high: float
) -> Iterator[str]:
    fields, kind = scorer.schema.fields, scorer.kinds[field]
    label, must_agree = fields[field].label, fields[field].must_agree
    remarks = [*[kind.noun] * (kind.noun != label), *["must agree"] * must_agree]
    yield '<div class="card">'
    yield f"<h3>{text(label, LONGEST_CELL)} <small>{', '.join(remarks)}</small></h3>"
    rows = []
    for each in levels:
        is_ruled_out = must_agree and rules_out(np.array([each.level]))[0]
        weight = low if is_ruled_out else each.weight
        rows.append(
            [
                kind.outcomes[each.level].words,
                bar(weight, low, high, "colour0" if weight > 0 else "colour1"),
                "ruled out" if is_ruled_out else f"{weight:+z.1f}".replace("-", "&minus;"),
                percent(each.m),
                _chance(each.u),
            ]
        )
    yield from table("weights", ["Level", "", "Weight", "Matches", "Strangers"], rows)
    parents = [
        text(fields[each.parent].label, LONGEST_CELL)
        for each in scorer.weights.strangers.dependences
        if each.field == field and each.rate >= _NOTABLE_DEPENDENCE
    ]
    if parents:
        yield note(f"Agreement counts for less where {' or '.join(parents)} agrees too.")
    yield "</div>"


def _weights(scorer: PairScorer, reference: Records, contexts: Integers) -> Iterator[str]:
    fields = [i for i, cells in enumerate(reference.cells) if cells.sizes.any()]
    yield "<h2>Columns compared</h2>"
    if not fields:
        yield note("No record has a value to compare.")
        return
    yield note(
        "Each comparison reaches one level. <em>Matches</em> is how often the model expects two"
        " records of one entity to reach it (m), and <em>Strangers</em> how often two unrelated"
        " records do (u). The weight is the natural logarithm of m/u: above zero it speaks for a"
        " match, and below zero against. These are typical weights. Agreement on a rare value"
        " counts for more, and a blank counts for nothing."
    )
    levels = {field: level_weights(scorer, reference, field, contexts[field]) for field in fields}
    weights = [each.weight for field in fields for each in levels[field]]
    yield '<div class="cards wide">'
    for field in fields:
        yield from _card(scorer, field, levels[field], min(-1, *weights), max(1, *weights))
    yield "</div>"


def _set_aside(columns: Sequence[SetAside]) -> Iterator[str]:
    yield "<h2>Columns set aside</h2>"
    if not columns:
        yield note("None.")
        return
    rows = ([text(each.column, LONGEST_CELL), text(each.reason)] for each in columns)
    yield from table("plain", ["Column", "Why"], [*rows][:_MOST_SET_ASIDE])
    if len(columns) > _MOST_SET_ASIDE:
        yield note(f"And {count(len(columns) - _MOST_SET_ASIDE, 'other column')}.")


def _classes(scorer: PairScorer, lead: str) -> Iterator[str]:
    yield "<h2>Related records</h2>"
    yield note(
        "Records can be alike without being one entity, so a pair matches only if that explains it"
        f" better than each other relation does. {lead}"
    )
    rows = (
        [
            "the same entity" if each.name == MATCH else WORDS[each.name],
            f"{_rough(1000 * partners):,}" if partners >= 0.001 else "under 1",
        ]
        for each, partners in zip(scorer.weights.classes, scorer.weights.partners, strict=True)
    )
    yield from table("measures", ["Relation", "Records"], rows)


def described(
    scorer: PairScorer,
    reference: Records,
    contexts: Integers,
    set_aside: Sequence[SetAside],
    classes_lead: str,
) -> Iterator[str]:
    """`classes_lead` says what the size of a class counts, which depends on the job."""
    yield from _weights(scorer, reference, contexts)
    yield '<div class="columns">\n<div>'
    yield from _set_aside(set_aside)
    yield "</div>\n<div>"
    yield from _classes(scorer, classes_lead)
    yield "</div>\n</div>"
