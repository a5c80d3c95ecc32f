"""The two charts, as SVG that holds only numbers and takes its colours from the page."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import ceil, floor, log10
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from namecli.evaluation.counted import f1, precision, recall
from namecli.evaluation.output import printed
from namecli.evaluation.report.review import Review, operating_points

Point: TypeAlias = tuple[float, float]

_WIDTH, _HEIGHT = 420, 330
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 400, 12, 284
_FARTHEST = 1e300  # an axis that reached further could overflow
_COLOURS, _DASHES = 6, 5
"""As in page.css. They share no factor, so that 30 runs differ in one or the other."""


class _Axis(NamedTuple):
    title: str
    ticks: Sequence[float] = (0, 0.2, 0.4, 0.6, 0.8, 1)

    @classmethod
    def covering(cls, title: str, low: float, high: float) -> "_Axis":
        """With round ticks. Scores from another system may have any range."""
        low, high = (min(max(end, -_FARTHEST), _FARTHEST) for end in (low, high))
        if low >= 0 and high <= 1:
            low, high = min(low, 0.9), 1
        rough = max(high / 5 - low / 5, abs(high) / 1e5, 1e-9)
        unit = 10.0 ** floor(log10(rough))
        step = next(unit * each for each in (1, 2, 5, 10) if unit * each >= rough * 0.7)
        first = floor(low / step + 1e-9)
        last = max(ceil(high / step - 1e-9), first + 1)
        return cls(title, [i * step for i in range(first, last + 1)])

    def share(self, value: float) -> float:
        first, last = self.ticks[0], self.ticks[-1]
        return (min(max(value, first), last) - first) / (last - first)


class _Series(NamedTuple):
    points: Iterable[Point]
    best: Point | None
    note: str


def style_of(number: int) -> str:
    """The classes of a run. Dashes tell runs apart on paper, and without colour vision."""
    return f"colour{number % _COLOURS} dash{number % _DASHES}"


def precision_by_recall(reviews: Sequence[Review]) -> str:
    series = [
        _Series(
            ((recall(counts), precision(counts)) for _, counts in operating_points(review.scores)),
            (recall(review.best.counts), precision(review.best.counts)) if review.best else None,
            _note(review),
        )
        for review in reviews
    ]
    return _chart(_Axis("Recall"), _Axis("Precision"), series, drops=False)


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
    return _chart(_Axis.covering("Threshold", low, high), _Axis("F1"), series, drops=True)


def thinned(points: Iterable[Point]) -> Iterator[Point]:
    """Of the points in each unit of width, the first, the extremes and the last, in their order.

    That draws the same line, peaks included, with a size that depends only on the width.
    """
    for _, group in groupby(points, key=lambda point: floor(point[0])):
        column = list(group)
        heights = [*map(itemgetter(1), column)]
        kept = {0, heights.index(min(heights)), heights.index(max(heights)), len(column) - 1}
        yield from (column[i] for i in sorted(kept))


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


def _chart(across: _Axis, up: _Axis, series: Sequence[_Series], drops: bool) -> str:
    def x_of(value: float) -> float:
        return round(_LEFT + across.share(value) * (_RIGHT - _LEFT), 1)

    def y_of(value: float) -> float:
        return round(_BOTTOM - up.share(value) * (_BOTTOM - _TOP), 1)

    parts = [
        f'<svg class="chart" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img"'
        f' aria-label="{up.title} by {across.title.lower()}">',
        f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_HEIGHT - 6}">{across.title}</text>',
        f'<text transform="rotate(-90)" x="-{(_TOP + _BOTTOM) // 2}" y="12">{up.title}</text>',
    ]
    for tick in across.ticks:
        parts.append(f'<path class="grid" d="M{x_of(tick)} {_TOP}V{_BOTTOM}"/>')
        parts.append(f'<text x="{x_of(tick)}" y="{_BOTTOM + 18}">{tick:g}</text>')
    for tick in up.ticks:
        parts.append(f'<path class="grid" d="M{_LEFT} {y_of(tick)}H{_RIGHT}"/>')
        parts.append(f'<text class="end" x="{_LEFT - 7}" y="{y_of(tick)}" dy="4">{tick:g}</text>')
    marks = []
    for number, (points, best, note) in enumerate(series):
        style = style_of(number)
        line = " ".join(f"{x:g},{y:g}" for x, y in thinned((x_of(x), y_of(y)) for x, y in points))
        parts.append(f'<polyline class="line {style}" points="{line}"/>')
        if best:
            x, y = x_of(best[0]), y_of(best[1])
            if drops:
                parts.append(f'<path class="drop {style}" d="M{x} {y}V{_BOTTOM}"/>')
            marks.append(
                f'<circle class="{style}" cx="{x}" cy="{y}" r="5"><title>{note}</title></circle>'
            )
    return "\n".join([*parts, *marks, "</svg>"])
