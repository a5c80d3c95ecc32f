"""What the words around a span say about it."""

from namecli.extraction.mentions.spaced.joining import Joint
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.tokens.cutting import Gap
from namecli.extraction.mentions.tokens.traits import Is

BEFORE, AFTER = -1, 1
MOST_PARTICLES = 3
_ANY, _LINE = int(Joint.ANY), int(Gap.LINE)
_BESIDE = (Gap.SPACE, Gap.LINE, Gap.OPENING, Gap.CLOSING)


def adjoining(prose: Prose, edge: int, step: int, even_unknown: bool = False) -> int | None:
    """The next word on one side, past any `van der`, if it looks like more of a person's name.

    With `even_unknown`, so does any word that stands out and is not an ordinary one.
    """
    place, later = edge, step > 0
    for _ in range(MOST_PARTICLES + 1):
        if prose.joints[place + later] != _ANY or prose.gaps[place + later] == _LINE:
            break
        place += step
        traits = prose.traits[place]
        if traits & Is.PARTICLE and not traits & Is.CAPITALISED:
            is_tied = prose.gaps[place + 1] == Gap.TIE
            if is_tied or not traits & Is.FUNCTION or traits & Is.PERSONAL:
                continue
        if traits & (Is.PROPER | Is.TITLE | Is.LEGAL | Is.NUMBER):
            break
        if traits & Is.LETTER:
            has_dot = prose.text.startswith(".", prose.ends[place])
            is_like = step == BEFORE and not traits & Is.LOWER and has_dot
        elif traits & Is.CAPITALISED and traits & Is.ORDINARY:
            is_like = traits & Is.OF_PERSON > 0
        elif traits & Is.CAPITALISED:
            is_like = traits & (Is.PERSONAL | even_unknown * Is.STANDS_OUT) > 0
        else:
            has_same_case = traits & Is.CASED == prose.traits[edge] & Is.CASED
            is_tied = prose.gaps[place + 1 - later] == Gap.TIE
            is_like = traits & (Is.PERSONAL | Is.ORDINARY) == Is.PERSONAL
            is_like &= has_same_case or is_tied
        return place if is_like else None
    return None


def ends_another(prose: Prose, first: int) -> bool:
    """Whether the words from here on seem to go on from the start of some organisation's name."""
    traits = prose.traits[first - 1]
    is_marked = traits & Is.STANDS_OUT or traits & (Is.CAPITALISED | Is.ORDINARY) == Is.CAPITALISED
    is_label = traits & (Is.PROPER | Is.TITLE | Is.TRADE | Is.LEGAL | Is.POSSESSIVE)
    return prose.gaps[first] == Gap.SPACE and bool(is_marked) and not is_label


def follows(prose: Prose, place: int, traits: int) -> bool:
    """Whether the word before has one of these traits, and no punctuation parts the two."""
    is_abbreviated = prose.gaps[place] == Gap.DOT and prose.traits[place - 1] & Is.ABBREVIATION
    is_beside = prose.gaps[place] in _BESIDE or is_abbreviated
    return bool(is_beside and prose.traits[place - 1] & traits)


def precedes(prose: Prose, place: int, traits: int) -> bool:
    return prose.gaps[place + 1] in _BESIDE and bool(prose.traits[place + 1] & traits)


def is_initial(prose: Prose, place: int) -> bool:
    """Without a dot, `A Smith` may start with an article, and `Z Kowalskim` with a preposition."""
    if not prose.traits[place] & Is.LETTER:
        return False
    if prose.text.startswith((".", " ."), prose.ends[place]) or follows(
        prose, place, Is.CAPITALISED
    ):
        return True
    is_consonant = prose.traits[place] & Is.CAPITAL > 0 and prose.word(place).key not in "aeiouy"
    return is_consonant and not prose.word(place + 1).stems


def is_quoted(prose: Prose, first: int, last: int) -> bool:
    start, end = prose.starts[first], prose.ends[last]
    return prose.text.endswith(tuple('"“„«'), 0, start) and prose.text.startswith(
        tuple('"”“»'), end
    )


def is_announced(prose: Prose, first: int, last: int, title_counts: bool) -> bool:
    """Whether a title, a word such as `tanker`, a legal form or quotes mark the span as a name."""
    if follows(prose, first, Is.TRADE | (Is.TITLE if title_counts else 0)):
        return True
    is_labelled = prose.text[prose.ends[first - 1] : prose.starts[first]].strip(" ") == ":"
    if is_labelled and any(each & Is.TRADE for each in prose.traits[max(0, first - 2) : first]):
        return True  # Vessel name: BRIGHT
    if follows(prose, first, Is.LEGAL) and prose.traits[first - 1] & Is.CAPITALS:
        return not prose.traits[first - 1] & Is.ORDINARY
    traits = prose.traits[first]
    if not traits & Is.LOWER and is_quoted(prose, first, last):
        return True
    return bool(traits & Is.STANDS_OUT) and precedes(prose, last, Is.TRADE)
