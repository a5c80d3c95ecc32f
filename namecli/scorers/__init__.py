"""Scorers say how close two names are. A new one is a file here and a line below."""

from typing import TYPE_CHECKING

from namecli.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.scorers.base import Scorer

SCORERS: "Registry[type[Scorer]]" = Registry(
    "scorer",
    __name__,
    Entry("levenshtein", "edit:Levenshtein", "Insertions, deletions and substitutions."),
    Entry("osa", "edit:Osa", "As levenshtein, and a swap of two neighbours is one edit."),
)
