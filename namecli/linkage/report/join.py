"""The page of `join --report`."""

from collections.abc import Iterator, Sequence

from namecli.linkage.join import Joined, Joiner
from namecli.linkage.report import examples
from namecli.linkage.report.findings import Example, Findings
from namecli.linkage.report.scores import ALONE, DOUBTFUL, FOUND, histogram, share_cells, shown
from namecli.linkage.report.weights import described
from namecli.linkage.rivals import AMBIGUOUS, MATCH, NO_MATCH, STATUSES
from namecli.reporting.page import count, document, figures, note, table, text

_STYLES = (FOUND, DOUBTFUL, ALONE)
"""For each of `STATUSES`."""


def render_join(joiner: Joiner, joined: Joined) -> str:
    findings = Findings.of(joiner, joined)
    return document("Linkage", joiner.preview.header.label, _body(joiner, findings))


def _body(joiner: Joiner, findings: Findings) -> Iterator[str]:
    counts, threshold = findings.bins.sum(axis=1).tolist(), joiner.options.threshold
    nameless = count(findings.nameless, "query", "queries")
    yield note(
        f"Of the queries in {text(joiner.preview.header.label)} with the"
        f" {count(len(joiner.reference), 'row')} of {text(joiner.reference.header.label)},"
        f" {'one to one and ' * joiner.selection.one_to_one}at a threshold of {threshold:g}."
        + (f" No name was found in {nameless}." if findings.nameless else "")
    )
    totals = {
        "Queries": sum(counts),
        "Matched": counts[MATCH],
        "Ambiguous": counts[AMBIGUOUS],
        "Without a match": counts[NO_MATCH],
    }
    yield from figures(((name, f"{value:,}") for name, value in totals.items()), "totals")
    if not sum(counts):
        yield "<p>There are no queries.</p>"
        return

    yield '<div class="columns whole">\n<div>\n<h2>Scores</h2>'
    yield histogram("Queries", [*zip(STATUSES, _STYLES, findings.bins, strict=True)], threshold)
    yield note("Each query is placed by the score of its best candidate, or at 0 if it has none.")
    yield "</div>\n<div>"
    yield from _statuses(counts)
    yield "</div>\n</div>"
    yield from described(
        joiner.scorer,
        joiner.finder.reference,
        findings.contexts,
        joiner.setup.set_aside,
        "For every 1,000 queries, the model expects about this many rows of the reference to be:",
    )
    yield "<h2>Weakest matches</h2>"
    lead = "lowest score first: look for false matches here"
    yield from _examples(joiner, findings.weakest, counts[MATCH], lead)
    yield "<h2>Ambiguous queries</h2>"
    lead = "in the order of the queries, each with its likeliest rows"
    if joiner.selection.one_to_one:
        lead += ". The rival may also be another query that fits the same row"
    yield from _examples(joiner, findings.ambiguous, counts[AMBIGUOUS], lead)


def _statuses(counts: Sequence[int]) -> Iterator[str]:
    yield "<h2>Statuses</h2>"
    rows = (
        [status, *share_cells(number, sum(counts), style)]
        for status, number, style in zip(STATUSES, counts, _STYLES, strict=True)
    )
    yield from table("shares", ["Status", "Queries", "Share", ""], rows)
    yield note(
        "A <em>match</em> reaches the threshold, and scores more than twice what any rival does. A"
        " query is <em>ambiguous</em> if its rivals reach the threshold together, and none of them"
        " is such a match."
    )


def _examples(joiner: Joiner, listed: Sequence[Example], total: int, lead: str) -> Iterator[str]:
    if not listed:
        yield note("None.")
        return
    yield note(
        f"{len(listed):,} of {total:,}, {lead}."
        " A <mark>marked</mark> cell differs from the query's."
    )
    columns = examples.headers(joiner.scorer.schema, joiner.preview.header)
    groups = (_records(joiner, example) for example in listed)
    yield from table("records", ["From", "Id", "Score", *columns], *groups)


def _records(joiner: Joiner, example: Example) -> Iterator[list[str]]:
    schema, query = joiner.scorer.schema, example.cells
    yield [
        "query",
        text(example.id, examples.LONGEST_CELL),
        "",
        *examples.marked(query, [False] * len(query)),
    ]
    for row, score, levels in example.candidates:
        [record] = examples.cells_of(joiner.reference, [row], schema, schema.reference)
        id = text(joiner.ids[row], examples.LONGEST_CELL)
        cells = examples.marked(record, examples.differences(record, query, levels))
        yield ["<small>reference</small>", id, shown(score), *cells]
