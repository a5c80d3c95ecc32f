"""Gives the words of one person's name their roles, and puts given names before the family name."""

from namecli.name_model.parsing.grammar.name_parts import FULL_NAME, Ambiguities, Name
from namecli.name_model.parsing.grammar.templates import Slot, slot_of
from namecli.name_model.parsing.results import FAMILY, HYPHEN, Role
from namecli.name_model.parsing.tagger import LONGEST_INITIALS
from namecli.name_model.parsing.terms import Term, flags_in
from namecli.name_model.parsing.token_flags import Is

_WITH_A_PATRONYMIC = 3
_PARTICLES = Is.ANY_PARTICLE | Is.PARTICLE_IF_TIED | Is.PARTICLE_AFTER
_MAY_HAVE_A_ROLE = _PARTICLES | Is.ABBREVIATED | Is.LETTER | Is.PATRONYMIC | Is.GROUP | Is.DIGITS
_GIVEN_WORD, _FAMILY_WORD = Role.WORD, Role.WORD | FAMILY


def assign_roles(name: Name, ambiguities: Ambiguities, interpunct: bool) -> list[list[Slot]]:
    """The slots of the name. A CJK name without spaces gives one list for each possible split."""
    front, given, family, back = name
    if not family and given and all(term.flags & Is.SYLLABIC for term in given):
        return [front + words + back for words in _syllabic(given, interpunct)]
    return [front + _alphabetic(given, family, ambiguities) + back]


def _syllabic(terms: list[Term], interpunct: bool) -> list[list[Slot]]:
    """Parses a Chinese, Japanese or Korean name, in which the family name is written first.

    A transcribed foreign name, which an interpunct or a hyphen marks, is left in its order.
    """
    as_written = [slot_of(term, Role.WORD) for term in terms]
    first, last = terms[0], terms[-1]
    if len(terms) == 1:
        splits = [
            [
                Slot(first.positions, Role.WORD, size),
                Slot(first.positions, Role.WORD | FAMILY, 0, size),
            ]
            for size, flag in Is.FAMILY_OF.items()
            if first.flags & flag
        ]
        is_native = first.flags & Is.HANGUL and not first.flags & Is.LOANWORD
        return splits if splits and is_native else [*splits, as_written]
    is_korean = first.flags & Is.KOREAN_SURNAME and not last.flags & Is.LOANWORD
    is_han = first.flags & Is.HAN and not interpunct and not first.flags & Is.TIED
    if len(terms) == FULL_NAME and (is_korean or is_han):
        return [[Slot(last.positions, Role.WORD), Slot(first.positions, Role.WORD | FAMILY)]]
    return [as_written]


def _alphabetic(given: list[Term], family: list[Term], ambiguities: Ambiguities) -> list[Slot]:
    present = flags_in(given) | flags_in(family)
    if not present & _MAY_HAVE_A_ROLE:
        return [slot_of(t, _GIVEN_WORD) for t in given] + [slot_of(t, _FAMILY_WORD) for t in family]
    blocks = _blocks_of_initials(given, family, ambiguities) if present & Is.ABBREVIATED else set()
    if not family and (blocks or present & Is.LETTER):
        given, family = _before_trailing_initials(given, blocks)
    terms = given + family
    roles = [Role.INITIAL if t.flags & Is.LETTER or t in blocks else Role.WORD for t in terms]
    if present & _PARTICLES:
        _mark_particles(terms, roles, len(given), bool(present & Is.ASIAN_SURNAME))
    if present & Is.PATRONYMIC:
        _mark_patronymic(terms, roles, len(given))

    slots = []
    for at, (term, role) in enumerate(zip(terms, roles, strict=True)):
        family_flag = FAMILY if at >= len(given) else 0
        if term.flags & Is.DIGITS:
            slots.append(slot_of(term, Role.NUMBER))
        elif role == Role.INITIAL and not term.flags & Is.LETTER:
            slots += _initials(term, family_flag)
        elif len(term.positions) == 1 or term.flags & (Is.SYLLABIC | Is.SPELLED):
            slots.append(slot_of(term, role | family_flag))
        else:
            slots += [Slot((position,), role | family_flag) for position in term.positions]
    return slots


