"""The files that a run writes besides its result: the model, the review, the master, the report."""

from collections.abc import Iterator, Mapping, Sequence
from os import fspath
from typing import NamedTuple, Protocol

from namecli._native.core import Column
from namecli.linkage.dedupe import Deduplicated
from namecli.linkage.join import Joined, Joiner
from namecli.linkage.labelling.sheet import ReviewSheet
from namecli.linkage.master import MasterLayout
from namecli.linkage.stored import model_of
from namecli.tables.column_types import ColumnType
from namecli.tables.output import Write
from namecli.tables.sending import check_format, table_output
from namecli.tables.streams import FilePath
from namecli.tables.typed.review import ReviewLayout
from namecli.tables.writer import Formatter, format_for


class _Table(Protocol):
    @property
    def headers(self) -> Sequence[str]: ...
    @property
    def types(self) -> Mapping[int, ColumnType | None] | None: ...
    @property
    def review(self) -> ReviewLayout | None: ...
    def columns(self, is_typed: bool) -> Iterator[list[Column]]: ...


class SideOutputs(NamedTuple):
    """Each is a path or None. A table's format is that of its extension."""

    save_model: FilePath | None = None
    review: FilePath | None = None
    master: FilePath | None = None
    report: FilePath | None = None

    @property
    def show_ids(self) -> bool:
        return any((self.review, self.master, self.report))

    @property
    def paths(self) -> list[str]:
        """A format that cannot be written is refused here, before any work."""
        for table in filter(None, (self.review, self.master)):
            check_format(fspath(table))
        return [fspath(path) for path in self if path is not None]


class SideWriter:
    def __init__(
        self, outputs: SideOutputs, opened: Mapping[str, Write], escape_formulas: bool
    ) -> None:
        self.outputs, self._opened, self._escape_formulas = outputs, opened, escape_formulas

    def _table(self, path: FilePath, table: _Table) -> None:
        format, write = format_for(path), self._opened[fspath(path)]
        formatter = Formatter(
            table.headers, format, self._escape_formulas, table.types, table.review
        )
        with table_output(format, write, fspath(path)) as take:
            take(formatter.header())
            for columns in table.columns(formatter.is_typed):
                take(formatter.rows(columns))

    def of_dedupe(self, result: Deduplicated, threshold: float) -> None:
        model, review, master, report = self.outputs
        if model:
            header = result.table.header
            model_of(result.scorer, header, header).save(self._opened[fspath(model)])
        if review:
            self._table(review, ReviewSheet.of_dedupe(result))
        if master:
            self._table(master, MasterLayout(result))
        if report:
            from namecli.linkage.report import render_dedupe

            self._opened[fspath(report)](render_dedupe(result, threshold).encode())

    def of_join(self, joiner: Joiner, joined: Joined | None) -> None:
        """A streamed run has no `joined`, and writes only its model."""
        model, review, _, report = self.outputs
        if model:
            headers = joiner.preview.header, joiner.reference.header
            model_of(joiner.scorer, *headers).save(self._opened[fspath(model)])
        if review and joined:
            self._table(review, ReviewSheet.of_join(joiner, joined))
        if report and joined:
            from namecli.linkage.report import render_join

            self._opened[fspath(report)](render_join(joiner, joined).encode())
