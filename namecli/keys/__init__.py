"""Keys give similar names equal codes. A new one is a file here and a line below.

A key is a function from a non-empty word of the capitals A to Z to its codes, joined by spaces.
A key that needs a model is a `LearnedKey`. `encoder.py` applies either kind to real names.
"""

from typing import TYPE_CHECKING

from namecli.registry import Entry, Registry

if TYPE_CHECKING:
    from collections.abc import Callable

    from namecli.keys.encoder import LearnedKey

KEYS: "Registry[Callable[[str], str] | type[LearnedKey]]" = Registry(
    "key",
    __name__,
    Entry("soundex", "soundex:soundex", "Russell's first letter and three digits."),
    Entry("etk", "etk:EtkKey", "Keys learned by `namecli train etk`; needs --model."),
)
