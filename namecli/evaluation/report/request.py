"""The options of a report, and the lists that they name."""

from collections.abc import Sequence
from dataclasses import dataclass

from namecli.evaluation.reading.names import NamesById
from namecli.evaluation.report.review import Report
from namecli.runtime.errors import OptionError
from namecli.runtime.notices import notify
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice


@dataclass(frozen=True)
class Request:
    path: str | None
    queries: str | None
    reference: str | None
    names: Sequence[str]
    id: str | None
    reference_column: Sequence[str]
    reference_id_column: str | None

    def __post_init__(self) -> None:
        if self.path == "":
            raise OptionError("--report needs the name of a file")
        if (self.queries or self.reference) and not self.path:
            raise OptionError("--queries and --reference give names to a report: add --report FILE")
        if self.names and not (self.queries or self.reference):
            raise OptionError("-c chooses a column of --queries and --reference")
        if (self.reference_column or self.reference_id_column) and not self.reference:
            raise OptionError("--reference-column and --reference-id-column need --reference")

    def refuse_unused_id(self) -> None:
        """For any run but clusters, whose ids `--id-column` chooses too."""
        if self.id and not (self.queries or self.reference):
            raise OptionError("--id-column chooses a column of clusters, --queries or --reference")

    def page(self, report: Report, reading: ReadOptions) -> bytes:
        from namecli.evaluation.report.page import render

        if report.has_ids:
            self._name_the_rest(report, reading)
        elif self.queries or self.reference:
            raise OptionError(
                f"--queries and --reference name ids, which {report.gold_label} lacks"
            )
        return render(report)

    def _name_the_rest(self, report: Report, reading: ReadOptions) -> None:
        from namecli.store.reference import Reference

        wanted = set[str]().union(*report.unnamed())

        def learn(names: NamesById, path: str, own: ColumnChoice) -> None:
            for_list = ColumnChoice(names=own.names or self.names, id=own.id or self.id)
            records = Reference.open(path, reading, own, for_list).records
            rows = [row for row, key in enumerate(records.ids) if key.strip() in wanted]
            names.learn((records.ids[row] for row in rows), (records.names[row] for row in rows))

        if self.queries:
            learn(report.names.queries, self.queries, ColumnChoice())
        if self.reference:
            own = ColumnChoice(names=self.reference_column, id=self.reference_id_column)
            learn(report.names.matches, self.reference, own)
        sides = ("--queries", self.queries), ("--reference", self.reference)
        for (flag, path), ids in zip(sides, report.unnamed(), strict=True):
            if ids:
                advice = f"is {path} the right list?" if path else f"give their list with {flag}"
                notify(
                    f"the report cannot name {len(ids)} of its ids ({min(ids)[:40]!r}): {advice}"
                )
