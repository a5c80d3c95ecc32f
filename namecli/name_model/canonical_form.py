"""The name scorer's normaliser, which is the first step of its parser.

It turns a cell into its canonical text: the tokens with spaces between them, in the format of
`parsing/tokens.py`. `MEYER, Dr. Margaret` becomes `^meyer , dr margaret`.
"""

from collections.abc import Iterable
from itertools import islice

from namecli._native.core import Strings
from namecli.name_model.parsing import identity, tokenize_all
from namecli.name_model.parsing.tokenizer.characters import classes_of, fold
from namecli.name_model.parsing.tokenizer.mojibake import has_signs
from namecli.text.normalize import Form

_SAMPLE_SIZE = 1000
_KEY_PREFIX = "read "
"""An index stores parsed names under this prefix and the parser's identity."""


class CanonicalForm(Form):
    def __init__(self) -> None:
        super().__init__(_KEY_PREFIX + identity())

    def is_version_of(self, level: str) -> bool:
        return level.startswith(_KEY_PREFIX)

    def apply(self, texts: Strings) -> Strings:
        return tokenize_all(texts)

    def replacements(self, points: Iterable[int]) -> Strings:
        return Strings(classes_of(letter) + fold(letter) for letter in map(chr, points))

    def fingerprint_sample(self, texts: Strings) -> Strings:
        """The texts that ftfy may have repaired, on which an index fingerprints that library."""
        damaged = (text for text in texts if not text.isascii() and has_signs(text))
        return Strings(islice(damaged, _SAMPLE_SIZE))
