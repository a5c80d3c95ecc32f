"""Gives the words of one person's name their roles, in natural order."""

from namecli.name_model.parsing.describing import LONGEST_INITIALS
from namecli.name_model.parsing.grammar.person import FULL_NAME, Doubts, Name
from namecli.name_model.parsing.grammar.pieces import Piece, piece_of, traits_in
from namecli.name_model.parsing.results import FAMILY, HYPHEN, Role
from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

_WITH_A_PATRONYMIC = 3
_PARTICLES = Is.ANY_PARTICLE | Is.PARTICLE_IF_TIED | Is.PARTICLE_AFTER
_MAY_HAVE_A_ROLE = _PARTICLES | Is.ABBREVIATED | Is.LETTER | Is.PATRONYMIC | Is.GROUP
_GIVEN_WORD, _FAMILY_WORD = Role.WORD, Role.WORD | FAMILY


def arrange(name: Name, doubts: Doubts, interpunct: bool) -> list[list[Piece]]:
    """One list of words, or one for each way to split a name that has no spaces."""
    front, given, family, back = name
    if not family and given and all(term.traits & Is.SYLLABIC for term in given):
        return [front + words + back for words in _syllabic(given, interpunct)]
    return [front + _alphabetic(given, family, doubts) + back]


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
    if not present & _MAY_HAVE_A_ROLE:
        return [piece_of(t, _GIVEN_WORD) for t in given] + [
            piece_of(t, _FAMILY_WORD) for t in family
        ]
    blocks = _blocks_of_initials(given, family, doubts) if present & Is.ABBREVIATED else set()
    if not family and (blocks or present & Is.LETTER):
        given, family = _before_trailing_initials(given, blocks)
    terms = given + family
    roles = [Role.INITIAL if t.traits & Is.LETTER or t in blocks else Role.WORD for t in terms]
    if present & _PARTICLES:
        _mark_particles(terms, roles, len(given), bool(present & Is.ASIAN_SURNAME))
    if present & Is.PATRONYMIC:
        _mark_patronymic(terms, roles, len(given))

    pieces = []
    for at, (term, role) in enumerate(zip(terms, roles, strict=True)):
        flags = FAMILY if at >= len(given) else 0
        if role == Role.INITIAL and not term.traits & Is.LETTER:
            pieces += _initials(term, flags)
        elif len(term.places) == 1 or term.traits & (Is.SYLLABIC | Is.SPELLED):
            pieces.append(piece_of(term, role | flags))
        else:
            pieces += [Piece((place,), role | flags) for place in term.places]
    return pieces


def _blocks_of_initials(given: list[Term], family: list[Term], doubts: Doubts) -> set[Term]:
    """Dots make initials. So do capitals or a lack of vowels, in a short word beside another."""
    terms = given + family
    blocks = {t for t in terms if t.traits & (Is.SPELLED | Is.PARTICLE) == Is.SPELLED and t.size}
    if len(terms) < FULL_NAME:
        return blocks
    # Where other words have them too, capitals mark the surname: Maria DOS SANTOS.
    capitals_tell = (
        sum(bool(t.traits & Is.CAPITALS and not t.traits & Is.LETTER) for t in terms) == 1
    )
    previous = 0
    for term in given:
        traits, tied, previous = term.traits, (term.traits | previous) & Is.TIED, term.traits
        if not term.size or tied or traits & (Is.SPELLED | Is.ASIAN_SURNAME):
            continue
        in_capitals = capitals_tell and traits & Is.CAPITALS
        if traits & Is.CONSONANTS:
            if traits & (Is.SHORT_NAME | Is.ANY_PARTICLE):
                is_block = bool(in_capitals) and doubts.accept()
            else:
                is_block = bool(in_capitals) or term.size == 2 or doubts.accept()
        else:
            is_block = bool(in_capitals) and term.size <= LONGEST_INITIALS and doubts.accept()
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
    """A particle leads to a word, or follows one as oglu does."""
    leads_to_word = False
    for at in reversed(range(len(terms))):
        traits = terms[at].traits
        if traits & Is.PARTICLE_AFTER:
            is_particle = 0 < at != family_start and len(terms) > FULL_NAME
        else:
            is_particle = leads_to_word and _may_lead(terms, at, family_start, asian)
        if is_particle and (roles[at] == Role.WORD or traits & Is.LETTER):
            roles[at] = Role.PARTICLE
        else:
            leads_to_word = roles[at] == Role.WORD


def _may_lead(terms: list[Term], at: int, family_start: int, asian: bool) -> bool:
    """A particle that is also a name needs more signs: Ben Smith, Le Thi Mai, Thanh Van Le."""
    traits = terms[at].traits
    before = terms[at - 1].traits if at else 0
    if traits & Is.LETTER:
        is_initial = not at or traits & (Is.CAPITALS | Is.DOTTED) or before & Is.LETTER
        return bool(traits & Is.PARTICLE) and not is_initial
    if traits & Is.PARTICLE or (
        traits & Is.PARTICLE_OR_NAME and terms[at + 1].traits & Is.PARTICLE
    ):
        return True
    if asian or (at + 2 == len(terms) and terms[-1].traits & Is.PARTICLE_OR_NAME):
        return False
    if traits & Is.TIED:
        return bool(traits & (Is.PARTICLE_OR_NAME | Is.PARTICLE_IF_TIED))
    return bool(traits & Is.PARTICLE_OR_NAME and not before & Is.TIED and (at or not family_start))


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
