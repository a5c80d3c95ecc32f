"""The tokens of a batch with their flags, gaps and joints, as the rules look them up."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.spaced.boundaries import joints_of, possible_boundaries
from namecli.extraction.mentions.spaced.context_flags import FlaggedTokens
from namecli.extraction.mentions.tokens.analysis import TokenInfo
from namecli.extraction.mentions.tokens.table import TokenTable
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Tokenized

Positions = NDArray[np.intp]


def extents(members: Mask, breaks: Mask) -> tuple[Positions, Positions]:
    """The first and the last member of each group. A token in `breaks` starts a new group."""
    positions = np.flatnonzero(members)
    groups = np.cumsum(breaks)[positions]
    return positions[np.diff(groups, prepend=-1) != 0], positions[np.diff(groups, append=-1) != 0]


def count_in(counts: NDArray[Any], firsts: Positions, lasts: Positions) -> NDArray[np.uint32]:
    """The sum of `counts`, which has a value for each token, over each run."""
    sums = starts_of(counts)
    return sums[lasts + 1] - sums[firsts]


class TokenArrays(NamedTuple):
    """The same sequences as in `TokenSequence`, for the rules that look at many runs at once."""

    starts: Positions
    ends: Positions
    gaps: NDArray[np.uint8]
    joints: NDArray[np.uint8]
    can_be_boundary: Mask
    flags: NDArray[np.int64]


class TokenSequence:
    """Parallel sequences with an item for each token.

    They are bytes and memoryviews, which Python indexes faster than numpy arrays. Each ends
    with an empty sentinel token, so `position + 1` and `position - 1` are valid for any real token.
    """

    def __init__(
        self,
        text: str,
        tokenized: Tokenized,
        table: TokenTable,
        organisation_commas: frozenset[tuple[str, str]],
    ) -> None:
        self._flagged = flagged = FlaggedTokens(tokenized, table)
        boundaries = possible_boundaries(flagged)
        joints = joints_of(flagged, boundaries, organisation_commas)
        self._numbers = flagged.info_numbers.data
        self._letters_before = starts_of(tokenized.ends - tokenized.starts).astype(np.int64)
        self.text = text
        self.starts, self.ends = tokenized.starts.data, tokenized.ends.data
        self.flags: Sequence[int] = flagged.flags.data
        self.gaps, self.joints = tokenized.gaps.tobytes(), joints.tobytes()
        self.arrays = TokenArrays(
            tokenized.starts, tokenized.ends, tokenized.gaps, joints, boundaries, flagged.flags
        )
        self.has, self.is_hyphenated = flagged.has, flagged.is_hyphenated

    def info(self, position: int) -> TokenInfo:
        return self._flagged.infos[self._numbers[position]]

    def written(self, first: int, last: int) -> list[str]:
        return [self.text[self.starts[at] : self.ends[at]] for at in range(first, last + 1)]

    def boundaries(self, having: int = Is.ANYTHING) -> Positions:
        """The tokens that may start or end a name, and have any of these flags."""
        return np.flatnonzero(self.arrays.can_be_boundary & self.has(having))

    def count(self, flags: int, firsts: Positions, lasts: Positions) -> NDArray[np.uint32]:
        """How many tokens of each run have any of these flags."""
        return count_in(self.has(flags), firsts, lasts)

    def letters(self, firsts: Positions, lasts: Positions) -> NDArray[np.int64]:
        """How many characters the tokens of each run have."""
        return self._letters_before[lasts + 1] - self._letters_before[firsts]
