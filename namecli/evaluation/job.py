"""The `evaluate` job: from opened inputs to the rows of output."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from namecli.evaluation import (
    CLUSTER_DEFAULTS,
    PAIR_DEFAULTS,
    QUERY_DEFAULTS,
    RUN_DEFAULTS,
    SPAN_DEFAULTS,
    VARIANT_DEFAULTS,
)
from namecli.evaluation.checks import (
    Minimum,
    check_shared_documents,
    check_shared_ids,
    check_shared_names,
    check_shared_rows,
    shortfalls,
)
from namecli.evaluation.clustered import Partition
from namecli.evaluation.counted import Counts
from namecli.evaluation.measures import (
    cluster_measures,
    evaluate,
    evaluate_clusters,
    evaluate_pairs,
    evaluate_queries,
    evaluate_rows,
    parse_all,
    span_measures,
)
from namecli.evaluation.output import printed
from namecli.evaluation.reading import clusters
from namecli.evaluation.reading.input import Input
from namecli.evaluation.reading.pairs import ScoredPair, read_pairs
from namecli.evaluation.reading.runs import read_gold, read_run
from namecli.evaluation.reading.spans import read_spans
from namecli.evaluation.reading.variants import VariantReader
from namecli.evaluation.report.review import Report
from namecli.evaluation.spans import count_spans
from namecli.runtime.errors import DataError, OptionError


class Outcome(NamedTuple):
    headers: list[str]
    rows: Iterable[Sequence[str]]
    failures: list[str]


def are_clusters(gold: Input, runs: Sequence[Input]) -> bool:
    if gold.holds_spans or any(each.holds_variants for each in runs):
        return False
    return gold.holds_entities or any(each.holds_clusters for each in runs)


def _read_clusters(source: Input, id_column: str | None, gold_ids: str | None) -> Partition:
    """`gold_ids` is the header of the gold's ids, which the run may have too."""
    if source.is_empty:
        return clusters.NO_ROWS
    header = source.header
    if (labels := clusters.cluster_position(header)) is None:
        raise DataError(
            f"{source.label}: no clusters to judge. They are the cluster_id column that dedupe or"
            " match --self --clusters writes, and GOLD comes first"
        )
    if id_column:
        return source.partition(header.position(id_column), labels)
    return source.partition(clusters.id_position(header, [gold_ids, "id"]), labels)


