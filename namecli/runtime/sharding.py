"""`--shard I/N`: the part of the streamed input that one of N independent runs takes."""

import re
from typing import NamedTuple

from namecli.runtime.errors import OptionError


class Shard(NamedTuple):
    """The rows or documents whose number from 0 leaves `remainder` when divided by `of`."""

    remainder: int = 0
    of: int = 1

    @classmethod
    def parse(cls, text: str | None) -> "Shard":
        if text is None:
            return EVERYTHING
        numbers = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
        if not numbers or not 1 <= int(numbers[1]) <= int(numbers[2]):
            raise OptionError(f"--shard is I/N with I from 1 to N, such as 2/8, not {text!r}")
        return cls(int(numbers[1]) - 1, int(numbers[2]))

    def positions(self, first: int, count: int) -> range:
        """This shard's among `count` items, the first of which is item `first` of the input."""
        return range((self.remainder - first) % self.of, count, self.of)


EVERYTHING = Shard()
