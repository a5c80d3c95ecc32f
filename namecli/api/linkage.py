"""`dedupe` and `join`, for tables in memory."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from namecli.api.arguments import Several, job_count, refuse_others, several
from namecli.api.frames import MemoryTable, library_of
from namecli.runtime.accounting import Account
from namecli.runtime.model_files import load_models
from namecli.runtime.overwriting import refuse_overwriting
from namecli.runtime.settings import Settings
from namecli.tables.headers import Header
from namecli.tables.output import open_output
from namecli.tables.streams import FilePath
from namecli.tables.writer import unique_headers

if TYPE_CHECKING:
    from namecli.linkage.inputs import Input
    from namecli.linkage.options import LinkOptions
    from namecli.linkage.side_outputs import SideWriter


class Linking(TypedDict, total=False):
    column: Several
    id_column: str | None
    evidence: Several
    ignore: Several
    column_kinds: Several | Mapping[str, str]
    must_agree: Several
    kind: str | None
    min_score: float | None
    model: FilePath | Sequence[FilePath] | None
    jobs: int | None


def _options(call: str, given: Linking, **more: Any) -> "LinkOptions":
    from namecli.comparisons.options import parse_column_kinds
    from namecli.linkage.options import LinkOptions

    refuse_others(call, given, Linking.__optional_keys__)
    paths = given.get("model") or ()
    models = load_models([paths] if isinstance(paths, str | PathLike) else paths)
    return LinkOptions(
        names=several(given.get("column", ())),
        id=given.get("id_column"),
        evidence=several(given.get("evidence", ())),
        ignore=several(given.get("ignore", ())),
        must_agree=several(given.get("must_agree", ())),
        column_kinds=parse_column_kinds(given.get("column_kinds", ())),
        settings=Settings(kind=given.get("kind"), min_score=given.get("min_score"), models=models),
        jobs=job_count(given.get("jobs")),
        **more,
    )


def _input(table: MemoryTable) -> "Input":
    """An empty list of rows has no columns to tell, so it is given one for names."""
    from namecli.linkage.inputs import Input, refuse_too_many

    refuse_too_many(len(table), table.header.label)
    header = Header(table.header.label, table.header.names or ["name"])
    return Input(header, table.rows(range(len(header.names))))


def _earlier(given: Any, label: str, expected: Sequence[str]) -> list["Input"]:
    """A table or a file, or a list of several."""
    from namecli.linkage.inputs import read_earlier

    def is_whole(item: Any) -> bool:
        return isinstance(item, str | PathLike | list) or hasattr(item, "columns")

    is_several = isinstance(given, list | tuple) and all(map(is_whole, given))
    tables = []
    for each in () if given is None else given if is_several else [given]:
        if isinstance(each, str | PathLike):
            tables += read_earlier([each], expected)
        elif len(table := MemoryTable(each, label)):
            tables.append(_input(table))
    return tables


@contextmanager
def _side_writer(inputs: Sequence[Any], **paths: FilePath | None) -> Iterator["SideWriter"]:
    """`inputs` are arguments that may name files, one or several."""
    from namecli.linkage.side_outputs import SideOutputs, SideWriter

    outputs = SideOutputs(**paths)
    items = (
        item for each in inputs for item in (each if isinstance(each, list | tuple) else [each])
    )
    refuse_overwriting(
        (fspath(item) for item in items if isinstance(item, str | PathLike)), outputs.paths
    )
    with ExitStack() as stack:
        opened = {path: stack.enter_context(open_output(path)) for path in outputs.paths}
        yield SideWriter(outputs, opened, escape_formulas=True)


def _renamed(table: Any, names: Mapping[str, str]) -> Any:
    if not names:
        return table
    if library := library_of(table):
        return table.rename(columns=names) if library == "pandas" else table.rename(names)
    return [{names.get(key, key): cell for key, cell in row.items()} for row in table]


def dedupe(
    table: Any,
    *,
    explain: bool = False,
    labels: Any = None,
    previous: Any = None,
    master: FilePath | None = None,
    review: FilePath | None = None,
    report: FilePath | None = None,
    save_model: FilePath | None = None,
    **linking: Unpack[Linking],
) -> Any:
    """A copy of the table, with the `cluster_id`, `cluster_size` and `score` of each row.

    `labels` and `previous` are each a table or a file, or a list of several.
    """
    from namecli.linkage import dedupe as job
    from namecli.linkage.columns.candidates import own_columns
    from namecli.linkage.columns.ids import note_ids
    from namecli.linkage.labelling.labels import HEADERS
    from namecli.linkage.output import DedupeLayout
    from namecli.linkage.setup import no_progress

    options, given = _options("dedupe", linking), MemoryTable(table, "table")
    earlier = _earlier(labels, "labels", HEADERS), _earlier(previous, "previous", ["cluster_id"])
    read = labels, previous, linking.get("model")
    with _side_writer(
        read, master=master, review=review, report=report, save_model=save_model
    ) as writer:
        listed = _input(given)
        if explain or writer.outputs.show_ids:
            note_ids(listed, options)
        result = job.dedupe(listed, options, no_progress, *earlier)
        writer.of_dedupe(result, options.threshold)
    if len(given):
        account = Account()
        account.add(result.counts)
        account.close("table")
    layout = DedupeLayout(result, explain)
    added = dict(zip(layout.added, layout.added_columns(slice(None)), strict=True))
    kept = given.without(own_columns(given.header.names))
    # `extended` gives way to the table's own `score`, but the added columns keep their names.
    found = unique_headers([*kept.header.names, *added])
    taken = {name: i for i, name in enumerate(kept.header.names) if name in added}
    renaming = {name: layout.headers[i] for name, i in taken.items()}
    renaming |= {a: b for a, b in zip(found[-len(added) :], added, strict=True) if a != b}
    return _renamed(kept.extended(added), renaming)


def join(
    reference: Any,
    queries: Any,
    *,
    reference_column: Several = (),
    reference_id_column: str | None = None,
    one_to_one: bool = False,
    top: int | None = None,
    explain: bool = False,
    labels: Any = None,
    review: FilePath | None = None,
    report: FilePath | None = None,
    save_model: FilePath | None = None,
    **linking: Unpack[Linking],
) -> Any:
    """What `namecli join` writes: a frame if the queries are one, else a dict for each row."""
    from namecli.linkage.join import Joiner, JoinSelection
    from namecli.linkage.labelling.labels import HEADERS
    from namecli.linkage.output import JoinLayout

    options = _options(
        "join", linking, reference_names=several(reference_column), reference_id=reference_id_column
    )
    tables = MemoryTable(queries, "queries"), MemoryTable(reference, "reference")
    asked, listed = map(_input, tables)
    joiner = Joiner(listed, asked, options, JoinSelection(top=top, one_to_one=one_to_one))
    read = labels, linking.get("model")
    with _side_writer(read, review=review, report=report, save_model=save_model) as writer:
        compared = joiner.fit(asked, label_files=_earlier(labels, "labels", HEADERS))
        joined = joiner.decide(joiner.batch(asked), compared)
        writer.of_join(joiner, joined)
    joiner.note_nameless()
    if len(asked):
        account = Account()
        account.add(joined.counts)
        account.close("queries")
    layout = JoinLayout(joiner, explain, asked)
    copied = {place: (tables[side], i) for place, (side, i) in layout.sources.items()}
    return tables[0].of_same_type(layout.headers, [*layout.columns(joined)], copied)
