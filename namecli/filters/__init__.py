"""Filters choose the pairs worth scoring. A new one is a file here and a line below."""

from typing import TYPE_CHECKING

from namecli.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.filters.base import Filter

AUTO = Entry("auto", "", "The fastest sound filter for the scorer.")

FILTERS: "Registry[type[Filter]]" = Registry(
    "filter",
    __name__,
    Entry("none", "exhaustive:Exhaustive", "Every pair. Loses nothing for any scorer."),
    Entry(
        "segments",
        "segments:Segments",
        "Compiled segment index. Loses nothing for levenshtein and osa.",
    ),
    Entry(
        "partition",
        "partition:Partition",
        "k+1 pieces in an Aho-Corasick automaton. Loses nothing for levenshtein and osa.",
    ),
)
