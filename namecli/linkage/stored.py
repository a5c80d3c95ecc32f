"""A fitted linkage model as plain data, for `--save-model` and `--model`.

It holds the columns by their headers, the weights by the names of their classes and levels, and no
value of any record. A kind that gains a level later therefore still loads: that level gets its
prior. The term frequencies are counted anew in each run's reference.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.person_names import PARTS, WHOLE
from namecli.comparisons.values import LEVEL_COUNT, LEVEL_NAMES, Floats
from namecli.linkage.columns.choice import compared_positions
from namecli.linkage.columns.names import chosen_names
from namecli.linkage.dependence import Dependence
from namecli.linkage.frequencies import TermCounts
from namecli.linkage.inputs import Input
from namecli.linkage.model import Adjustments, PairScorer, Weights
from namecli.linkage.options import LinkOptions
from namecli.linkage.records import kinds_of
from namecli.linkage.schema import FIRM, MIXED, ORGANISATION, PERSON, Field, Layout, Schema
from namecli.linkage.strangers import StrangerModel
from namecli.runtime.errors import OptionError
from namecli.store.container import require
from namecli.store.models import Model
from namecli.tables.headers import Header

TYPE = "linkage"


def _by_level(numbers: Floats, kind: Kind) -> dict[str, float]:
    return {LEVEL_NAMES[level]: float(numbers[level]) for level in kind.outcomes}


def _headers(layout: Layout, header: Header) -> dict[str, Any]:
    def named(group: Sequence[int]) -> list[str]:
        """A header that is blank or stands twice is given by its number."""
        names = (header.names[i] for i in group)
        return [
            name if name.strip() and header.names.count(name) == 1 else str(i + 1)
            for i, name in zip(group, names, strict=True)
        ]

    names = {role: named(group) for role, group in layout.names.items()}
    return {"names": names, "columns": [*map(named, layout.columns)]}


def model_of(scorer: PairScorer, queries: Header, reference: Header) -> Model:
    schema, weights, kinds = scorer.schema, scorer.weights, scorer.kinds
    data: dict[str, Any] = {
        "entity": schema.entity,
        "columns": [
            {"label": c.label, "kind": c.kind, "must_agree": c.must_agree, "shift": c.shift}
            for c in schema.columns
        ],
        "agreeing_parts": [*schema.agreeing_parts],
        "queries": _headers(schema.queries, queries),
        "reference": _headers(schema.reference, reference),
        "partners": {
            c.name: float(n) for c, n in zip(weights.classes, weights.partners, strict=True)
        },
        "m": {
            name: [
                [_by_level(context, kind) for context in field]
                for field, kind in zip(table, kinds, strict=True)
            ]
            for name, table in weights.tables.items()
        },
        "u": [*map(_by_level, weights.strangers.shares, kinds)],
        "dependences": [each._asdict() for each in weights.strangers.dependences],
        "newcomers": weights.newcomers,
        "is_self": scorer.counts.is_self,
    }
    if adjusted := weights.adjustments:
        data["adjustments"] = [adjusted.intercept, [*map(_by_level, adjusted.by_level, kinds)]]
    return Model.of(TYPE, data)


def _fill(numbers: Floats, stored: Mapping[str, float]) -> None:
    for name, number in stored.items():
        require(0 < number <= 100, "a probability is out of range")
        numbers[LEVEL_NAMES.index(name)] = number


def _adjustments(adjusted: Any, count: int) -> Adjustments:
    (intercept, stored), by_level = adjusted, np.zeros((count, LEVEL_COUNT))
    for numbers, terms in zip(by_level, stored, strict=True):
        numbers[[LEVEL_NAMES.index(name) for name in terms]] = [*terms.values()]
    require(
        bool((np.abs(np.r_[intercept, by_level.ravel()]) < 50).all()), "a weight is out of range"
    )
    return Adjustments(float(intercept), by_level)


class SavedModel:
    def __init__(self, model: Model) -> None:
        self.label, data = model.label, model.data
        with model.checking():
            columns = [
                Field(
                    str(each["label"]),
                    each["kind"],
                    bool(each["must_agree"]),
                    True,
                    int(each["shift"]),
                )
                for each in data["columns"]
            ]
            require(all(c.kind in KINDS.names for c in columns), "it has an unknown kind of column")
            require(all(abs(c.shift) < 1 << 53 for c in columns), "a shift is out of range")
            require(data["entity"] in (PERSON, ORGANISATION, MIXED), "its kind of name is unknown")
            self._sides = [self._side(data[key], len(columns)) for key in ("queries", "reference")]
            unplaced, parts = Layout({}, []), [*map(str, data["agreeing_parts"])]
            self.schema = Schema(data["entity"], columns, unplaced, unplaced, parts)
            self._weights, self._is_self = self._weights_of(data), bool(data["is_self"])
        self.query_columns, self.reference_columns = (columns for _, columns in self._sides)
        """The headers of each further column."""

    def name_columns(self, side: int) -> list[str]:
        """The headers of the name in its natural order, of the queries (0) or the reference (1).

        They are to be joined, so an organisation's column is left out if people fill it too.
        """
        names, columns = self._sides[side]
        roles = [WHOLE, *PARTS, *[FIRM] * (names.get(FIRM) not in columns)]
        return [header for role in roles for header in names.get(role, ())]

    @staticmethod
    def _side(
        stored: Mapping[str, Any], count: int
    ) -> tuple[dict[str, list[str]], list[list[str]]]:
        names = {role: [*map(str, group)] for role, group in stored["names"].items()}
        columns = [[*map(str, group)] for group in stored["columns"]]
        own = names.keys() - {FIRM}
        require(own and own <= {WHOLE, *PARTS}, "it lacks its name columns")
        require(len(columns) == count and all([*columns, *names.values()]), "it lacks a column")
        return names, columns

    def _weights_of(self, data: Mapping[str, Any]) -> Weights:
        kinds = kinds_of(self.schema)
        shares = np.ones((len(kinds), LEVEL_COUNT))
        for numbers, kind, stored in zip(shares, kinds, data["u"], strict=True):
            numbers[[*kind.outcomes]] = [outcome.u or 0.5 for outcome in kind.outcomes.values()]
            _fill(numbers, stored)
        dependences = [Dependence(**each) for each in data["dependences"]]
        for *ends, rate in dependences:
            are_fields = all(isinstance(end, int) and 0 <= end < len(kinds) for end in ends)
            require(are_fields and 0 <= rate < 1, "a dependence is out of range")

        prior = Weights.prior(self.schema.entity, kinds, StrangerModel(shares, dependences))
        for name, table in prior.tables.items():
            for field, contexts in zip(table, data["m"][name], strict=True):
                for numbers, stored in zip(field, contexts, strict=True):
                    _fill(numbers, stored)
        partners = np.array([float(data["partners"][each.name]) for each in prior.classes])
        require(((partners > 0) & (partners < 1e9)).all(), "the size of a class is out of range")
        require(0 < (newcomers := float(data["newcomers"])) <= 1, "a share is out of range")
        adjusted = _adjustments(data["adjustments"], len(kinds)) if "adjustments" in data else None
        return replace(prior, partners=partners, newcomers=newcomers, adjustments=adjusted)

    def scorer(
        self, schema: Schema, kinds: Sequence[Kind], counts: TermCounts, has_rivals: bool
    ) -> PairScorer:
        weights = self._weights
        if self._is_self and has_rivals:
            # A record with that many duplicates on average has some with this probability.
            partners = weights.partners.copy()
            partners[0] /= 1 + partners[0]
            weights = replace(weights, partners=partners)
        return PairScorer(weights, schema, kinds, counts, has_rivals)

    def _layout(self, table: Input, side: int, chosen: Sequence[str], is_reference: bool) -> Layout:
        def positions(group: Sequence[str]) -> list[int]:
            return [table.header.position(name, f", which {self.label} compares") for name in group]

        names, columns = self._sides[side]
        if chosen:
            roles = chosen_names(table, chosen, {}, is_reference)
        else:
            roles = {role: positions(group) for role, group in names.items()}
        return Layout(roles, [*map(positions, columns)])

    def schema_for(self, queries: Input, reference: Input, options: LinkOptions) -> Schema:
        """The model's columns, where these tables have them."""
        if options.evidence or options.ignore or options.column_kinds or options.settings.kind:
            raise OptionError(
                f"{self.label} has chosen its columns and their kinds, so it takes no --evidence,"
                " --ignore, --column-kind or --kind: fit another model instead"
            )
        chosen = options.reference_names or options.names
        theirs = self._layout(reference, 1, chosen, is_reference=queries is not reference)
        ours = (
            theirs
            if queries is reference
            else self._layout(queries, 0, options.names, is_reference=False)
        )
        columns = [*self.schema.columns]
        for column in options.must_agree:
            position = compared_positions(column, queries.header, reference.header)[0]
            field = next((i for i, group in enumerate(ours.columns) if position in group), None)
            if field is None:
                raise OptionError(
                    f"--must-agree {column}: {self.label} does not compare that as a further"
                    " column; give the option to the run that saves the model"
                )
            columns[field] = columns[field]._replace(must_agree=True)
        return replace(self.schema, columns=columns, queries=ours, reference=theirs)