class Evaluation:
    """The requested evaluation. The measures' names are checked here, before any input is read."""

    def __init__(
        self,
        measures: Sequence[str],
        fail_under: Sequence[str],
        per_query: bool,
        symmetric: bool,
        spans: str | None,
    ) -> None:
        self._measures = [measure.name for measure in parse_all(measures)]
        self._minimums = [Minimum.parse(text) for text in fail_under]
        self._guarded = [minimum.measure for minimum in self._minimums]
        self._per_query = per_query
        self.symmetric = symmetric
        self._spans = spans

    def of_pairs(self, source: Input, report: Report | None) -> Outcome:
        self._refuse_spans_option(source)
        if self._per_query or self.symmetric:
            flag = "--per-query" if self._per_query else "--symmetric"
            raise OptionError(f"{flag} needs gold and a run, but {source.label} holds scored pairs")
        pairs: Iterable[ScoredPair] = read_pairs(source, with_names=report is not None)
        if report:
            pairs = list(pairs)
        names = [*(self._measures or PAIR_DEFAULTS), *self._guarded]
        totals = evaluate_pairs(((pair.score, pair.is_right) for pair in pairs), names)
        if report:
            report.add_pairs(source.label, list(pairs), totals)
        return self._totals(totals)

    def of_runs(
        self, gold: Input, runs: Sequence[Input], report: Report | None, id_column: str | None
    ) -> Outcome:
        """One run's outcome, or those of several under a leading `run` column."""
        if gold.holds_spans:
            if report:
                raise OptionError(f"--report draws scores, which the spans of {gold.label} lack")
            outcomes = list(self._of_spans(gold, runs))
        elif are_clusters(gold, runs):
            self._refuse_spans_option(gold)
            if report:
                raise OptionError("--report draws the scores of pairs, which clusters lack")
            outcomes = list(self._of_clusters(gold, runs, id_column))
        else:
            self._refuse_spans_option(gold)
            of_variants = any(each.holds_variants for each in (gold, *runs))
            outcomes = list(
                (self._of_variants if of_variants else self._of_ids)(gold, runs, report)
            )
        if len(outcomes) == 1:
            return outcomes[0]
        labelled = [(run.label, outcome) for run, outcome in zip(runs, outcomes, strict=True)]
        return Outcome(
            ["run", *outcomes[0].headers],
            ((label, *row) for label, outcome in labelled for row in outcome.rows),
            [f"{label}: {failure}" for label, outcome in labelled for failure in outcome.failures],
        )

    def _of_ids(
        self, gold_input: Input, runs: Sequence[Input], report: Report | None
    ) -> Iterator[Outcome]:
        names = report.names if report else None
        gold = read_gold(gold_input, self.symmetric, names)
        for source in runs:
            run = read_run(source, self.symmetric, names)
            check_shared_ids(gold, run, gold_input.label, source.label)
            totals = evaluate(
                gold, run, self._totalled(RUN_DEFAULTS, report), symmetric=self.symmetric
            )
            if report:
                report.add_run(source.label, gold, run, totals)
            values = evaluate_queries(gold, run, self._measures or QUERY_DEFAULTS)
            yield self._outcome(totals, "query_id", values)

    def _of_variants(
        self, gold_input: Input, runs: Sequence[Input], report: Report | None
    ) -> Iterator[Outcome]:
        reader = VariantReader()
        gold = reader.gold(gold_input, self.symmetric)
        for source in runs:
            run = reader.run(source)
            check_shared_names(gold, run, gold_input.label, source.label)
            totals = evaluate(gold, run, self._totalled(VARIANT_DEFAULTS, report))
            if report:
                report.add_variants(source.label, gold, run, totals)
            values = evaluate_queries(gold, run, self._measures or VARIANT_DEFAULTS)
            yield self._outcome(totals, "query", values)

    def _of_spans(self, gold_input: Input, runs: Sequence[Input]) -> Iterator[Outcome]:
        if self.symmetric:
            raise OptionError(f"--symmetric is for pairs, but {gold_input.label} holds spans")
        chosen = span_measures(self._measures or SPAN_DEFAULTS)
        guarded = span_measures(self._guarded)
        with_ids = gold_input.has_match_ids
        gold = read_spans(gold_input, with_ids)
        for source in runs:
            run = read_spans(source, with_ids)
            check_shared_documents(gold, run, gold_input.label, source.label)
            documents = count_spans(gold, run, self._spans or "exact")
            total = Counts.total(documents.values())
            totals = {name: compute(total) for name, _, compute in [*chosen, *guarded]}
            values = (
                (document, name, compute(counts))
                for document, counts in documents.items()
                if any(counts)
                for name, _, compute in chosen
            )
            yield self._outcome(totals, "document", values)

    def _of_clusters(
        self, gold_input: Input, runs: Sequence[Input], id_column: str | None
    ) -> Iterator[Outcome]:
        from namecli.evaluation.contingency import Contingency  # Only clusters need numpy.

        if gold_input.score_column:
            raise OptionError("--score-column does not apply to clusters")
        chosen = self._measures or CLUSTER_DEFAULTS
        cluster_measures([*chosen, *self._guarded])
        header, gold_ids = gold_input.header, None
        if (entities := clusters.entity_position(header)) is None:
            judged = read_gold(gold_input, symmetric=False, names=None)
            gold = clusters.entities_of(judged, gold_input.label)
        else:
            ids = clusters.gold_id_position(header, id_column)
            gold = gold_input.partition(ids, entities)
            gold_ids = None if ids is None else header.names[ids]
        for source in runs:
            rows = Contingency(gold, _read_clusters(source, id_column, gold_ids))
            check_shared_rows(
                rows, gold_input.label, source.label, is_complete=entities is not None
            )
            totals = evaluate_clusters(rows.overlaps(), self._totalled(CLUSTER_DEFAULTS, None))
            yield self._outcome(totals, "id", evaluate_rows(rows.by_row(), chosen))

    def _refuse_spans_option(self, gold: Input) -> None:
        if self._spans:
            raise OptionError(f"--spans needs the headers document, start and end in {gold.label}")

    def _totalled(self, defaults: Sequence[str], report: Report | None) -> list[str]:
        """The measures whose totals are needed: for the output, the report or `--fail-under`."""
        if self._per_query and not report:
            return self._guarded
        return [*(self._measures or defaults), *self._guarded]

    def _outcome(
        self, totals: dict[str, float], unit: str, values: Iterable[tuple[str, str, float]]
    ) -> Outcome:
        """`values`, by query or by document, are lazy and so cost nothing without --per-query."""
        outcome = self._totals(totals)
        if not self._per_query:
            return outcome
        rows = ((key, name, printed(name, value)) for key, name, value in values)
        return Outcome([unit, *outcome.headers], rows, outcome.failures)

    def _totals(self, values: dict[str, float]) -> Outcome:
        rows = [(name, printed(name, value)) for name, value in values.items()]
        return Outcome(["measure", "value"], rows, list(shortfalls(self._minimums, values)))
