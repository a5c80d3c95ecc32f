"""Keeps the analysis of each distinct token, so that a batch needs no Python object per token."""

from array import array

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.tokens.analysis import TokenInfo, analyze
from namecli.extraction.mentions.tokens.token_flags import Is

_MOST_TOKENS = 1 << 18


class TokenTable:
    """Numbers the analysed tokens. Number 0 stands for no token. Use it under `Turns`."""

    def __init__(self, gazetteer: Gazetteer) -> None:
        self.infos = [TokenInfo(0, ())]
        self._flags = array("q", [0])
        self._gazetteer = gazetteer
        self._interner = core.Interner()
        self._interner.add(Strings([""]))

    @property
    def is_full(self) -> bool:
        """A table only grows, because a batch holds its numbers. Replace it when it is full."""
        return len(self.infos) >= _MOST_TOKENS

    def numbers(self, words: Strings, inflects_latin: bool) -> NDArray[np.uint32]:
        """With `inflects_latin`, words in Latin letters may have Slavic case endings."""
        # No token ends in a space, so one keeps the two analyses of a word apart.
        keys = Strings(f"{word} " for word in words) if inflects_latin else words
        numbers = np.array(self._interner.find(keys))
        missing = np.flatnonzero(numbers == NONE).astype(np.uint32)
        if len(missing):
            self._add(sorted(core.distinct(keys.take(missing))[0]), inflects_latin)
            numbers[missing] = self._interner.find(keys.take(missing))
        return numbers

    def _add(self, keys: list[str], inflects_latin: bool) -> None:
        infos = analyze([key.rstrip(" ") for key in keys], inflects_latin, self._gazetteer)
        for number, info in zip(self._interner.add(Strings(keys)), infos, strict=True):
            if number == len(self.infos):  # Another thread may have added it during the analysis.
                self.infos.append(info)
                self._flags.append(info.flags)

    def flags(self, numbers: NDArray[np.uint32]) -> NDArray[np.int64]:
        return np.frombuffer(self._flags, np.int64).take(numbers)

    def is_name(self, word: str) -> bool:
        """Whether the word is a common name, or is at least nearly a listed word."""
        number = int(self.numbers(Strings([word]), inflects_latin=False)[0])
        return self._flags[number] & (Is.COMMON_NAME | Is.LISTED) > 0
