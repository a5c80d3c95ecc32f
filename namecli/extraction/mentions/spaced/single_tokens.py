"""The acceptance rules for a span of one token.

No second word confirms the match, and a document has many words that could match by chance. Such a
span therefore needs more evidence than a longer one.
"""

from namecli.extraction.mentions.scoring.candidates import MentionCandidate
from namecli.extraction.mentions.spaced import neighbours
from namecli.extraction.mentions.spaced.spans import Span
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is

_SHORTEST_DISTINCTIVE = 6
_SHORTEST_KOREAN_NAME = 3


def accepts(
    tokens: TokenSequence, span: Span, candidate: MentionCandidate, is_confident: bool
) -> bool:
    """Whether the candidate is a mention. The span may also have particles and a legal form."""
    positions = range(span.first, span.last + 1)
    position = next((each for each in positions if tokens.flags[each] & Is.CONTENT), span.first)
    flags = tokens.flags[position]
    has_cue = neighbours.has_cue(tokens, span.first, span.last, candidate.is_complete)
    has_cue |= any(_is_legal_form(tokens.flags[each]) for each in positions if each != position)
    if not flags & Is.CASED and flags & Is.RUN_TOGETHER:
        return _is_korean_name(tokens, span, candidate, is_confident, has_cue)
    if not candidate.has_first_word and neighbours.continues_organisation(tokens, span.first):
        return False
    if not candidate.is_complete and not (
        candidate.has_distinctive_word and (is_confident or has_cue)
    ):
        return False
    if flags & (Is.ORDINARY | Is.COMMON_NAME) and neighbours.is_beside_a_name(
        tokens, span.first, span.last
    ):
        return False
    if flags & (Is.ORDINARY | Is.GIVEN_NAME):
        return candidate.is_exact and _is_common_word_a_name(
            tokens, span, candidate, flags, has_cue
        )
    if flags & Is.COMMON_NAME:
        return candidate.is_exact and (
            candidate.is_complete or not neighbours.follows(tokens, position, Is.TITLE)
        )
    is_distinctive = flags & Is.HAS_CAPITAL > 0 or len(span.query) >= _SHORTEST_DISTINCTIVE
    return candidate.is_exact or (is_confident and (has_cue or is_distinctive))


def _is_legal_form(flags: int) -> bool:
    """A function word such as `AS` counts as a legal form only if its capitals stand out."""
    return flags & Is.LEGAL > 0 and flags & (Is.FUNCTION | Is.MID_SENTENCE_CAPITAL) != Is.FUNCTION


def _is_korean_name(
    tokens: TokenSequence,
    span: Span,
    candidate: MentionCandidate,
    is_confident: bool,
    has_cue: bool,
) -> bool:
    """A whole Korean name is one token, and many two-syllable words sound like a name."""
    if not (candidate.has_core_words or (candidate.has_distinctive_word and is_confident)):
        return False
    is_long = len(span.query) >= _SHORTEST_KOREAN_NAME
    has_cue |= neighbours.precedes(tokens, span.last, Is.TITLE)
    if tokens.flags[span.first] & Is.ORDINARY:
        return has_cue and (candidate.is_exact or is_long)
    return candidate.is_exact or has_cue or (is_long and is_confident)


def _is_common_word_a_name(
    tokens: TokenSequence, span: Span, candidate: MentionCandidate, flags: int, has_cue: bool
) -> bool:
    """An ordinary word or a given name needs a cue, or a capital that nothing else explains."""
    if has_cue:
        is_own = flags & Is.HAS_CAPITAL > 0 and not flags & (Is.PROPER | Is.FUNCTION)
        return candidate.is_complete or is_own
    if neighbours.follows(tokens, span.first, Is.MID_SENTENCE_CAPITAL):
        return False
    if neighbours.precedes(tokens, span.last, Is.CAPITALISED):
        return False
    stands_out = (
        flags & (Is.MID_SENTENCE_CAPITAL | Is.PROPER | Is.GIVEN_NAME | Is.TITLE)
        == Is.MID_SENTENCE_CAPITAL
    )
    return candidate.is_complete and stands_out
