"""The words of a text with spaces, for the rules that look at one place at a time."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from namecli.extraction.mentions.scoring.layout import Mask
from namecli.extraction.mentions.spaced.joining import Joint, edges_of, joints_of
from namecli.extraction.mentions.spaced.marking import Marked, after, before
from namecli.extraction.mentions.tokens.cutting import Cut, Gap
from namecli.extraction.mentions.tokens.describing import Describer, Word
from namecli.extraction.mentions.tokens.traits import Is

Places = NDArray[np.intp]


def _extents(members: Mask, breaks: Mask) -> tuple[Places, Places]:
    """The first and the last member between each two breaks. A break is before its word."""
    places = np.flatnonzero(members)
    groups = np.cumsum(breaks)[places]
    return places[np.diff(groups, prepend=-1) != 0], places[np.diff(groups, append=-1) != 0]


class Prose:
    """Each sequence has an item for each word, and ends with one that is no word. So the neighbours
    of any word, the first one too, can be looked at."""

    def __init__(
        self, text: str, cut: Cut, encoder: Describer, commas: frozenset[tuple[str, str]]
    ) -> None:
        self._marked = marked = Marked(cut, encoder)
        self._edges = edges_of(marked)
        self._joints = joints_of(marked, self._edges, commas)
        self._numbers = marked.numbers.data
        self.text = text
        self.starts, self.ends = cut.starts.data, cut.ends.data
        self.traits: list[int] = marked.traits.tolist()
        self.gaps, self.joints = cut.gaps.tobytes(), self._joints.tobytes()
        self.is_edge = self._edges.tobytes()
        self.letters_before = np.append(0, np.cumsum(cut.ends - cut.starts)).data
        self.inflected_before = np.append(0, np.cumsum(marked.has(Is.INFLECTED))).data

    def word(self, place: int) -> Word:
        return self._marked.words[self._numbers[place]]

    def written(self, first: int, last: int) -> list[str]:
        return [self.text[self.starts[at] : self.ends[at]] for at in range(first, last + 1)]

    def edges(self, having: int = Is.ANYTHING) -> Places:
        return np.flatnonzero(self._edges & self._marked.has(having))

    def is_joined_on(self) -> Mask:
        """Whether some name could hold the word and the next one."""
        return after(self._joints != Joint.NONE)

    def is_mere_words(self, firsts: Places) -> Mask:
        """Whether each word and the next are both plain and in no listed name, so start no name."""
        has = self._marked.has
        is_stray = has(Is.PLAIN) & has(Is.CONTENT) & ~has(Is.LISTED)
        found: Mask = is_stray[firsts] & is_stray[firsts + 1]
        return found

    def clusters(self) -> tuple[Places, Places]:
        """The first and the last word of each longest run that could all be one person's name."""
        return _extents(self._edges, self._joints != Joint.ANY)

    def is_in_longer_cluster(self, firsts: Places, lasts: Places) -> Mask:
        """Whether a word that could end no name goes on from the run."""
        found: Mask = (self._joints[firsts] == Joint.ANY) | (self._joints[lasts + 1] == Joint.ANY)
        return found

    def count(self, traits: int, firsts: Places, lasts: Places) -> Places:
        """How many words of each run have any of these traits."""
        counts = np.append(0, np.cumsum(self._marked.has(traits)))
        found: Places = counts[lasts + 1] - counts[firsts]
        return found

    def commas(self) -> Iterator[tuple[int, int, int]]:
        """For each comma between words of names: the first before it, the next, and the last."""
        has, gap, joints, edges = self._marked.has, self._marked.gaps, self._joints, self._edges
        is_at_comma = (gap == Gap.COMMA) & (joints == Joint.NONE) & edges & before(edges)
        is_tied = (gap == Gap.TIE) | after(gap == Gap.TIE) | (gap == Gap.APOSTROPHE)
        is_part = has(Is.OF_PERSON) | has(Is.LETTER | Is.PARTICLE) & has(Is.CAPITAL)
        is_part |= (is_tied | has(Is.TITLE)) & edges | is_at_comma | after(is_at_comma)
        is_joined = np.isin(joints, [Joint.ANY, Joint.APOSTROPHE]) & (gap != Gap.LINE)
        firsts, lasts = _extents(is_part, ~is_joined | ~(is_part | has(Is.PARTICLE)))
        later = np.flatnonzero(is_at_comma[firsts])
        places = firsts[later - 1], firsts[later], lasts[later]
        return zip(*(each.tolist() for each in places), strict=True)
