"""Candidate generation: a filter chooses the pairs of names that are worth scoring.

Start with `base.py` for the interface, and `keyed.py` for the simplest filter. An *exact* filter
loses no pair that the scorer would accept. `matching/name_search.py` calls the filter and then the
scorer.

To add a filter, subclass `Filter` in a new file and add an entry to `FILTERS` below.
"""

from typing import TYPE_CHECKING

from namecli.phonetics.keys import KEYS
from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.filters.base import Filter

AUTO = Entry("auto", "", "The fastest filter that suits the scorer.")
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
