"""Tests of the tokens around a span, which the other modules of this package share.

These are neighbours in the text, and not the similar words of candidate generation.
"""

from namecli.extraction.mentions.spaced.boundaries import Joint
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap

BEFORE, AFTER = -1, 1
MOST_PARTICLES = 3
_ANY, _LINE = int(Joint.ANY), int(Gap.LINE)
_BESIDE = (Gap.SPACE, Gap.LINE, Gap.OPENING, Gap.CLOSING)


def adjacent_name_token(
    tokens: TokenSequence, edge: int, step: int, even_unknown: bool = False
) -> int | None:
    """The position of the token beside `edge`, if it looks like more of a person's name.

    `step` is `BEFORE` or `AFTER`. Particles such as `van der` are skipped. With `even_unknown`, a
    word with a mid-sentence capital counts even if it is no common name, unless it is ordinary.
    """
    position, later = edge, step > 0
    for _ in range(MOST_PARTICLES + 1):
        if tokens.joints[position + later] != _ANY or tokens.gaps[position + later] == _LINE:
            break
        position += step
        flags = tokens.flags[position]
        if flags & Is.PARTICLE and not flags & Is.CAPITALISED:
            is_hyphenated = tokens.gaps[position + 1] == Gap.HYPHEN
            if is_hyphenated or not flags & Is.FUNCTION or flags & Is.COMMON_NAME:
                continue
        if flags & (Is.PROPER | Is.TITLE | Is.LEGAL | Is.NUMBER):
            break
        if flags & Is.LETTER:
            has_dot = tokens.text.startswith(".", tokens.ends[position])
            is_name_token = step == BEFORE and not flags & Is.LOWER and has_dot
        elif flags & Is.CAPITALISED and flags & Is.ORDINARY:
            is_name_token = flags & Is.PERSON_WORD > 0
        elif flags & Is.CAPITALISED:
            is_name_token = flags & (Is.COMMON_NAME | even_unknown * Is.MID_SENTENCE_CAPITAL) > 0
        else:
            has_same_case = flags & Is.CASED == tokens.flags[edge] & Is.CASED
            is_hyphenated = tokens.gaps[position + 1 - later] == Gap.HYPHEN
            is_name_token = flags & (Is.COMMON_NAME | Is.ORDINARY) == Is.COMMON_NAME
            is_name_token &= has_same_case or is_hyphenated
        return position if is_name_token else None
    return None


def is_beside_a_name(
    tokens: TokenSequence, first: int, last: int, even_unknown: bool = False
) -> bool:
    """Whether `adjacent_name_token` finds a token on either side of the run."""
    return (
        adjacent_name_token(tokens, first, BEFORE, even_unknown) is not None
        or adjacent_name_token(tokens, last, AFTER, even_unknown) is not None
    )


def continues_organisation(tokens: TokenSequence, first: int) -> bool:
    """Whether the token before `first` looks like the start of a longer organisation's name."""
    flags = tokens.flags[first - 1]
    is_marked = (
        flags & Is.MID_SENTENCE_CAPITAL or flags & (Is.CAPITALISED | Is.ORDINARY) == Is.CAPITALISED
    )
    is_label = flags & (Is.PROPER | Is.TITLE | Is.ORG_CUE | Is.LEGAL | Is.POSSESSIVE)
    return tokens.gaps[first] == Gap.SPACE and bool(is_marked) and not is_label


def follows(tokens: TokenSequence, position: int, flags: int) -> bool:
    """Whether the previous token has any of these flags, with no separating punctuation."""
    is_abbreviated = (
        tokens.gaps[position] == Gap.DOT and tokens.flags[position - 1] & Is.ABBREVIATION
    )
    is_beside = tokens.gaps[position] in _BESIDE or is_abbreviated
    return bool(is_beside and tokens.flags[position - 1] & flags)


def precedes(tokens: TokenSequence, position: int, flags: int) -> bool:
    """Whether the next token has any of these flags, with no separating punctuation."""
    return tokens.gaps[position + 1] in _BESIDE and bool(tokens.flags[position + 1] & flags)


def is_initial(tokens: TokenSequence, position: int) -> bool:
    """Whether a one-letter token is an initial.

    Without a dot it may be a word: an article in `A Smith`, or a preposition in `Z Kowalskim`.
    """
    if not tokens.flags[position] & Is.LETTER:
        return False
    if tokens.text.startswith((".", " ."), tokens.ends[position]) or follows(
        tokens, position, Is.CAPITALISED
    ):
        return True
    is_consonant = (
        tokens.flags[position] & Is.HAS_CAPITAL > 0 and tokens.info(position).folded not in "aeiouy"
    )
    return is_consonant and not tokens.info(position + 1).stems


def is_quoted(tokens: TokenSequence, first: int, last: int) -> bool:
    start, end = tokens.starts[first], tokens.ends[last]
    return tokens.text.endswith(tuple('"“„«'), 0, start) and tokens.text.startswith(
        tuple('"”“»'), end
    )


def has_cue(tokens: TokenSequence, first: int, last: int, title_counts: bool) -> bool:
    """Whether a title, a word such as `tanker`, a legal form or quotes mark the span as a name."""
    if follows(tokens, first, Is.ORG_CUE | (Is.TITLE if title_counts else 0)):
        return True
    is_labelled = tokens.text[tokens.ends[first - 1] : tokens.starts[first]].strip(" ") == ":"
    if is_labelled and any(each & Is.ORG_CUE for each in tokens.flags[max(0, first - 2) : first]):
        return True  # Vessel name: BRIGHT
    if follows(tokens, first, Is.LEGAL) and tokens.flags[first - 1] & Is.CAPITALS:
        return not tokens.flags[first - 1] & Is.ORDINARY
    flags = tokens.flags[first]
    if not flags & Is.LOWER and is_quoted(tokens, first, last):
        return True
    return bool(flags & Is.MID_SENTENCE_CAPITAL) and precedes(tokens, last, Is.ORG_CUE)
