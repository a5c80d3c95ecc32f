"""For `--short-forms`: the surnames that a mention introduces, and the tokens that may be one."""

from collections.abc import Iterator

from namecli.extraction.mentions.hits import BareSurname
from namecli.extraction.mentions.scoring.candidates import MentionCandidate
from namecli.extraction.mentions.spaced import neighbours
from namecli.extraction.mentions.spaced.boundaries import Joint
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjacent_name_token
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap
from namecli.name_model.parsing.tokenizer.characters import fold

_CAPITALISED_ORDINARY = Is.ORDINARY_ONLY | Is.MID_SENTENCE_CAPITAL


def introduced(
    tokens: TokenSequence, first: int, last: int, candidate: MentionCandidate
) -> tuple[str, ...]:
    """The keys under which a later short form finds this mention.

    They are the first listed family name, every form of the span's family names, and the family
    names joined by spaces, both as listed and as written.
    """
    listed, own = candidate.listed_surnames, candidate.surnames
    if not listed:
        return ()
    words = [tokens.info(position).folded_forms for position in range(first, last + 1)]
    # The parser splits a short Hangul token into several words, so their concatenation counts too.
    wanted = {*own, "".join(own)}
    forms = [key for keys in words if not wanted.isdisjoint(keys) for key in keys]
    return (*listed[:1], *own, *forms, " ".join(listed), " ".join(own))


def bare(tokens: TokenSequence) -> Iterator[BareSurname]:
    """The spans of one or two name-like tokens that have no more of a name around them."""
    for first in tokens.boundaries(Is.CONTENT).tolist():
        if (
            not _may_be_surname(tokens, first)
            or adjacent_name_token(tokens, first, BEFORE, True) is not None
        ):
            continue
        keys, second = (
            tokens.info(first).folded_forms,
            adjacent_name_token(tokens, first, AFTER, True),
        )
        if second is not None and adjacent_name_token(tokens, second, AFTER) is None:
            yield from _bare(tokens, first, second, (f"{keys[0]} {tokens.info(second).folded}",))
        # After a rare name, an unknown capitalised word is more likely a German noun than a name.
        is_rare = not tokens.flags[first] & Is.COMMON_NAME
        if second is None or (is_rare and adjacent_name_token(tokens, first, AFTER) is None):
            yield from _bare(tokens, first, first, (*keys, keys[0].removesuffix("s")))


def _bare(
    tokens: TokenSequence, first: int, last: int, keys: tuple[str, ...]
) -> Iterator[BareSurname]:
    """The span with each possible suffix removed. Nothing if it starts a name like `Lavrin Ltd`."""
    is_before_cue = neighbours.precedes(tokens, last, Is.ORG_CUE | Is.LEGAL)
    if is_before_cue and tokens.flags[last + 1] & Is.HAS_CAPITAL:
        return
    start, end, suffix_lengths = (
        _start_of(tokens, first),
        tokens.ends[last],
        tokens.info(last).suffix_lengths,
    )
    if first < last or len(suffix_lengths) == 1:
        yield BareSurname(start, end - suffix_lengths[0], keys)
    else:
        for suffix in suffix_lengths:
            yield BareSurname(
                start, end - suffix, (fold(tokens.text[tokens.starts[last] : end - suffix]),)
            )


def _may_be_surname(tokens: TokenSequence, position: int) -> bool:
    """An ordinary word may be a surname only if a title or its capital suggests so."""
    flags = tokens.flags[position]
    if flags & Is.UNCAPITALISED:
        return False
    if not flags & Is.ORDINARY or neighbours.follows(tokens, position, Is.TITLE):
        return True
    if not flags & Is.CASED:
        return neighbours.precedes(tokens, position, Is.TITLE)
    is_in_a_date = (tokens.flags[position - 1] | tokens.flags[position + 1]) & Is.NUMBER
    if flags & Is.PROPER and (is_in_a_date or neighbours.follows(tokens, position, Is.FUNCTION)):
        return False  # in May; to London
    if (
        tokens.gaps[position + 1] == Gap.SPACE
        and tokens.flags[position + 1] & _CAPITALISED_ORDINARY == _CAPITALISED_ORDINARY
    ):
        return bool(tokens.flags[position + 1] & Is.PROPER)  # Brown University
    is_function_word = flags & (Is.FUNCTION | Is.ENGLISH) == Is.FUNCTION | Is.ENGLISH
    starts_clause = tokens.gaps[position] not in (Gap.SPACE, Gap.LINE, Gap.HYPHEN)
    may_be_name = starts_clause or flags & Is.CAPITALISED > 0
    return flags & Is.MID_SENTENCE_CAPITAL > 0 or (may_be_name and not is_function_word)


def _start_of(tokens: TokenSequence, first: int) -> int:
    """The offset at which the surname starts, including particles as in `al-Assad`."""
    for _ in range(neighbours.MOST_PARTICLES):
        if tokens.joints[first] != Joint.ANY or not tokens.flags[first - 1] & Is.PARTICLE:
            break
        if tokens.gaps[first] != Gap.HYPHEN and tokens.flags[first - 1] & Is.FUNCTION:
            break
        first -= 1
    return tokens.starts[first]
