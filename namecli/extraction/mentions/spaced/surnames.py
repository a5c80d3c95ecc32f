"""For `--short-forms`: the surnames that a mention introduces, and the words that may be one."""

from collections.abc import Iterator

from namecli.extraction.mentions.hits import Bare
from namecli.extraction.mentions.scoring.fits import Fit
from namecli.extraction.mentions.spaced import neighbours
from namecli.extraction.mentions.spaced.joining import Joint
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjoining
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.spans import Span
from namecli.extraction.mentions.tokens.cutting import Gap
from namecli.extraction.mentions.tokens.traits import Is
from namecli.name_model.parsing.tokenizer.characters import fold

_MARKED_WORD = Is.PLAIN | Is.STANDS_OUT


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
    """With and without each suffix, unless it is part of a company's name."""
    is_corporate = neighbours.precedes(prose, last, Is.TRADE | Is.LEGAL)
    if is_corporate and prose.traits[last + 1] & Is.CAPITAL:
        return
    start, end, tails = _start_of(prose, first), prose.ends[last], prose.word(last).tails
    if first < last or len(tails) == 1:
        yield Bare(start, end - tails[0], keys)
    else:
        for tail in tails:
            yield Bare(start, end - tail, (fold(prose.text[prose.starts[last] : end - tail]),))


def _may_be_surname(prose: Prose, place: int) -> bool:
    traits = prose.traits[place]
    if traits & Is.SMALL:
        return False
    if not traits & Is.ORDINARY or neighbours.follows(prose, place, Is.TITLE):
        return True
    if not traits & Is.CASED:
        return neighbours.precedes(prose, place, Is.TITLE)
    is_in_a_date = (prose.traits[place - 1] | prose.traits[place + 1]) & Is.NUMBER
    if traits & Is.PROPER and (is_in_a_date or neighbours.follows(prose, place, Is.FUNCTION)):
        return False  # in May; to London
    if (
        prose.gaps[place + 1] == Gap.SPACE
        and prose.traits[place + 1] & _MARKED_WORD == _MARKED_WORD
    ):
        return bool(prose.traits[place + 1] & Is.PROPER)  # Brown University
    is_small_word = traits & (Is.FUNCTION | Is.ENGLISH) == Is.FUNCTION | Is.ENGLISH
    starts_clause = prose.gaps[place] not in (Gap.SPACE, Gap.LINE, Gap.TIE)
    is_clear = starts_clause or traits & Is.CAPITALISED > 0
    return traits & Is.STANDS_OUT > 0 or (is_clear and not is_small_word)


def _start_of(prose: Prose, first: int) -> int:
    """`al-Assad` keeps its particle."""
    for _ in range(neighbours.MOST_PARTICLES):
        if prose.joints[first] != Joint.ANY or not prose.traits[first - 1] & Is.PARTICLE:
            break
        if prose.gaps[first] != Gap.TIE and prose.traits[first - 1] & Is.FUNCTION:
            break
        first -= 1
    return prose.starts[first]
