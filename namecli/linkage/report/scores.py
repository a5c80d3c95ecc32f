"""The histogram of scores, and tables of counts."""

from collections.abc import Iterator, Sequence
from math import log10

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.values import Floats, Integers
from namecli.reporting.charts import Axis, Plot, bar, swatch
from namecli.reporting.page import NOTHING, legend

BINS = 20
FOUND, DOUBTFUL, ALONE = "colour0", "colour1", "colour5"
"""The colours of rows that have a match, that are ambiguous, and that have none."""

_POWERS = ("1", "10", "100", "1k", "10k", "100k", "1M", "10M", "100M", "1G", "10G", "100G", "1T")


def as_written(scores: Floats) -> Integers:
    """In ten-thousandths, as the output has them. A missing score is 0."""
    return np.asarray(np.rint(np.nan_to_num(scores) * FULL_SCORE), np.int64)


def shown(score: int) -> str:
    return f"{score / FULL_SCORE:.4f}"


def binned(scores: Integers) -> Integers:
    """How many scores each bin has. A bin includes its lower end, and the last includes 1."""
    return np.bincount(np.minimum(scores * BINS // FULL_SCORE, BINS - 1), minlength=BINS)


def histogram(unit: str, series: Sequence[tuple[str, str, Integers]], threshold: float) -> str:
    """Each series has a name, a colour and its bins. Series that meet in a bin share its width.

    Nearly all scores are at the two ends, so only a logarithmic scale shows the doubtful ones.
    """
    most = max(int(counts.max()) for _, _, counts in series)
    labels = ["0", *_POWERS[: len(str(most)) + 1]]
    plot = Plot(Axis("Score"), Axis(f"{unit} (logarithmic)", range(len(labels)), labels))
    columns = []
    for place in range(BINS):
        held = [(name, style, int(each[place])) for name, style, each in series if each[place]]
        for i, (name, style, number) in enumerate(held):
            start, end = ((place + part / len(held)) / BINS for part in (i, i + 1))
            title = f"{name}, {place / BINS:g} to {(place + 1) / BINS:g}: {number:,}"
            columns.append(plot.column(start, end, 1 + log10(number), style, title))
    rule = plot.rule(threshold, f"threshold {threshold:g}")
    chart = plot.svg(f"{unit} by score", [*columns, rule])
    return chart + legend(swatch(style) + name for name, style, _ in series)


def share_cells(number: int, total: int, style: str) -> Iterator[str]:
    """A count, its share of the total, and a bar of that share."""
    yield f"{number:,}"
    yield percent(number / total) if total else NOTHING
    yield bar(number, 0, total, style)


def percent(share: float) -> str:
    """A share is never rounded to none or to all."""
    if share in (0, 1):
        return f"{share:.0%}"
    if share < 0.001:
        return "&lt;0.1%"
    return "&gt;99.9%" if share > 0.999 else f"{share:.1%}"
