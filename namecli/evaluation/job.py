"""From opened inputs to the rows that `evaluate` writes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namecli.errors import OptionError
from namecli.evaluation import PAIR_DEFAULTS, QUERY_DEFAULTS, RUN_DEFAULTS
from namecli.evaluation.checks import Floor, check_shared_ids, shortfalls
from namecli.evaluation.measures import evaluate, evaluate_pairs, evaluate_queries, parse_all
from namecli.evaluation.output import printed
from namecli.evaluation.reading import Input


class Outcome(NamedTuple):
    headers: list[str]
    rows: Iterable[Sequence[str]]
    failures: list[str]


class Evaluation:
    """What the user asked for. Making one checks the names, before any input is read."""

    def __init__(
        self, measures: Sequence[str], fail_under: Sequence[str], per_query: bool, symmetric: bool
    ) -> None:
        self._measures = [measure.name for measure in parse_all(measures)]
        self._floors = [Floor.parse(text) for text in fail_under]
        self._guarded = [floor.measure for floor in self._floors]
        self._per_query = per_query
        self._symmetric = symmetric

    def of_pairs(self, pairs: Input) -> Outcome:
        if self._per_query or self._symmetric:
            flag = "--per-query" if self._per_query else "--symmetric"
            raise OptionError(f"{flag} needs gold and a run, but {pairs.label} holds scored pairs")
        names = [*(self._measures or PAIR_DEFAULTS), *self._guarded]
        return self._totals(evaluate_pairs(pairs.scored_pairs(), names))

    def of_run(self, gold_input: Input, run_input: Input) -> Outcome:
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

    def _totals(self, values: dict[str, float]) -> Outcome:
        rows = [(name, printed(name, value)) for name, value in values.items()]
        return Outcome(["measure", "value"], rows, list(shortfalls(self._floors, values)))
