"""Lays an evaluation's report out as one HTML page."""

from collections.abc import Iterator, Mapping, Sequence

from namecli.evaluation.counted import Counts, f1, precision, recall
from namecli.evaluation.output import printed
from namecli.evaluation.report.charts import f1_by_threshold, precision_by_recall, style_of
from namecli.evaluation.report.review import Pair, Report, Review
from namecli.reporting.page import NOTHING, count, document, figures, legend, note, table, text


def render(report: Report) -> bytes:
    reviews = report.reviews
    right = count(reviews[0].scores.relevant, "right pair")
    body = [
        note(f"Judged by {text(report.gold_label)}, which has {right}."),
        *_thresholds(reviews, "--min-score" if report.has_min_score else "score &ge;"),
        *_curves(reviews),
        *_measures(reviews),
        *(line for number in range(len(reviews)) for line in _mistakes(report, number)),
    ]
    return document("Evaluation", report.gold_label, body).encode()


def _run(number: int, review: Review) -> str:
    """The run's name, after a sample of its line."""
    line = f'<path class="line {style_of(number)}" d="M0 5H28"/>'
    key = f'<svg class="key" viewBox="0 0 28 10" aria-hidden="true">{line}</svg>'
    return key + text(review.label)


def _thresholds(reviews: Sequence[Review], rule: str) -> Iterator[str]:
    yield '<h2>Best threshold</h2>\n<div class="cards">'
    for number, review in enumerate(reviews):
        yield f'<div class="card">\n<h3><a href="#run{number + 1}">{_run(number, review)}</a></h3>'
        if review.best:
            threshold, counts = review.best
            yield f"<code>{rule} {printed('best-threshold', threshold)}</code>"
            measures = ("F1", f1), ("Precision", precision), ("Recall", recall)
            yield from figures((name, f"{measure(counts):.4f}") for name, measure in measures)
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
    yield "</div>"
    yield legend(_run(number, review) for number, review in enumerate(reviews))
    yield note(
        "A dot marks the best threshold. A curve ends at its run's lowest score: to see further,"
        " keep more results. Where an axis starts above 0, small differences look large, and a"
        " curve that leaves the chart goes on outside it."
    )
    yield "</section>"


def _measures(reviews: Sequence[Review]) -> Iterator[str]:
    yield '<section class="whole">\n<h2>Measures</h2>'
    yield '<p class="note">Over all of a run\'s results, with no threshold applied.</p>'
    rows = (
        [name, *(printed(name, review.totals[name]) or NOTHING for review in reviews)]
        for name in reviews[0].totals
    )
    yield from table("measures", ["Measure", *(text(each.label) for each in reviews)], rows)
    yield "</section>"


def _mistakes(report: Report, number: int) -> Iterator[str]:
    review = report.reviews[number]
    scores = review.scores
    passing = review.best.counts if review.best else Counts(scores.relevant, 0, 0)
    found = scores.right.total()
    yield f'<h2 class="run" id="run{number + 1}">{_run(number, review)}</h2>'
    yield '<div class="columns">\n<div>\n<h3>False matches</h3>'
    lead = count(scores.wrong.total(), "wrong result")
    if review.best and review.false:
        false = passing.retrieved - passing.relevant_retrieved
        lead += f", {false:,} of them passing the best threshold"
    yield from _pairs(report, lead, "Highest first", review.false, scores.wrong.total())
    yield "</div>\n<div>\n<h3>Missed matches</h3>"
    low = found - passing.relevant_retrieved
    lead = f"{count(low, 'right result')} under the best threshold"
    yield from _pairs(report, lead, "Lowest first", review.low, low)
    if absent := scores.relevant - found:
        lead = f"{count(absent, 'right pair')} that the run lacks, at any threshold"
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
            return text(key)
        identifier = f"<small>{text(key)}</small>"
        return f"{text(names[key])} {identifier}" if key in names else identifier

    rows = (
        [
            side(pair.query, report.names.queries)
            + (f" <small>line {pair.line}</small>" if pair.line else ""),
            side(pair.match, report.names.matches),
            NOTHING if pair.score is None else f"{pair.score:.4f}",
        ]
        for pair in pairs
    )
    yield from table("pairs", ["Query", "Match", "Score"], rows)
