"""An opened input: what its header says it holds, and how its cells are read."""

import re
from math import isfinite, nan

from namecli.evaluation.clustered import Partition
from namecli.evaluation.reading import clusters, trec
from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table, is_binary_table
from namecli.tables.streams import Source

_MAX_RELEVANCE = 10**9
SPAN_COLUMNS = ("document", "start", "end")
_LABELS = {"true": 1, "yes": 1, "false": 0, "no": 0}
_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d+,(?!\d{3}$)\d+)")  # 1,000 may be a thousand


class Input:
    """A table or a TREC file, whose role may not be known until its header has been seen."""

    def __init__(
        self,
        source: Source,
        options: ReadOptions,
        score_column: str | None = None,
        label_column: str | None = None,
    ) -> None:
        self.label = source.label.encode(errors="backslashreplace").decode()
        self.score_column, self.label_column = score_column, label_column
        self.trec = None if is_binary_table(source) else trec.detect(source.head)
        if self.trec:
            options = ReadOptions(encoding=options.encoding, no_header=True, input_format="lines")
        self.no_header = options.no_header
        known = (*SPAN_COLUMNS, clusters.ENTITY, clusters.CLUSTER)
        expected = [c for c in (score_column, label_column, *known) if c]
        self.table = Table(source, options, expected)
        self.header = self.table.header
        self.is_empty = self.table.is_empty

    def has(self, column: str) -> bool:
        return self.header.find(column) is not None

    @property
    def holds_spans(self) -> bool:
        """Two of the three columns suffice, so that an error can name the missing one."""
        if self.label_column or self.has("query_id"):
            return False
        return sum(map(self.has, SPAN_COLUMNS)) >= (3 if self.has("match") else 2)

    @property
    def holds_entities(self) -> bool:
        return clusters.entity_position(self.header) is not None

    @property
    def holds_clusters(self) -> bool:
        return clusters.cluster_position(self.header) is not None

    @property
    def has_match_ids(self) -> bool:
        return self.has("match_id")

    @property
    def holds_scored_pairs(self) -> bool:
        """Whether `match` is a label here, and not the name that `namecli match` found."""
        if self.label_column:
            return True
        if self.holds_spans:
            return False
        return self.has("match") and not (
            self.has("match_id") and (self.has("query") or not self.has("score"))
        )

    @property
    def holds_variants(self) -> bool:
        return self.has("query") and self.has("variant") and not self.has("match_id")

    @property
    def holds_labelled_names(self) -> bool:
        """Pairs with a label and no score, which can only be gold for variants."""
        scored = self.score_column or self.has("score") or self.has("score_2")
        return self.holds_scored_pairs and not scored

    def partition(self, ids: int | None, labels: int) -> Partition:
        positions = [labels] if ids is None else [ids, labels]
        batches = self.table.batches(positions, positions)
        return clusters.read_partition(self.header, batches, ids, labels)

    def score(self, cell: str, line: int) -> float:
        score = as_number(cell)
        if not isfinite(score):
            raise at_line(self.label, line, f"the score {cell[:40]!r} is not a number like 0.85")
        return score

    def relevance(self, cell: str, line: int, what: str) -> int:
        if cell.lower() in _LABELS:
            return _LABELS[cell.lower()]
        number = as_number(cell)
        if not number.is_integer() or abs(number) > _MAX_RELEVANCE:
            cause = f"the {what} {cell[:40]!r} is not a whole number like 0 or 1, nor true or false"
            raise at_line(self.label, line, cause)
        return int(number)

    def note_repeats(self, lines: list[int], rule: str) -> None:
        if lines:
            more = f" (and {len(lines) - 1:,} more)" if len(lines) > 1 else ""
            notify(f"{self.label}, line {lines[0]}{more}: a repeated {rule}")


def as_number(cell: str) -> float:
    """NaN for what is no number."""
    try:
        return float(cell)
    except ValueError:
        return float(cell.replace(",", ".")) if _DECIMAL_COMMA.fullmatch(cell) else nan
