"""For `--short-forms`: the surnames that a mention introduces, and the words that may be one."""

from collections.abc import Iterator

from namecli.extraction.mentions.hits import Bare
from namecli.extraction.mentions.scoring.fits import Fit
from namecli.extraction.mentions.spaced import neighbours
from namecli.extraction.mentions.spaced.joining import Joint
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjoining
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.spans import Span
from namecli.extraction.mentions.words.cutting import Gap
from namecli.extraction.mentions.words.traits import Is


def introduced(prose: Prose, span: Span, fit: Fit) -> tuple[str, ...]:
    """Each family name as listed and in all the forms of the span's word; and all in a row."""
    listed, own = fit.listed_surnames, fit.surnames
    words = [prose.word(place).keys for place in range(span.first, span.last + 1)]
    wanted = {*own, "".join(own)}  # the reader splits a short word of Hangul
    forms = [key for keys in words if not wanted.isdisjoint(keys) for key in keys]
    return (*listed[:1], *own, *forms, " ".join(listed), " ".join(own))


def bare(prose: Prose) -> Iterator[Bare]:
    """One or two words of a name, with no more of a name around them."""
    for first in prose.edges(Is.CONTENT).tolist():
        if not _may_be_surname(prose, first) or adjoining(prose, first, BEFORE, True) is not None:
            continue
        keys, second = prose.word(first).keys, adjoining(prose, first, AFTER, True)
        if second is not None and adjoining(prose, second, AFTER) is None:
            yield from _bare(prose, first, second, (f"{keys[0]} {prose.word(second).key}",))
        # After a rare name, an unknown word is rather a German noun than more of the name.
        is_rare = not prose.traits[first] & Is.PERSONAL
        if second is None or (is_rare and adjoining(prose, first, AFTER) is None):
            yield from _bare(prose, first, first, (*keys, keys[0].removesuffix("s")))


def _bare(prose: Prose, first: int, last: int, keys: tuple[str, ...]) -> Iterator[Bare]:
    """Unless it is part of a company's name."""
    if not (
        prose.traits[last + 1] & Is.CAPITAL
        and neighbours.precedes(prose, last, Is.TRADE | Is.LEGAL)
    ):
        yield Bare(_start_of(prose, first), prose.ends[last] - max(prose.word(last).tails), keys)


def _may_be_surname(prose: Prose, place: int) -> bool:
    traits = prose.traits[place]
    if traits & Is.SMALL:
        return False
    if not traits & Is.ORDINARY or neighbours.follows(prose, place, Is.TITLE):
        return True
    if not traits & Is.CASED:
        return neighbours.precedes(prose, place, Is.TITLE)
    starts_clause = prose.gaps[place] not in (Gap.SPACE, Gap.LINE, Gap.TIE)
    is_clear = starts_clause or traits & Is.CAPITALISED > 0
    return traits & Is.STANDS_OUT > 0 or (is_clear and not traits & Is.FUNCTION)


def _start_of(prose: Prose, first: int) -> int:
    """`al-Assad` keeps its particle."""
    while prose.joints[first] == Joint.ANY and prose.traits[first - 1] & Is.PARTICLE:
        if prose.gaps[first] != Gap.TIE and prose.traits[first - 1] & Is.FUNCTION:
            break
        first -= 1
    return prose.starts[first]
