"""From opened inputs to the rows that `evaluate` writes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namecli.errors import OptionError
from namecli.evaluation import (
    PAIR_DEFAULTS,
    QUERY_DEFAULTS,
    RUN_DEFAULTS,
    SPAN_DEFAULTS,
    VARIANT_DEFAULTS,
)
from namecli.evaluation.checks import Floor, check_shared_documents, check_shared_ids, shortfalls
from namecli.evaluation.counted import Counts
from namecli.evaluation.measures import (
    evaluate,
    evaluate_pairs,
    evaluate_queries,
    parse_all,
    span_measures,
)
from namecli.evaluation.output import printed
from namecli.evaluation.reading import Input
from namecli.evaluation.spans import count_spans
from namecli.evaluation.variants import read_variants


class Outcome(NamedTuple):
    headers: list[str]
    rows: Iterable[Sequence[str]]
    failures: list[str]


class Evaluation:
    """What the user asked for. Making one checks the names, before any input is read."""

    def __init__(
        self,
        measures: Sequence[str],
        fail_under: Sequence[str],
        per_query: bool,
        symmetric: bool,
        spans: str | None,
    ) -> None:
        self._measures = [measure.name for measure in parse_all(measures)]
        self._floors = [Floor.parse(text) for text in fail_under]
        self._guarded = [floor.measure for floor in self._floors]
        self._per_query = per_query
        self._symmetric = symmetric
        self._spans = spans

    def of_pairs(self, pairs: Input) -> Outcome:
        self._refuse_spans_option(pairs)
        if self._per_query or self._symmetric:
            flag = "--per-query" if self._per_query else "--symmetric"
            raise OptionError(f"{flag} needs gold and a run, but {pairs.label} holds scored pairs")
        names = [*(self._measures or PAIR_DEFAULTS), *self._guarded]
        return self._totals(evaluate_pairs(pairs.scored_pairs(), names))

    def of_run(self, gold_input: Input, run_input: Input) -> Outcome:
        if gold_input.holds_spans:
            return self._of_spans(gold_input, run_input)
        self._refuse_spans_option(gold_input)
        if run_input.holds_variants or gold_input.holds_variants:
            return self._of_variants(gold_input, run_input)
        gold, run = gold_input.gold(self._symmetric), run_input.run(self._symmetric)
        check_shared_ids(gold, run, gold_input.label, run_input.label)
        if not self._per_query:
            names = [*(self._measures or RUN_DEFAULTS), *self._guarded]
            return self._totals(evaluate(gold, run, names, symmetric=self._symmetric))
        totals = evaluate(gold, run, self._guarded, symmetric=self._symmetric)
        values = evaluate_queries(gold, run, self._measures or QUERY_DEFAULTS)
        return Outcome(
            ["query_id", "measure", "value"],
            ((query, name, printed(name, value)) for query, name, value in values),
            list(shortfalls(self._floors, totals)),
        )

    def _of_variants(self, gold_input: Input, run_input: Input) -> Outcome:
        gold, run = read_variants(gold_input, run_input, self._symmetric)
        names = self._measures or VARIANT_DEFAULTS
        if not self._per_query:
            return self._totals(evaluate(gold, run, [*names, *self._guarded]))
        values = evaluate_queries(gold, run, names)
        return Outcome(
            ["query", "measure", "value"],
            ((query, name, printed(name, value)) for query, name, value in values),
            list(shortfalls(self._floors, evaluate(gold, run, self._guarded))),
        )

    def _of_spans(self, gold_input: Input, run_input: Input) -> Outcome:
        if self._symmetric:
            raise OptionError(f"--symmetric is for pairs, but {gold_input.label} holds spans")
        chosen = span_measures(self._measures or SPAN_DEFAULTS)
        guarded = span_measures(self._guarded)
        with_ids = gold_input.has_match_ids
        gold, run = gold_input.spans(with_ids), run_input.spans(with_ids)
        check_shared_documents(gold, run, gold_input.label, run_input.label)
        documents = count_spans(gold, run, self._spans or "exact")
        total = Counts.total(documents.values())
        totals = {name: compute(total) for name, _, compute in [*chosen, *guarded]}
        if not self._per_query:
            return self._totals(totals)
        rows = (
            (document, name, printed(name, compute(counts)))
            for document, counts in documents.items()
            if any(counts)
            for name, _, compute in chosen
        )
        failures = list(shortfalls(self._floors, totals))
        return Outcome(["document", "measure", "value"], rows, failures)

    def _refuse_spans_option(self, gold: Input) -> None:
        if self._spans:
            raise OptionError(f"--spans needs the headers document, start and end in {gold.label}")

    def _totals(self, values: dict[str, float]) -> Outcome:
        rows = [(name, printed(name, value)) for name, value in values.items()]
        return Outcome(["measure", "value"], rows, list(shortfalls(self._floors, values)))
