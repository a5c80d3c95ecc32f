"""Whether a span of one word is a mention. It has no second word to confirm it, and a document has
many words, so it needs more than a longer span does."""

from namecli.extraction.mentions.scoring.fits import Fit
from namecli.extraction.mentions.spaced import neighbours
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjoining
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.spans import Span
from namecli.extraction.mentions.tokens.traits import Is

_SHORTEST_DISTINCTIVE = 6
_SHORTEST_KOREAN_NAME = 3


def admits(prose: Prose, span: Span, fit: Fit, is_sure: bool) -> bool:
    """The span may also hold particles and a legal form."""
    places = range(span.first, span.last + 1)
    place = next((each for each in places if prose.traits[each] & Is.CONTENT), span.first)
    traits = prose.traits[place]
    is_announced = neighbours.is_announced(prose, span.first, span.last, fit.is_complete)
    is_announced |= any(_is_legal_form(prose.traits[each]) for each in places if each != place)
    if not traits & Is.CASED and traits & Is.COMPRESSED:
        return _is_korean_name(prose, span, fit, is_sure, is_announced)
    if not fit.has_start and neighbours.ends_another(prose, span.first):
        return False
    if not fit.is_complete and not (fit.is_brand and (is_sure or is_announced)):
        return False
    if traits & (Is.ORDINARY | Is.PERSONAL) and any(
        adjoining(prose, edge, step) is not None
        for edge, step in ((span.first, BEFORE), (span.last, AFTER))
    ):
        return False
    if traits & (Is.ORDINARY | Is.GIVEN):
        is_certain = fit.is_exact and (is_sure or is_announced)
        return is_certain and _is_common_word_a_name(prose, span, fit, traits, is_announced)
    if traits & Is.PERSONAL:
        return fit.is_exact and (fit.is_complete or not neighbours.follows(prose, place, Is.TITLE))
    is_distinctive = traits & Is.CAPITAL > 0 or len(span.query) >= _SHORTEST_DISTINCTIVE
    return fit.is_exact or (is_sure and (is_announced or is_distinctive))


def _is_legal_form(traits: int) -> bool:
    """Among capitals, `AS` is rather the English word."""
    return traits & Is.LEGAL > 0 and traits & (Is.FUNCTION | Is.STANDS_OUT) != Is.FUNCTION


def _is_korean_name(prose: Prose, span: Span, fit: Fit, is_sure: bool, is_announced: bool) -> bool:
    """A whole name is one word, and many a word of two syllables sounds like one."""
    if not (fit.has_core or (fit.is_brand and is_sure)):
        return False
    is_long = len(span.query) >= _SHORTEST_KOREAN_NAME
    is_announced |= neighbours.precedes(prose, span.last, Is.TITLE)
    if prose.traits[span.first] & Is.ORDINARY:
        return is_announced and (fit.is_exact or is_long)
    return fit.is_exact or is_announced or (is_long and is_sure)


def _is_common_word_a_name(
    prose: Prose, span: Span, fit: Fit, traits: int, is_announced: bool
) -> bool:
    """It must be announced, or have a capital that neither it nor its neighbours have anyway."""
    if is_announced:
        is_own = traits & Is.CAPITAL > 0 and not traits & (Is.PROPER | Is.FUNCTION)
        return fit.is_complete or is_own
    if neighbours.follows(prose, span.first, Is.STANDS_OUT):
        return False
    if neighbours.precedes(prose, span.last, Is.CAPITALISED):
        return False
    stands_out = traits & (Is.STANDS_OUT | Is.PROPER | Is.GIVEN | Is.TITLE) == Is.STANDS_OUT
    return fit.is_complete and stands_out
