"""Gives the words of one person's name their roles, in natural order."""

from collections.abc import Iterator

from namecli.likeness.reading.grammar.person import FULL_NAME, LONGEST_INITIALS, Doubts, Name
from namecli.likeness.reading.grammar.pieces import Piece, piece_of, traits_in
from namecli.likeness.reading.results import FAMILY, HYPHEN, Role
from namecli.likeness.reading.terms import Term
from namecli.likeness.reading.traits import Is

_PARTICLES = Is.PARTICLE | Is.PARTICLE_OR_NAME
_SYLLABIC = Is.HAN | Is.KANA | Is.HANGUL
_WITH_A_PATRONYMIC = 3


def arrange(name: Name, doubts: Doubts, interpunct: bool) -> Iterator[list[Piece]]:
    """One list of words, or one for each way to split a name that has no spaces."""
    terms = name.given + name.family
    if not name.family and terms and all(term.traits & _SYLLABIC for term in terms):
        ways = _syllabic(terms, interpunct)
    else:
        ways = [_alphabetic(name.given, name.family, doubts)]
    return (name.front + words + name.back for words in ways)


def _syllabic(terms: list[Term], interpunct: bool) -> list[list[Piece]]:
    """The family name comes first, but for foreign names, which an interpunct or a hyphen marks."""
    as_written = [piece_of(term, Role.WORD) for term in terms]
    first, last = terms[0], terms[-1]
    if len(terms) == 1:
        splits = [
            [Piece(first.places, Role.WORD, size), Piece(first.places, Role.WORD | FAMILY, 0, size)]
            for size, trait in Is.FAMILY_OF.items()
            if first.traits & trait
        ]
        is_native = first.traits & Is.HANGUL and not first.traits & Is.LOANWORD
        return splits if splits and is_native else [*splits, as_written]
    is_korean = first.traits & Is.KOREAN_SURNAME and not last.traits & Is.LOANWORD
    is_han = first.traits & Is.HAN and not interpunct and not first.traits & Is.TIED
    if len(terms) == FULL_NAME and (is_korean or is_han):
        return [[Piece(last.places, Role.WORD), Piece(first.places, Role.WORD | FAMILY)]]
    return [as_written]


def _alphabetic(given: list[Term], family: list[Term], doubts: Doubts) -> list[Piece]:
    present = traits_in(given) | traits_in(family)
    blocks = _blocks_of_initials(given, family, doubts) if present & _ABBREVIATED else set()
    if not family:
        given, family = _before_trailing_initials(given, blocks)
    terms = given + family
    roles = [Role.INITIAL if t.traits & Is.LETTER or t in blocks else Role.WORD for t in terms]
    if present & (_PARTICLES | Is.PARTICLE_AFTER):
        _mark_particles(terms, roles, len(given), bool(present & Is.ASIAN_SURNAME))
    if present & Is.PATRONYMIC:
        _mark_patronymic(terms, roles, len(given))

    pieces = []
    for at, (term, role) in enumerate(zip(terms, roles, strict=True)):
        flags = FAMILY if at >= len(given) else 0
        if term in blocks:
            pieces += _initials(term, flags)
        else:
            pieces += [piece_of(term._replace(places=(p,)), role | flags) for p in term.places]
    return pieces


_ABBREVIATED = Is.SPELLED | Is.CAPITALS | Is.CONSONANTS


def _blocks_of_initials(given: list[Term], family: list[Term], doubts: Doubts) -> set[Term]:
    """Dots make initials. So do capitals or a lack of vowels, in a short word beside another."""
    terms = given + family
    blocks = {t for t in terms if t.traits & Is.SPELLED and not t.traits & Is.PARTICLE}
    if len(terms) < FULL_NAME:
        return blocks
    # Where other words have them too, capitals mark the surname: Maria DOS SANTOS.
    capitals_tell = (
        sum(bool(t.traits & Is.CAPITALS and not t.traits & Is.LETTER) for t in terms) == 1
    )
    previous = 0
    for term in given:
        traits, tied, previous = term.traits, (term.traits | previous) & Is.TIED, term.traits
        if not term.size or tied or traits & Is.SPELLED:
            continue
        in_capitals = capitals_tell and traits & Is.CAPITALS
        if traits & Is.CONSONANTS:
            if traits & (Is.SHORT_NAME | _PARTICLES):
                is_block = bool(in_capitals) and doubts.accept()
            else:
                is_block = bool(in_capitals) or term.size == 2 or doubts.accept()
        else:
            is_short = term.size <= LONGEST_INITIALS and not traits & Is.ASIAN_SURNAME
            is_block = bool(in_capitals and is_short) and doubts.accept()
        if is_block:
            blocks.add(term)
    return blocks


def _before_trailing_initials(
    terms: list[Term], blocks: set[Term]
) -> tuple[list[Term], list[Term]]:
    """Harlow JA as (JA, Harlow). One letter is no sign, for Maria G. hides her surname."""
    is_initial = [bool(term.traits & Is.LETTER) or term in blocks for term in terms]
    if True not in is_initial:
        return terms, []
    first = is_initial.index(True)
    if first and all(is_initial[first:]) and (len(terms) - first > 1 or terms[first] in blocks):
        return terms[first:], terms[:first]
    return terms, []


def _initials(term: Term, flags: int) -> list[Piece]:
    solid = 0 if term.traits & Is.SPELLED else HYPHEN
    ties = [solid] * (term.size - 1) + [HYPHEN if term.traits & Is.TIED else 0]
    return [
        Piece(term.places, Role.INITIAL | flags | tie, at, at + 1) for at, tie in enumerate(ties)
    ]


def _mark_particles(terms: list[Term], roles: list[Role], family_start: int, asian: bool) -> None:
    """A particle leads to a word. One that is also a name needs more: Ben Smith, Le Thi Mai."""
    leads_to_word = False
    for at in reversed(range(len(terms))):
        traits = terms[at].traits
        before = terms[at - 1].traits if at else 0
        if roles[at] == Role.INITIAL:
            is_between = at > 0 and leads_to_word and not before & Is.LETTER
            if traits & Is.PARTICLE and is_between and not traits & (Is.CAPITALS | Is.DOTTED):
                roles[at] = Role.PARTICLE
            else:
                leads_to_word = False
            continue
        if traits & Is.PARTICLE_AFTER:
            is_particle = at > 0 and len(terms) > FULL_NAME and at != family_start
        elif not leads_to_word or not traits & _PARTICLES:
            is_particle = False
        elif traits & Is.PARTICLE:
            is_particle = True
        elif asian or (before & Is.TIED and not traits & Is.TIED):
            is_particle = False
        else:
            is_particle = bool(
                at or not family_start or traits & Is.TIED or terms[1].traits & Is.PARTICLE
            )
        if is_particle:
            roles[at] = Role.PARTICLE
        else:
            leads_to_word = True


def _mark_patronymic(terms: list[Term], roles: list[Role], family_start: int) -> None:
    """It follows the given name. Last of three, it may be a surname: John Gavin Malkovich."""
    words = [at for at, role in enumerate(roles) if role != Role.PARTICLE]
    if len(words) < _WITH_A_PATRONYMIC:
        return
    surname_leads = terms[0].traits & (Is.SLAVIC_SURNAME | Is.PATRONYMIC | Is.NOT_LATIN)
    for at in words[1 : None if surname_leads else -1]:
        is_tied = (terms[at].traits | terms[at - 1].traits) & Is.TIED
        if at < family_start and terms[at].traits & Is.PATRONYMIC and not is_tied:
            roles[at] = Role.PATRONYMIC
            return
