"""Scorers say how close two names are. A new one is a file here and a line below."""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.scorers.base import Scorer

SCORERS: "Registry[type[Scorer]]" = Registry(
    "scorer",
    __name__,
    Entry("name", "name:Name", "Learned, for people and organisations in any script. The default."),
    Entry("levenshtein", "edit:Levenshtein", "Insertions, deletions and substitutions."),
    Entry("osa", "edit:Osa", "As levenshtein, and a swap of two neighbours is one edit."),
    Entry("jaro-winkler", "jaro_winkler:JaroWinkler", "Common letters, favouring a common start."),
    Entry("editex", "editex:Editex", "Edits that cost less between like-sounding letters."),
    Entry("pronunciation", "pronunciation:Pronunciation", "Edits of phonemes."),
    Entry("fusion", "fusion:Fusion", "Dice's coefficient over phonetic codes and digrams."),
    Entry("digram", "digram:Digram", "Pfeifer's share of common digrams."),
    Entry("mra", "mra:MatchRating", "The match rating / 6, or 0 below its minimum."),
    Entry("none", "unscored:Unscored", "The filter's raw candidates, each with score 1."),
)
