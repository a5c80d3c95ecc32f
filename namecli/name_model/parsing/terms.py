"""Groups tokens into the terms that a grammar reads: words, listed phrases and runs of letters.

This is the last step that sees the words themselves. It looks at a word's neighbours only where
`may_group` says so, and then only at those that `may_be_grouped` names.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count, groupby, pairwise
from typing import NamedTuple

from namecli.name_model.parsing.describing import describe
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokens import PUNCTUATION, key_of

_SYLLABIC = Is.HAN | Is.HANGUL
_FEWEST_SPACED_SYLLABLES = 3
"""Two are a family name and a given name."""
LONGEST_BESIDE_AN_AMPERSAND = 2
AMPERSANDS = frozenset(("&", "and"))
_ONLY_FOR_ORGANISATIONS = Is.LEGAL | Is.UNMISTAKABLE | Is.NUMERAL


class Term(NamedTuple):
    places: tuple[int, ...]
    """Of its tokens."""
    traits: int
    size: int


Terms = tuple[Term, ...]
_Keyed = list[tuple[str, Term]]


def may_be_grouped(key: str) -> bool:
    return len(key) <= LONGEST_BESIDE_AN_AMPERSAND or key in lexicon().phrase_words


def may_group(first: str, second: str) -> bool:
    """Whether a group may start with, or hold, the tokens with these keys."""
    return (
        (first, second) in lexicon().openings
        or (is_single(first) and (is_single(second) or second in AMPERSANDS))
        or (first in AMPERSANDS and is_single(second))
    )


def is_single(key: str) -> bool:
    return len(key) == 1 and key not in PUNCTUATION and not "0" <= key <= "9"


@lru_cache(maxsize=1 << 14)
def _look_up(token: str, place: int) -> tuple[str, Term]:
    return key_of(token), Term((place,), *describe(token))


def terms_of(tokens: Sequence[str]) -> tuple[Terms, Terms]:
    """The terms for the grammar of people, and for that of organisations."""
    keyed = list(map(_look_up, tokens, count()))
    keys, terms = zip(*keyed, strict=True)
    if not any(map(may_group, keys, keys[1:])):
        return terms, terms
    if any(term.traits & _SYLLABIC for term in terms):
        keyed = _join_syllables(keyed)
    for_people, for_organisations = _join_letters(keyed)
    if not AMPERSANDS.isdisjoint(keys):
        _, for_organisations = _join_letters(_join_at_ampersands(keyed))
    return (
        _join_phrases(for_people, ~_ONLY_FOR_ORGANISATIONS),
        _join_phrases(for_organisations, _ONLY_FOR_ORGANISATIONS | Is.ALIAS),
    )


def _merged(group: _Keyed, traits: int, size: int = 0) -> Term:
    places = tuple([place for _, term in group for place in term.places])
    return Term(places, traits | Is.GROUP | group[-1][1].traits & Is.TIED, size)


def _join_syllables(keyed: _Keyed) -> _Keyed:
    """김 민 준 is 김민준, spread out to fill a form."""
    joined: _Keyed = []
    for script, run in groupby(
        keyed, lambda each: len(each[0]) == 1 and each[1].traits & _SYLLABIC
    ):
        group = list(run)
        if script and len(group) >= _FEWEST_SPACED_SYLLABLES:
            word = "".join(key for key, _ in group)
            group = [(word, _merged(group, *describe(word)))]
        joined += group
    return joined


def _join_at_ampersands(keyed: _Keyed) -> _Keyed:
    """AT&T and A and B are acronyms."""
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
        if short and (left[1].traits | right[1].traits) & Is.LETTER:
            joined[-3:] = [("", _merged([left, right], Is.SPELLED))]
    return joined


def _join_letters(keyed: _Keyed) -> tuple[_Keyed, _Keyed]:
    """Read I. B. M. and K-L-M as I.B.M. and K.L.M., but for people only if that is a credential."""
    for_people: _Keyed = []
    for_organisations: _Keyed = []
    for is_letter, run in groupby(keyed, lambda each: each[1].traits & Is.LETTER):
        group = joined = list(run)
        if is_letter and len(group) > 1:
            word = "".join([key for key, _ in group])
            traits, size = describe(".".join(word))
            joined = [(word, _merged(group, traits, size))]
            is_double_name = group[0][1].traits & Is.TIED  # J.-P.
            if traits & Is.CREDENTIAL_OR_NAME and not is_double_name:
                group = joined
        for_people += group
        for_organisations += joined
    return for_people, for_organisations


def _join_phrases(keyed: _Keyed, wanted: int) -> Terms:
    """The longest listed phrase wins."""
    lists = lexicon()
    keys, unjoined = zip(*keyed, strict=True)
    if lists.openings.keys().isdisjoint(pairwise(keys)):
        return unjoined
    keys += ("",)
    terms = []
    start = 0
    while start < len(keyed):
        term, length = keyed[start][1], 1
        longest = lists.openings.get((keys[start], keys[start + 1]), 0)
        for size in range(min(longest, len(keyed) - start), 1, -1):
            if traits := lists.traits.get(" ".join(keys[start : start + size]), 0) & wanted:
                term, length = _merged(keyed[start : start + size], traits), size
                break
        terms.append(term)
        start += length
    return tuple(terms)
