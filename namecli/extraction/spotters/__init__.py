"""The filters of `extract`. Each finds exactly the same spans, at its own cost."""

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
