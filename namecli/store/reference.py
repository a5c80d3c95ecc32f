"""The fixed list that queries are compared with, read from a table or from an index."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from namecli._native.core import Strings
from namecli.runtime import audit
from namecli.runtime.errors import DataError
from namecli.runtime.notices import notify
from namecli.runtime.settings import Settings
from namecli.store import container
from namecli.store.names import Names, Structure
from namecli.tables.column_types import UNTYPED, is_type_name
from namecli.tables.headers import Header
from namecli.tables.layout import ReadOptions
from namecli.tables.output import Write
from namecli.tables.published import note_unconverted
from namecli.tables.reader import Rows, Table
from namecli.tables.records import ColumnChoice, Picker, Records
from namecli.tables.streams import FilePath, Source
from namecli.tables.whole import read_whole
from namecli.text.normalize import Form

if TYPE_CHECKING:
    from namecli.store.aliases import Aliases

KIND = "index"


def _stored_cells(content: dict[str, Any], header: Header) -> list[Strings]:
    """An index of a typed table has them for each column, or None where they are its texts."""
    if "column_types" not in content:
        return []
    both = zip(content["columns"], content["stored_cells"], strict=True)
    stored = [texts if cells is None else cells for texts, cells in both]
    container.require(
        len(header.types) == len(stored)
        and all(map(is_type_name, header.types))
        and {*map(Strings.__len__, stored)} == {len(content["columns"][0])},
        "its types do not fit its columns",
    )
    return stored


def _origin(file: dict[str, Any]) -> dict[str, Any]:
    origin = {key: file[key] for key in ("path", "sha256", "bytes", "rows")}
    container.require(
        all(isinstance(value, str | int | None) for value in origin.values()),
        "the record of its list's file is of the wrong type",
    )
    return origin


class Reference:
    def __init__(self, rows: Rows, picker: Picker) -> None:
        self.rows = rows
        self.picker = picker
        self.label = picker.header.label
        self.is_index = False
        self.settings = Settings()
        """The settings that the index was built with, if this is one."""
        self.built_from: dict[str, Any] | None = None
        """The path, SHA-256, bytes and rows of the list's file. An index remembers them."""
        self._levels: dict[str, Structure] = {}

    @cached_property
    def records(self) -> Records:
        return self.picker.records(self.rows)

    @cached_property
    def aliases(self) -> "Aliases | None":
        if not self.picker.aliases:
            return None
        from namecli.store.aliases import Aliases

        columns = [self.rows.columns[i] for i in self.picker.aliases]
        return Aliases.split(self.records.names, columns, self.label)

    @cached_property
    def entries(self) -> Records:
        """What is searched: the records, each once for its name and once for each alias."""
        if self.aliases is None:
            return self.records
        return replace(self.records.take(self.aliases.owners), names=self.aliases.names)

    @classmethod
    def of(cls, names: Strings, ids: Strings | None = None, label: str = "names") -> "Reference":
        """A list that is in memory. Without ids, its rows are numbered from 1."""
        columns = {"name": names} if ids is None else {"name": names, "id": ids}
        picker = Picker.resolve(Header(label, list(columns)), ColumnChoice())
        picker = replace(picker, noted=None)  # Whoever read the names has given the notices.
        return cls(Rows(list(columns.values()), range(1, len(names) + 1), 0), picker)

    @classmethod
    def open(
        cls,
        path: FilePath,
        options: ReadOptions,
        choice: ColumnChoice,
        list_choice: ColumnChoice | None = None,
        all_columns: bool = False,
    ) -> "Reference":
        """Read a list or an index.

        If the file is a list, `list_choice` replaces `choice`. It may add the column options that
        the user gave for both inputs, which an index ignores because its columns are already
        chosen.
        """
        with Source(path, is_digested=all_columns) as source:
            if container.is_container(source.head) or source.suffix == ".idx":
                return cls.from_content(container.load(source, KIND), source.label, choice)
            choice = list_choice or choice
            table = Table(source, options, choice.expected)
            if table.is_empty:
                raise DataError(f"{source.label}: the file is empty")
            reference = cls._from_table(table, choice, all_columns)
        if source.record:
            reference.built_from = _origin(source.record.plain())
        return reference

    @classmethod
    def _from_table(cls, table: Table, choice: ColumnChoice, all_columns: bool) -> "Reference":
        if not choice.aliases:
            note_unconverted(table.header)
        picker = Picker.resolve(table.header, choice, table.sample)
        rows = read_whole(table, picker, all_columns)
        if not rows:
            notify(f"{table.label}: there are no names below the header")
        return cls(rows, picker)

    @classmethod
    def from_content(cls, content: dict[str, Any], label: str, choice: ColumnChoice) -> "Reference":
        with container.checking(label, KIND):
            header = Header(
                label, Strings(content["header"]).tolist(), content.get("column_types", ())
            )
            columns = content["columns"]
            count = len(columns[0])
            lengths = [Strings.__len__(column) for column in columns]
            container.require(
                lengths == [count] * len(header.names), "its columns differ in length"
            )
            rows = Rows(columns, range(1, count + 1), 0, _stored_cells(content, header))
            stored = Picker(header, list(content["name_columns"]), content["id_column"], [])
            stored = replace(stored, aliases=list(content.get("alias_columns", [])))
            stored = replace(stored, kind=content.get("kind_column"))
            container.require(isinstance(stored.kind, str | None), "its kind column is no text")
            container.require(
                stored.names and all(position in range(len(columns)) for position in stored.wanted),
                "it lacks its name or id column",
            )
            picker = replace(
                stored,
                names=[header.position(column) for column in choice.names] or stored.names,
                id=header.position(choice.id) if choice.id else stored.id,
            ).adding(choice)
            reference = cls(rows, picker)
            reference.is_index = True
            reference.settings = Settings.from_plain(content["settings"], label)
            if (picker.names, picker.aliases) == (stored.names, stored.aliases):
                reference._levels = dict(content["levels"])
                if stored.aliases:
                    from namecli.store.aliases import Aliases

                    reference.aliases = Aliases.from_content(content["aliases"], count)
            reference.records  # noqa: B018 (checks the stored positions)
            if "built_from" in content:
                reference.built_from = _origin(content["built_from"])
        if record := audit.current and audit.last_with(label, audit.current.inputs):
            record.rows, record.more["built_from"] = count, reference.built_from
            record.note_editions(header.names, columns)
        return reference

    def choosing(self, choice: ColumnChoice) -> "Reference":
        """The same list and structures with other columns, as if it were saved and opened."""
        chosen = self.from_content(self.content(), self.label, choice)
        chosen.is_index = self.is_index
        return chosen

    def content(self) -> dict[str, Any]:
        content = {
            "header": self.picker.header.names,
            "columns": self.rows.columns,
            "name_columns": self.picker.names,
            "id_column": self.picker.id,
            "settings": self.settings.plain(),
            "levels": self._levels,
        }
        if {*self.picker.header.types} != {UNTYPED}:
            both = zip(self.rows.columns, self.rows.copied(True), strict=True)
            content["column_types"] = self.picker.header.types
            content["stored_cells"] = [None if cells is texts else cells for texts, cells in both]
        if self.built_from:
            content["built_from"] = self.built_from
        if self.picker.kind is not None:
            content["kind_column"] = self.picker.kind
        if self.aliases:
            content.update(alias_columns=self.picker.aliases, aliases=self.aliases.content())
        return content

    def save(self, write: Write) -> None:
        container.save(write, KIND, self.content())

    @contextmanager
    def preparing(self, form: Form | str, jobs: int, quietly: bool = False) -> Iterator[Names]:
        """The names in one form, on which to build a search.

        On leaving the context, a notice says if the index was outdated or lacked a structure.
        """
        form = Form.of(form)
        has_other_parser = self._has_only_other_versions(form)
        with self.using():
            names = self._stored_names(form, jobs)
            if names is None:
                names = Names.of(self.entries.names, form, jobs)
                names.is_outdated = form.level in self._levels
                self._levels[form.level] = names.stored
            yield names
        if quietly:
            return
        if has_other_parser:
            notify(
                f"{self.label} was built with another version of the name parser or of its word"
                " lists, so this run builds it again in memory; `namecli index` renews it"
            )
        elif names.is_outdated:
            notify(
                f"{self.label} was built with libraries that gave other results than those now"
                " installed, so this run builds it again in memory; `namecli index` renews it"
            )
        elif self.is_index and names.built:
            notify(
                f"{self.label} lacks structures for this run, which builds them in memory; to store"
                " them, give `namecli index` this run's -k, --scorer, --filter and --normalize"
            )

    def _has_only_other_versions(self, form: Form) -> bool:
        levels = [*map(str, self._levels)]  # the keys of a damaged index may be of any type
        return form.level not in levels and any(map(form.is_version_of, levels))

    def _stored_names(self, form: Form, jobs: int) -> Names | None:
        if (level := form.level) not in self._levels:
            return None
        names = Names(self._levels[level], form, jobs, self._checking)
        fits = (names.level, names.row_count) == (level, len(self.entries))
        container.require(fits, "its names do not fit its rows")
        return names if names.is_current() else None

    def _checking(self) -> AbstractContextManager[None]:
        return container.checking(self.label, KIND) if self.is_index else nullcontext()

    def using(self) -> AbstractContextManager[None]:
        """Report corruption that a search finds as damage to the index file."""
        return container.using(self.label, KIND) if self.is_index else nullcontext()
