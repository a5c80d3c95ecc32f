"""A compared column of the reference: its kind, its parsed cells, and a parser for the queries'."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import pair_keys
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.cells import MAX_VALUES, Cells, texts_in
from namecli.comparisons.detection import header_words, kind_of, sample_of
from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.base import Kind, Sharing
from namecli.comparisons.values import Integers, take
from namecli.matching.blocking import Blocking
from namecli.matching.selection import Selection
from namecli.runtime.errors import OptionError
from namecli.runtime.notices import notify
from namecli.store.reference import Reference
from namecli.tables.headers import key_of

_OF_A_GROUP = re.compile(
    r"\b(household|hh|family|policy|account|case|group|employer|parent|address)\b"
)


def _detected_kind(cells: Strings, header: str) -> Kind:
    """In screening a semicolon separates alternatives, so a kind that keeps it gives way."""
    sample = sample_of(cells)
    kind = kind_of(sample, header)
    has_alternatives = any(";" in cell for cell in sample)
    is_misread = kind.name == "set" or (kind.is_one_value and has_alternatives)
    return KINDS["text"]() if is_misread else kind


def _pooled(cells: Cells, ids: Integers) -> Cells:
    """Gives each row the values of all rows with its id, unless those are too many for a cell."""
    distinct, labels = core.distinct(cells.texts)
    keys, rows = np.unique(pair_keys(ids, np.asarray(labels)), return_index=True)
    has_values = cells.sizes[rows] > 0
    keys, rows = keys[has_values], rows[has_values]
    id_count = int(ids.max(initial=0)) + 1
    which, values = owned_ranges(cells.starts[rows], cells.sizes[rows])
    owners, hashes = keys[which] >> 32, cells.values.hashes[values]
    order = np.lexsort((hashes, owners))
    owners, values, hashes = owners[order], values[order], hashes[order]
    is_new = (np.diff(owners, prepend=-1) != 0) | (np.diff(hashes, prepend=hashes[:1]) != 0)
    sizes = np.bincount(owners[is_new], minlength=id_count)
    is_pooled = (sizes[ids] > cells.sizes) & (sizes[ids] <= MAX_VALUES)
    if not is_pooled.any():
        return cells

    pooled_ids, places = np.unique(ids[is_pooled], return_inverse=True)
    firsts, ends = (np.searchsorted(keys >> 32, pooled_ids, side) for side in ("left", "right"))
    joined = Strings(
        "; ".join(take(distinct, keys[first:end] & NONE))
        for first, end in zip(firsts, ends, strict=True)
    )
    texts = np.arange(len(ids))
    texts[is_pooled] = len(ids) + places
    own_count = len(cells.values.hashes)
    starts = own_count + sizes.cumsum() - sizes
    return replace(
        cells,
        texts=take(Strings.concatenate([cells.texts, joined]), texts),
        starts=np.where(is_pooled, starts[ids], cells.starts).astype(np.int32),
        sizes=np.where(is_pooled, sizes[ids], cells.sizes).astype(np.int32),
        values=cells.values.take(np.r_[np.arange(own_count), values[is_new]]),
    )


class ParsedColumn:
    def __init__(
        self, header: str, cells: Strings, preview: Strings | None, kind_name: str | None = None
    ) -> None:
        """`preview` has the first queries' cells, which show how they write their values. It is
        None if the queries are the listed rows. Without `kind_name`, the kind is detected.
        """
        self.header = header
        kind = KINDS[kind_name]() if kind_name else _detected_kind(cells, header)
        self.kind = kind.settled_by(texts_in(core.distinct(cells)[0]))
        # A kind that is parsed whole learns from the reference only, such as which words are rare.
        is_same = preview is None or kind.is_one_value
        self._query_kind = self.kind if is_same else self.kind.settled_by(texts_in(preview or ()))
        self.cells = Cells.read(cells, self.kind, header)

    @property
    def is_shared(self) -> bool:
        """Whether relatives or colleagues may have one value.

        A passport's number must find a cover name, so an identifier is personal if in doubt.
        """
        if self.kind.name == "identifier":
            return _OF_A_GROUP.search(header_words(self.header)) is not None
        return self.kind.sharing is not Sharing.NOBODY

    def parse(self, texts: Strings) -> Cells:
        """Some queries' cells."""
        return Cells.read(texts, self._query_kind, self.header)

    def note_faults(self, label: str) -> None:
        unreadable = np.flatnonzero(self.cells.are_unreadable())
        if len(unreadable):
            example = self.cells.texts[int(unreadable[0])][:40]
            notify(
                f"{label}: {len(unreadable):,} of the cells in {self.header!r} hold no"
                f" {self.kind.noun} that can be read, such as {example!r};"
                " they count against no pair"
            )
        elif len(self.cells.sizes) and not self.cells.sizes.any():
            notify(f"{label}: {self.header!r} is blank in every row, so it is no evidence")


def _stated_kinds(reference: Reference, selection: Selection) -> dict[int, str]:
    """`--column-kind`, by position in the reference. It may name a column as either input does."""
    picker, kinds = reference.picker, dict[int, str]()
    options = [*selection.evidence, *selection.must_agree]
    compared = [*zip(options, [*picker.evidence, *picker.must_agree], strict=True)]
    for column, kind in selection.column_kinds.items():
        positions = [
            position
            for option, position in compared
            if key_of(column)
            in map(key_of, (option, *option.split("=", 1), picker.header.names[position]))
        ]
        if not positions:
            raise OptionError(
                f"--column-kind {column}={kind}: {column!r} is not among the columns of --evidence"
                f" and --must-agree, which are {', '.join(map(repr, options))}"
            )
        if any(kinds.setdefault(position, kind) != kind for position in positions):
            raise OptionError(f"--column-kind gives {column!r} two kinds, under different names")
    return kinds


def parse_columns(
    reference: Reference,
    blocking: Blocking,
    selection: Selection,
    positions: Sequence[int],
    previews: Sequence[Strings],
    noted: Sequence[int] = (),
) -> list[ParsedColumn]:
    """These columns, with a cell for each entry. Those in `noted` have had their notices."""
    kinds, columns = _stated_kinds(reference, selection), []
    for number, position in enumerate(positions):
        preview = previews[number] if previews else Strings([])
        column = ParsedColumn(
            reference.picker.header.names[position],
            take(reference.rows.columns[position], blocking.row_of_entry),
            None if selection.self_join else preview,
            kinds.get(position),
        )
        if position not in noted:
            column.note_faults(reference.label)
        if selection.per_id:
            column.cells = _pooled(column.cells, blocking.ids)
        columns.append(column)
    return columns
