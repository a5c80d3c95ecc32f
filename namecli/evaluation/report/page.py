"""Renders a report as one HTML page, which runs no script and fetches nothing.

All text from an input is escaped by `_text`. As a second defence, the page's
Content-Security-Policy allows no script, no request and no style but its own.
"""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import sha256
from html import escape
from importlib.resources import files

from namecli.evaluation.counted import Counts, f1, precision, recall
from namecli.evaluation.output import printed
from namecli.evaluation.report.charts import f1_by_threshold, precision_by_recall, style_of
from namecli.evaluation.report.review import Pair, Report, Review
from namecli.tables.records import MAX_NAME_LENGTH

_CONTROLS = {code: f"[U+{code:04X}]" for code in (*range(0x20), *range(0x7F, 0xA0), 0x202D, 0x202E)}
"""Control characters, which would be invisible or would make a name read backwards."""
_NOTHING = "&ndash;"


def render(report: Report) -> bytes:
    style = files("namecli.evaluation.report").joinpath("page.css").read_text(encoding="utf-8")
    digest = b64encode(sha256(style.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    reviews = report.reviews
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>Evaluation of {escape(_visible(report.gold_label))}</title>",
        f"<style>{style}</style>\n</head>\n<body>\n<h1>Evaluation</h1>",
        f'<p class="note">Judged by {_text(report.gold_label)}, which has'
        f" {_count(reviews[0].scores.relevant, 'right pair')}.</p>",
        *_thresholds(reviews, "--min-score" if report.has_min_score else "score &ge;"),
        *_curves(reviews),
        *_measures(reviews),
        *(line for number in range(len(reviews)) for line in _mistakes(report, number)),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def _visible(value: str) -> str:
    cut = value[:MAX_NAME_LENGTH] + "…" * (len(value) > MAX_NAME_LENGTH)
    return cut.translate(_CONTROLS)


def _text(value: str) -> str:
    """Escape a value, and isolate it so that a right-to-left name cannot reorder its neighbours."""
    return f"<bdi>{escape(_visible(value))}</bdi>"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _run(number: int, review: Review) -> str:
    """The run's name, after a sample of its line."""
    line = f'<path class="line {style_of(number)}" d="M0 5H28"/>'
    key = f'<svg class="key" viewBox="0 0 28 10" aria-hidden="true">{line}</svg>'
    return key + _text(review.label)


def _table(kind: str, headers: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    head = "".join(f'<th scope="col">{header}</th>' for header in headers)
    yield f'<div class="scroll"><table class="{kind}">\n<thead><tr>{head}</tr></thead>\n<tbody>'
    for row in rows:
        yield "<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>"
    yield "</tbody>\n</table></div>"


def _thresholds(reviews: Sequence[Review], rule: str) -> Iterator[str]:
    yield '<h2>Best threshold</h2>\n<div class="cards">'
    for number, review in enumerate(reviews):
        yield f'<div class="card">\n<h3><a href="#run{number + 1}">{_run(number, review)}</a></h3>'
        if review.best:
            threshold, counts = review.best
            yield f"<code>{rule} {printed('best-threshold', threshold)}</code>\n<dl>"
            for name, measure in (("F1", f1), ("Precision", precision), ("Recall", recall)):
                yield f"<div><dt>{name}</dt><dd>{measure(counts):.4f}</dd></div>"
            yield "</dl>"
        else:
            yield "<p>None, since no result is right.</p>"
        yield "</div>"
    yield (
        '</div>\n<p class="note">The threshold with the highest F1. It is tuned on these very'
        " pairs, so expect less on new data.</p>"
    )


def _curves(reviews: Sequence[Review]) -> Iterator[str]:
    yield '<section class="whole">\n<div class="columns">'
    yield f"<div><h2>Precision and recall</h2>\n{precision_by_recall(reviews)}</div>"
    yield f"<div><h2>F1 by threshold</h2>\n{f1_by_threshold(reviews)}</div>"
    yield '</div>\n<ul class="legend">'
    yield from (f"<li>{_run(number, review)}</li>" for number, review in enumerate(reviews))
    yield (
        '</ul>\n<p class="note">A dot marks the best threshold. A curve ends at its run\'s lowest'
        " score: to see further, keep more results.</p>\n</section>"
    )


def _measures(reviews: Sequence[Review]) -> Iterator[str]:
    yield '<section class="whole">\n<h2>Measures</h2>'
    yield '<p class="note">Over all of a run\'s results, with no threshold applied.</p>'
    rows = (
        [name, *(printed(name, review.totals[name]) or _NOTHING for review in reviews)]
        for name in reviews[0].totals
    )
    yield from _table("measures", ["Measure", *(_text(each.label) for each in reviews)], rows)
    yield "</section>"


def _mistakes(report: Report, number: int) -> Iterator[str]:
    review = report.reviews[number]
    scores = review.scores
    passing = review.best.counts if review.best else Counts(scores.relevant, 0, 0)
    found = scores.right.total()
    yield f'<h2 class="run" id="run{number + 1}">{_run(number, review)}</h2>'
    yield '<div class="columns">\n<div>\n<h3>False matches</h3>'
    lead = _count(scores.wrong.total(), "wrong result")
    if review.best and review.false:
        false = passing.retrieved - passing.relevant_retrieved
        lead += f", {false:,} of them passing the best threshold"
    yield from _pairs(report, lead, "Highest first", review.false, scores.wrong.total())
    yield "</div>\n<div>\n<h3>Missed matches</h3>"
    low = found - passing.relevant_retrieved
    lead = f"{_count(low, 'right result')} under the best threshold"
    yield from _pairs(report, lead, "Lowest first", review.low, low)
    if absent := scores.relevant - found:
        lead = f"{_count(absent, 'right pair')} that the run lacks, at any threshold"
        yield from _pairs(report, lead, "In gold's order", review.absent, absent)
    yield "</div>\n</div>"


def _pairs(
    report: Report, lead: str, order: str, pairs: Sequence[Pair], total: int
) -> Iterator[str]:
    if not pairs:
        yield f'<p class="note">{lead}.</p>'
        return
    shown = f", {len(pairs)} shown" if total > len(pairs) else ""
    yield f'<p class="note lead">{lead}.<br>{order}{shown}.</p>'

    def side(key: str, names: Mapping[str, str]) -> str:
        if not report.has_ids:
            return _text(key)
        identifier = f"<small>{_text(key)}</small>"
        return f"{_text(names[key])} {identifier}" if key in names else identifier

    rows = (
        [
            side(pair.query, report.names.queries)
            + (f" <small>line {pair.line}</small>" if pair.line else ""),
            side(pair.match, report.names.matches),
            _NOTHING if pair.score is None else f"{pair.score:.4f}",
        ]
        for pair in pairs
    )
    yield from _table("pairs", ["Query", "Match", "Score"], rows)
