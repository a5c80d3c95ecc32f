"""The default spotter: scans the text for the segments of the index that `match` uses.

See `namecli.filters.segments` for the index. The scan itself is `_native/extraction/spans.cpp`.
"""

from collections import Counter

from namecli._native import core
from namecli.arrays.pairs import uint32s
from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters.base import Spots, Spotter
from namecli.filters.segments import segment_index
from namecli.scorers.edit import Levenshtein
from namecli.store.names import Names
from namecli.text.tracing import Traced


class Segments(Spotter):
    def __init__(self, names: Names, options: ExtractOptions) -> None:
        super().__init__(names, options)
        index = segment_index(names, Levenshtein.form, names.texts, options.edits_at)
        edits = uint32s(map(options.edits_at, range(len(core.count_lengths(names.texts)))))
        self._finder = core.SpanFinder(index, names.texts, edits)

    def spot(self, text: Traced) -> Spots:
        starts, ends, names, distances, lengths, scanned, verified = self._finder.find(
            text.characters, text.marks, text.bounds
        )
        counts = Counter(candidates=scanned, verifications=verified)
        return Spots(starts, ends, names, distances, lengths, counts)
