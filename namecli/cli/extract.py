from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from namecli.cli import options
from namecli.cli.auditing import Audited
from namecli.cli.options import option
from namecli.extraction.spotters import SPOTTERS
from namecli.text import LEVELS

if TYPE_CHECKING:
    from namecli.cli.inputs import ReferenceColumns
    from namecli.cli.running import Run, Spread, Writing
    from namecli.extraction.documents import Documents
    from namecli.extraction.options import ExtractOptions
    from namecli.tables.layout import ReadOptions
    from namecli.tables.records import ColumnChoice


def _choice(name: str, *choices: str, help: str) -> options.Option:
    return option(
        name, type=click.Choice(choices), default=choices[0], show_default=True, help=help
    )


def _extract_options(model_paths: tuple[str, ...], **values: Any) -> ExtractOptions:
    from namecli.extraction.options import ExtractOptions
    from namecli.runtime.model_files import load_models

    extract_options = ExtractOptions(models=load_models(model_paths), **values)
    source = click.get_current_context().get_parameter_source
    extract_options.refuse_other_scorers(
        name for name in values if source(name) is not ParameterSource.DEFAULT
    )
    return extract_options


searching = options.bundle(
    "extract_options",
    _extract_options,
    _choice(
        "--scorer",
        *("levenshtein", "name"),
        help="levenshtein finds a name as it is listed, give or take some edits. name finds it as"
        " text writes it: in any order, shortened, or in another script.",
    ),
    option(
        "--min-score",
        type=float,
        metavar="0..1",
        help="For --scorer name, the lowest score that matches.  [default: 0.5]",
    ),
    options.KIND,
    options.MODEL,
    option(
        "--short-forms",
        is_flag=True,
        help="For --scorer name, also find a surname alone, after the full name in that document.",
    ),
    option(
        "--explain",
        is_flag=True,
        help="For --scorer name, add a column that says which words were paired, and why.",
    ),
    option(
        "-k",
        "--max-distance",
        default=2,
        show_default=True,
        metavar="N",
        help="Allow at most N edits. This and --scale, --boundaries, --normalize and --filter are"
        " not for --scorer name.",
    ),
    _choice(
        "--scale",
        *("strict", "loose", "none"),
        help="Lower -k for short names: strict allows one edit per 6 characters; loose allows 1 up"
        " to 5 characters and 2 up to 11.",
    ),
    _choice("--boundaries", "word", "none", help="Whether spans start and end at word edges."),
    _choice("--overlaps", "best", "all", help="Keep the best of overlapping spans, or all."),
    option(
        "--normalize",
        type=click.Choice(LEVELS),
        default="fold",
        show_default=True,
        help="As for match; none suits gene names and codes.",
    ),
    option("--context", type=int, metavar="N", help="Add each hit with N characters on each side."),
    _choice("--filter", *SPOTTERS.names, help="How to search; all give the same result."),
    option("--prefix-length", type=int, metavar="N", help="For --filter ngpp.  [default: 10]"),
    option("--ngram-size", type=int, metavar="N", help="For --filter ngram.  [default: 2]"),
)


def _documents(**values: Any) -> Documents:
    from namecli.extraction.documents import Documents

    return Documents(**values)


splitting = options.bundle(
    "documents",
    _documents,
    option("--lines", is_flag=True, help="Each line is a document, known by its number."),
    option(
        "--text-column", metavar="COLUMN", help="TEXT is a table with documents in this column."
    ),
)


@click.command(cls=Audited, epilog=options.listing("Filters", SPOTTERS))
@click.argument("dictionary", type=options.FILE)
@click.argument("texts", metavar="[TEXT]...", type=options.FILE, nargs=-1)
@searching
@splitting
@options.columns(options.COLUMN, options.ID_COLUMN)
@options.reference_columns
@options.reading
@options.writing()
@options.running
@options.spreading
def extract(
    dictionary: str,
    texts: tuple[str, ...],
    extract_options: ExtractOptions,
    documents: Documents,
    columns: ColumnChoice,
    reference_columns: ReferenceColumns,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
    spread: Spread,
) -> None:
    """Search: find the names of a list in running text.

    Each TEXT is streamed as one document; with none, standard input is. The output has the columns
    document, line, start, end, text, match_id, match and distance, or score with --scorer name.
    start and end count code points from 0, and end is exclusive. With --text-column, --id-column
    names the documents' id column.

    A folder stands for all the text files in it and in its subfolders.

    \b
    Examples:
      namecli extract watchlist.csv report.txt --scorer name --short-forms
      namecli extract watchlist.csv report.txt --context 30
    """
    from dataclasses import replace

    from namecli.extraction.documents import text_files
    from namecli.extraction.extractor import Extractor
    from namecli.extraction.output import ExtractWriter
    from namecli.extraction.passages import of_shard
    from namecli.runtime.notices import notify

    files = text_files(texts or ["-"])
    reading = replace(reading, shared=documents.text_column is not None)
    with run.table(
        writing, [dictionary, *files, *(model.label for model in extract_options.models)]
    ) as write:
        for_list = replace(columns, id=None) if documents.text_column else columns
        extractor = Extractor(
            reference_columns.open(dictionary, reading, for_list), extract_options, run.jobs
        )
        writer = ExtractWriter(
            extractor.reference, extract_options, writing.format, writing.escape_formulas
        )
        batches = documents.read(files, reading, columns.id, extract_options.margin)
        searches = spread.runner(run.jobs)(extractor.search, of_shard(batches, spread.shard))
        pieces = (writer.piece(rows) for rows in extractor.select(searches))
        run.drain(write, writer.header(), pieces, unit="characters")
        run.counts["reference_rows_without_name"] = extractor.rows_without_name
        if not run.counts["characters"]:
            notify("no text was read")
