"""The `variants` job, and its methods. A new method is a file here and a line below."""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from namecli.name_variants.base import Method

METHODS: "Registry[type[Method]]" = Registry(
    "method",
    __name__,
    Entry("hybrid", "hybrid:Hybrid", "Every source, ranked by sound, spelling and frequency."),
    Entry("pronunciation", "cascade:Cascade", "Letters to phonemes, and back to letters."),
    Entry("list-soundex", "listed:ListSoundex", "The nearest in --reference with the same code."),
    Entry("edit", "listed:Edit", "The nearest in --reference by edit distance."),
)

DEFAULT_METHOD = "hybrid"
DEFAULT_TOP = 25
MAX_TOP = 1000
