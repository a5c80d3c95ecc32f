"""The parts of charts, as SVG that holds no text from an input, and has the page's colours."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import ceil, floor, log10
from operator import itemgetter
from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]

_WIDTH, _HEIGHT = 420, 330
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 406, 12, 284
_STROKE = 2
_FARTHEST = 1e300  # an axis that reached further could overflow


class Axis(NamedTuple):
    title: str
    ticks: Sequence[float] = (0, 0.2, 0.4, 0.6, 0.8, 1)
    labels: Sequence[str] = ()
    """For each tick, if it is not to show its own number."""

    @classmethod
    def covering(cls, title: str, low: float, high: float) -> "Axis":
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
        """A value beyond the axis has a share outside 0 to 1, but never far outside."""
        first, last = self.ticks[0], self.ticks[-1]
        bounded = min(max(value, -_FARTHEST), _FARTHEST)
        return min(max((bounded - first) / (last - first), -1000), 1000)

    def labelled(self) -> Iterator[tuple[float, str]]:
        return zip(self.ticks, self.labels or [f"{tick:g}" for tick in self.ticks], strict=True)


def thinned(points: Iterable[Point]) -> Iterator[Point]:
    """Of the points in each unit of width, the first, the extremes and the last, in their order.

    That draws the same line, peaks included, with a size that depends only on the width. All that
    lies left of the chart counts as one unit.
    """
    for _, group in groupby(points, key=lambda point: max(floor(point[0]), -1)):
        column = list(group)
        heights = [*map(itemgetter(1), column)]
        kept = {0, heights.index(min(heights)), heights.index(max(heights)), len(column) - 1}
        yield from (column[i] for i in sorted(kept))


class Plot(NamedTuple):
    """Two axes. Each method takes values on them, and gives markup for `svg`."""

    across: Axis
    up: Axis

    def _x(self, value: float) -> float:
        return round(_LEFT + self.across.share(value) * (_RIGHT - _LEFT), 1)

    def _y(self, value: float) -> float:
        return round(_BOTTOM - self.up.share(value) * (_BOTTOM - _TOP), 1)

    def line(self, points: Iterable[Point], style: str) -> str:
        """An inner viewport cuts it off where it leaves the axes."""
        placed = thinned((self._x(x), self._y(y)) for x, y in points)
        x, y = _LEFT - _STROKE, _TOP - _STROKE
        width, height = _RIGHT + _STROKE - x, _BOTTOM + _STROKE - y
        return (
            f'<svg x="{x}" y="{y}" width="{width}" height="{height}"'
            f' viewBox="{x} {y} {width} {height}"><polyline class="line {style}"'
            f' points="{" ".join(f"{x:g},{y:g}" for x, y in placed)}"/></svg>'
        )

    def dot(self, point: Point, style: str, title: str) -> str:
        x, y = self._x(point[0]), self._y(point[1])
        return f'<circle class="{style}" cx="{x}" cy="{y}" r="5"><title>{title}</title></circle>'

    def drop(self, point: Point, style: str) -> str:
        """A dashed line from the point down to the axis."""
        return (
            f'<path class="drop {style}" d="M{self._x(point[0])} {self._y(point[1])}V{_BOTTOM}"/>'
        )

    def rule(self, across: float, label: str) -> str:
        """A line of full height, with a label on the side that has more room."""
        x = self._x(across)
        side, gap = ("end", -5) if self.across.share(across) > 0.5 else ("start", 5)
        return (
            f'<path class="rule" d="M{x} {_TOP}V{_BOTTOM}"/>'
            f'<text class="label {side}" x="{x}" dx="{gap}" y="{_TOP + 14}">{label}</text>'
        )

    def column(self, start: float, end: float, height: float, style: str, title: str) -> str:
        x, y = self._x(start), self._y(height)
        return (
            f'<rect class="{style}" x="{x}" y="{y}" width="{self._x(end) - x:.1f}"'
            f' height="{_BOTTOM - y:.1f}"><title>{title}</title></rect>'
        )

    def svg(self, description: str, marks: Iterable[str]) -> str:
        parts = [
            f'<svg class="chart" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img"'
            f' aria-label="{description}">',
            f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_HEIGHT - 6}">{self.across.title}</text>',
            f'<text transform="rotate(-90)" x="-{(_TOP + _BOTTOM) // 2}" y="11">'
            f"{self.up.title}</text>",
        ]
        for tick, label in self.across.labelled():
            parts.append(f'<path class="grid" d="M{self._x(tick)} {_TOP}V{_BOTTOM}"/>')
            parts.append(f'<text x="{self._x(tick)}" y="{_BOTTOM + 18}">{label}</text>')
        for tick, label in self.up.labelled():
            y = self._y(tick)
            parts.append(f'<path class="grid" d="M{_LEFT} {y}H{_RIGHT}"/>')
            parts.append(f'<text class="end" x="{_LEFT - 6}" y="{y}" dy="4">{label}</text>')
        return "\n".join([*parts, *marks, "</svg>"])


def bar(value: float, low: float, high: float, style: str) -> str:
    """A bar from zero, for a table's cell. The cell's width stands for the range given."""
    zero, end = (100 * (each - low) / (high - low or 1) for each in (0, value))
    return (
        '<svg class="bar" aria-hidden="true">'
        f'<rect class="{style}" x="{min(zero, end):.1f}%" width="{abs(end - zero):.1f}%" y="15%"'
        f' height="70%"/><line x1="{zero:.1f}%" x2="{zero:.1f}%" y2="100%"/></svg>'
    )


def swatch(style: str) -> str:
    """A sample of a colour, for a legend."""
    square = f'<rect class="{style}" width="10" height="10"/>'
    return f'<svg class="swatch" viewBox="0 0 10 10" aria-hidden="true">{square}</svg>'
