"""The `variants` job: lists other spellings of a name, for query expansion.

Start with `generator.py`. It splits a name into words, asks a method for the variants of each word,
and combines them. `output.py` writes the rows, `tokens.py` splits and recases words, and
`word_list.py` holds the words of `--reference`. The default method is in `hybrid/`.

To add a method, subclass `base.Method` in a new file, and add a line to `METHODS` below.
"""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.name_variants.base import Method

METHODS: "Registry[type[Method]]" = Registry(
    "method",
    __name__,
    Entry(
        "hybrid", "hybrid.method:Hybrid", "Every source, ranked by sound, spelling and frequency."
    ),
    Entry(
        "pronunciation", "pronunciation:Pronunciation", "Letters to phonemes, and back to letters."
    ),
    Entry(
        "list-soundex", "list_soundex:ListSoundex", "The nearest in --reference with the same code."
    ),
    Entry("edit", "edit:Edit", "The nearest in --reference by edit distance."),
)

DEFAULT_METHOD = "hybrid"
DEFAULT_TOP = 25
MAX_TOP = 1000
