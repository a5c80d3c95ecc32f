"""The kinds of value that a column can hold, one to a file."""

from collections.abc import Sequence

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.countries import Countries
from namecli.comparisons.kinds.dates import Dates
from namecli.comparisons.kinds.emails import Emails
from namecli.comparisons.kinds.phones import Phones
from namecli.comparisons.kinds.text import Text

# Over half of the codes of U.S. states are those of countries too.
_SHARE_NEEDED = 2 / 3


def kind_of(texts: Sequence[str]) -> Kind:
    """The first kind that most of these values are of."""
    for kind in (Dates(), Emails(), Phones(), Countries()):
        if texts and sum(map(kind.recognises, texts)) >= _SHARE_NEEDED * len(texts):
            return kind
    return Text()
