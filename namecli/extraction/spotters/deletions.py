"""Deletion neighbourhoods: Section 2.3.1 of Wang, Xiao, Lin and Zhang (2009)."""

from collections import Counter
from collections.abc import Iterable
from math import comb

from namecli.runtime.errors import OptionError

MAX_FAMILY_CHARACTERS = 5_000_000
"""The limit for one string's family. Beyond it, a single span takes a noticeable time."""

MAX_INDEX_VARIANTS = 20_000_000
"""The limit for all names together, which amounts to a few gigabytes of Python objects."""


def variant_family(text: str, deletions: int) -> set[str]:
    """V(s, k): what is left of `text` after at most this many deletions.

    Two strings within k edits share a member of their families (Lemma 1).
    """
    family = {text}
    level = [(text, 0)]
    for _ in range(min(deletions, len(text))):
        # Deleting from left to right reaches each set of positions once.
        level = [(v[:i] + v[i + 1 :], i) for v, first in level for i in range(first, len(v))]
        family.update([variant for variant, _ in level])
    return family


def refuse_explosion(filter: str, families: Iterable[tuple[int, int]], advice: str) -> None:
    """Raises if these variant families, given as (length, deletions), are too large to generate."""
    total = 0
    for (length, deletions), count in Counter(families).items():
        size = sum(comb(length, deleted) for deleted in range(deletions + 1))
        total += size * count
        if size * length > MAX_FAMILY_CHARACTERS or total > MAX_INDEX_VARIANTS:
            raise OptionError(
                f"--filter {filter} would list too many variants of these names:"
                f" use --filter auto, or {advice}"
            )