def _blocks_of_initials(
    given: list[Term], family: list[Term], ambiguities: Ambiguities
) -> set[Term]:
    """The terms that are several initials written together, such as J.R.R. or JRT.

    Dotted letters always are. A short word in capitals or without vowels may be, if it is not
    alone.
    """
    terms = given + family
    blocks = {t for t in terms if t.flags & (Is.SPELLED | Is.PARTICLE) == Is.SPELLED and t.size}
    if len(terms) < FULL_NAME:
        return blocks
    # If several words are in capitals, they are the surname and not initials: Maria DOS SANTOS.
    capitals_matter = (
        sum(bool(t.flags & Is.CAPITALS and not t.flags & Is.LETTER) for t in terms) == 1
    )
    previous = 0
    for term in given:
        flags, tied, previous = term.flags, (term.flags | previous) & Is.TIED, term.flags
        if not term.size or tied or flags & (Is.SPELLED | Is.ASIAN_SURNAME):
            continue
        in_capitals = capitals_matter and flags & Is.CAPITALS
        if flags & Is.CONSONANTS:
            if flags & (Is.SHORT_NAME | Is.ANY_PARTICLE):
                is_block = bool(in_capitals) and ambiguities.choose_default()
            else:
                is_block = bool(in_capitals) or term.size == 2 or ambiguities.choose_default()
        else:
            is_block = (
                bool(in_capitals) and term.size <= LONGEST_INITIALS and ambiguities.choose_default()
            )
        if is_block:
            blocks.add(term)
    return blocks


def _before_trailing_initials(
    terms: list[Term], blocks: set[Term]
) -> tuple[list[Term], list[Term]]:
    """Splits `Harlow JA` into the given names JA and the family name Harlow.

    A single trailing letter is not enough, because in `Maria G.` it abbreviates the surname.
    """
    is_initial = [bool(term.flags & Is.LETTER) or term in blocks for term in terms]
    if True not in is_initial:
        return terms, []
    first = is_initial.index(True)
    if first and all(is_initial[first:]) and (len(terms) - first > 1 or terms[first] in blocks):
        return terms[first:], terms[:first]
    return terms, []


def _initials(term: Term, family_flag: int) -> list[Slot]:
    """One slot for each letter of a block of initials."""
    solid = 0 if term.flags & Is.SPELLED else HYPHEN
    ties = [solid] * (term.size - 1) + [HYPHEN if term.flags & Is.TIED else 0]
    return [
        Slot(term.positions, Role.INITIAL | family_flag | tie, at, at + 1)
        for at, tie in enumerate(ties)
    ]


def _mark_particles(terms: list[Term], roles: list[Role], family_start: int, asian: bool) -> None:
    """Marks the particles. Most must come before a word (`van`), and a few follow one (`oglu`)."""
    leads_to_word = False
    for at in reversed(range(len(terms))):
        flags = terms[at].flags
        if flags & Is.PARTICLE_AFTER:
            is_particle = 0 < at != family_start and len(terms) > FULL_NAME
        else:
            is_particle = leads_to_word and _may_lead(terms, at, family_start, asian)
        if is_particle and (roles[at] == Role.WORD or flags & Is.LETTER):
            roles[at] = Role.PARTICLE
        else:
            leads_to_word = roles[at] == Role.WORD


def _may_lead(terms: list[Term], at: int, family_start: int, asian: bool) -> bool:
    """Whether the term at this position, which has a word after it, is a particle.

    A particle that is also a name needs more evidence. There is none in `Ben Smith`, `Le Thi Mai`
    or `Thanh Van Le`.
    """
    flags = terms[at].flags
    before = terms[at - 1].flags if at else 0
    if flags & Is.LETTER:
        is_initial = not at or flags & (Is.CAPITALS | Is.DOTTED) or before & Is.LETTER
        return bool(flags & Is.PARTICLE) and not is_initial
    if flags & Is.PARTICLE or (flags & Is.PARTICLE_OR_NAME and terms[at + 1].flags & Is.PARTICLE):
        return True
    if asian or (at + 2 == len(terms) and terms[-1].flags & Is.PARTICLE_OR_NAME):
        return False
    if flags & Is.TIED:
        return bool(flags & (Is.PARTICLE_OR_NAME | Is.PARTICLE_IF_TIED))
    return bool(flags & Is.PARTICLE_OR_NAME and not before & Is.TIED and (at or not family_start))


def _mark_patronymic(terms: list[Term], roles: list[Role], family_start: int) -> None:
    """Marks the patronymic, which follows the given name in a name of three or more words.

    The last word is one only if the name seems to start with the surname. In `John Gavin Malkovich`
    the last word is the surname.
    """
    words = [at for at, role in enumerate(roles) if role != Role.PARTICLE]
    if len(words) < _WITH_A_PATRONYMIC:
        return
    surname_leads = terms[0].flags & (Is.SLAVIC_SURNAME | Is.PATRONYMIC | Is.NOT_LATIN)
    for at in words[1 : None if surname_leads else -1]:
        is_tied = (terms[at].flags | terms[at - 1].flags) & Is.TIED
        if at < family_start and terms[at].flags & Is.PATRONYMIC and not is_tied:
            roles[at] = Role.PATRONYMIC
            return
