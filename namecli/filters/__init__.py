"""Filters choose the pairs worth scoring. A new one is a file here and a line below."""

from typing import TYPE_CHECKING

from namecli.phonetics.keys import KEYS
from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.filters.base import Filter

AUTO = Entry("auto", "", "The fastest sound filter for the scorer.")
_EDITS = "Exact for levenshtein, osa"

FILTERS: "Registry[type[Filter]]" = Registry(
    "filter",
    __name__,
    Entry("none", "exhaustive:Exhaustive", "Every pair. Loses nothing."),
    Entry(
        "parts",
        "name_candidates:NameCandidates",
        "Names with similar words. For the name scorer; loses very few.",
    ),
    Entry("segments", "segments:Segments", f"Compiled segment index. {_EDITS}, pronunciation."),
    Entry("partition", "partition:Partition", f"k+1 pieces in an automaton. {_EDITS}."),
    Entry("bktree", "bktree:BkTree", f"Burkhard-Keller tree. {_EDITS}, pronunciation."),
    Entry("overlap", "overlap:Overlap", "Rarest features first. Exact for fusion, digram."),
    Entry(
        "ngram", "ngram:Ngrams", "Names that share a run of --ngram-size letters. May lose some."
    ),
    *(Entry(key.name, "keyed:Keyed", "Names that share a code. May lose some.") for key in KEYS),
)
