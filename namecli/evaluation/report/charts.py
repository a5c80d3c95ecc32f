"""The two charts of curves, whose axes leave out the low values if the runs are good."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from namecli.evaluation.counted import Counts, f1, precision, recall
from namecli.evaluation.output import printed
from namecli.evaluation.report.review import Review, operating_points
from namecli.reporting.charts import Axis, Plot, Point

_COLOURS, _DASHES = 6, 5
"""As in page.css. They share no factor, so that 30 runs differ in one or the other."""

_SPANS = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5)
"""How far below 1 a shortened axis may start. Each gives five round steps."""
_LEAST_CUT, _CUT_FACTOR = 0.04, 3
"""A curve may be cut off at three times the distance from its best F1 to 1. Precision and recall
are at most twice as far from 1 as their F1 is, so the best point is always shown."""


class _Series(NamedTuple):
    points: Iterable[Point]
    best: Point | None
    note: str


def style_of(number: int) -> str:
    """The classes of a run. Dashes tell runs apart on paper, and without colour vision."""
    return f"colour{number % _COLOURS} dash{number % _DASHES}"


def _fitted(title: str, measure: Callable[[Counts], float], reviews: Sequence[Review]) -> Axis:
    """The shortest axis that holds all values, or else the surroundings of every best point."""
    values = (measure(counts) for each in reviews for _, counts in operating_points(each.scores))
    worst = min(f1(each.best.counts) if each.best else 0 for each in reviews)
    needed = min(1 - min(values, default=0), max(_CUT_FACTOR * (1 - worst), _LEAST_CUT))
    span = next((span for span in _SPANS if span > needed), None)
    if span is None:
        return Axis(title)
    ticks = [round(1 - span * step / 5, 3) for step in range(5, -1, -1)]
    return Axis(f'{title} <tspan class="label">(axis starts at {ticks[0]:g})</tspan>', ticks)


def precision_by_recall(reviews: Sequence[Review]) -> str:
    series = [
        _Series(
            ((recall(counts), precision(counts)) for _, counts in operating_points(review.scores)),
            (recall(review.best.counts), precision(review.best.counts)) if review.best else None,
            _note(review),
        )
        for review in reviews
    ]
    plot = Plot(_fitted("Recall", recall, reviews), _fitted("Precision", precision, reviews))
    return plot.svg("Precision by recall", _marks(plot, series, drops=False))


def f1_by_threshold(reviews: Sequence[Review]) -> str:
    sides = [side for each in reviews for side in (each.scores.right, each.scores.wrong) if side]
    low, high = min(map(min, sides), default=0), max(map(max, sides), default=1)
    series = [
        _Series(
            _steps(
                (threshold, f1(counts)) for threshold, counts in operating_points(review.scores)
            ),
            (review.best.threshold, f1(review.best.counts)) if review.best else None,
            _note(review),
        )
        for review in reviews
    ]
    plot = Plot(Axis.covering("Threshold", low, high), _fitted("F1", f1, reviews))
    return plot.svg("F1 by threshold", _marks(plot, series, drops=True))


def _steps(points: Iterable[Point]) -> Iterator[Point]:
    """A threshold between two scores does what the higher score does, so F1 moves in steps."""
    held = None
    for x, y in points:
        if held is not None:
            yield x, held
        yield x, y
        held = y


def _note(review: Review) -> str:
    if not review.best:
        return ""
    threshold, counts = review.best
    return f"F1 {f1(counts):.4f} at {printed('best-threshold', threshold)}"


def _marks(plot: Plot, series: Sequence[_Series], drops: bool) -> list[str]:
    """The dots come last, so that no line covers one."""
    lines, dots = [], []
    for number, (points, best, note) in enumerate(series):
        lines.append(plot.line(points, style_of(number)))
        if best:
            lines += [plot.drop(best, style_of(number))] * drops
            dots.append(plot.dot(best, style_of(number), note))
    return [*lines, *dots]
