"""The algorithms behind `extract --filter`, for approximate dictionary matching by edit distance.

A spotter finds all spans of a text that are within the allowed edits of a listed name. All give the
same result. Start with `base.py` for the interface, and then `segments.py`, the compiled default.
The others are Python versions of the methods of Wang, Xiao, Lin and Zhang (2009), for comparison.
"""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.extraction.spotters.base import Spotter

SPOTTERS: "Registry[type[Spotter]]" = Registry(
    "filter",
    __name__,
    Entry("auto", "segments:Segments", "The compiled segment index, which is the fastest."),
    Entry("ngpp", "ngpp:Ngpp", "Neighbourhood generation with partitioning and prefix pruning."),
    Entry("fastss", "fastss:FastSS", "Deletion neighbourhoods of whole names."),
    Entry("ngram", "ngram:Ngrams", "Names that share enough n-grams with a span."),
)
