"""Groups tokens into terms, which are the units that the grammars work on.

A term is one token, a listed phrase (`his excellency`) or a run of single letters (`I B M`). This
is the last step that sees the words themselves.

The column parser relies on two promises. Tokens are grouped only where `may_group` holds for two
neighbours, and every token of a group satisfies `may_be_grouped`. Both take a token's lookup key,
which `tokens.key_of` gives.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count, groupby, pairwise
from typing import NamedTuple

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tagger import tag
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokens import PUNCTUATION, key_of

_SYLLABIC = Is.HAN | Is.HANGUL
_FEWEST_SPACED_SYLLABLES = 3
"""Two spaced syllables are not joined, because they are a family name and a given name."""
LONGEST_BESIDE_AN_AMPERSAND = 2
AMPERSANDS = frozenset(("&", "and"))
_ONLY_FOR_ORGANISATIONS = Is.LEGAL | Is.UNMISTAKABLE | Is.NUMERAL


class Term(NamedTuple):
    positions: tuple[int, ...]
    """The positions of its tokens in the canonical text."""
    flags: int
    size: int
    """As `tagger.Tag.size`."""


Terms = tuple[Term, ...]
_Keyed = list[tuple[str, Term]]


def flags_in(terms: Iterable[Term]) -> int:
    """The union of the terms' flags."""
    flags = 0
    for term in terms:
        flags |= term.flags
    return flags


def may_be_grouped(key: str) -> bool:
    """Whether a token with this key can be part of any group."""
    return len(key) <= LONGEST_BESIDE_AN_AMPERSAND or key in lexicon().phrase_words


def may_group(first: str, second: str) -> bool:
    """Whether two neighbouring tokens with these keys may start a group or lie within one."""
    return (
        (first, second) in lexicon().phrase_starts
        or (is_single(first) and (is_single(second) or second in AMPERSANDS))
        or (first in AMPERSANDS and is_single(second))
    )


def is_single(key: str) -> bool:
    """Whether the key is a single letter or syllable."""
    return len(key) == 1 and key not in PUNCTUATION and not "0" <= key <= "9"


@lru_cache(maxsize=1 << 14)
def _look_up(token: str, position: int) -> tuple[str, Term]:
    return key_of(token), Term((position,), *tag(token))


def terms_of(tokens: Sequence[str]) -> tuple[Terms, Terms]:
    """The terms for the grammar of people, and those for the grammar of organisations."""
    keyed = list(map(_look_up, tokens, count()))
    keys, terms = zip(*keyed, strict=True)
    if not any(map(may_group, keys, keys[1:])):
        return terms, terms
    if any(term.flags & _SYLLABIC for term in terms):
        keyed = _join_syllables(keyed)
    for_people, for_organisations = _join_letters(keyed)
    if not AMPERSANDS.isdisjoint(keys):
        _, for_organisations = _join_letters(_join_at_ampersands(keyed))
    return (
        _join_phrases(for_people, ~_ONLY_FOR_ORGANISATIONS),
        _join_phrases(for_organisations, _ONLY_FOR_ORGANISATIONS | Is.ALIAS),
    )


def _merged(group: _Keyed, flags: int, size: int = 0) -> Term:
    positions = tuple([position for _, term in group for position in term.positions])
    return Term(positions, flags | Is.GROUP | group[-1][1].flags & Is.TIED, size)


def _join_syllables(keyed: _Keyed) -> _Keyed:
    """Joins a name that was spaced out to fill a form, so that 김 민 준 becomes 김민준."""
    joined: _Keyed = []
    for script, run in groupby(keyed, lambda each: len(each[0]) == 1 and each[1].flags & _SYLLABIC):
        group = list(run)
        if script and len(group) >= _FEWEST_SPACED_SYLLABLES:
            word = "".join(key for key, _ in group)
            group = [(word, _merged(group, *tag(word)))]
        joined += group
    return joined


def _join_at_ampersands(keyed: _Keyed) -> _Keyed:
    """Joins `AT&T` or `A and B` into one acronym."""
    joined: _Keyed = []
    for key, term in keyed:
        joined.append((key, term))
        if len(joined) < 3 or joined[-2][0] not in AMPERSANDS:
            continue
        left, right = joined[-3], joined[-1]
        short = all(
            side.isalpha() and len(side) <= LONGEST_BESIDE_AN_AMPERSAND and side != "co"
            for side in (left[0], right[0])
        )
        if short and (left[1].flags | right[1].flags) & Is.LETTER:
            joined[-3:] = [("", _merged([left, right], Is.SPELLED))]
    return joined


def _join_letters(keyed: _Keyed) -> tuple[_Keyed, _Keyed]:
    """Joins runs of letters, so that I. B. M. and K-L-M become I.B.M. and K.L.M.

    Returns the terms for people and those for organisations. For people the letters stay apart as
    initials, unless they spell a credential.
    """
    for_people: _Keyed = []
    for_organisations: _Keyed = []
    for is_letter, run in groupby(keyed, lambda each: each[1].flags & Is.LETTER):
        group = joined = list(run)
        if is_letter and len(group) > 1:
            word = "".join([key for key, _ in group])
            flags, size = tag(".".join(word))
            joined = [(word, _merged(group, flags, size))]
            is_double_name = group[0][1].flags & Is.TIED  # J.-P.
            if flags & Is.CREDENTIAL_OR_NAME and not is_double_name:
                group = joined
        for_people += group
        for_organisations += joined
    return for_people, for_organisations


def _join_phrases(keyed: _Keyed, wanted: int) -> Terms:
    """Joins the listed phrases that have a `wanted` flag, taking the longest match first."""
    lists = lexicon()
    keys, unjoined = zip(*keyed, strict=True)
    if lists.phrase_starts.keys().isdisjoint(pairwise(keys)):
        return unjoined
    keys += ("",)
    terms = []
    start = 0
    while start < len(keyed):
        term, length = keyed[start][1], 1
        longest = lists.phrase_starts.get((keys[start], keys[start + 1]), 0)
        for size in range(min(longest, len(keyed) - start), 1, -1):
            if flags := lists.flags.get(" ".join(keys[start : start + size]), 0) & wanted:
                term, length = _merged(keyed[start : start + size], flags), size
                break
        terms.append(term)
        start += length
    return tuple(terms)
