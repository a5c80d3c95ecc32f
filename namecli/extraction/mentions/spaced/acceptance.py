"""The acceptance rules, which remove false positives among the mention candidates.

The name model assumes that both sides are names. Each rule here covers one way in which a run of
tokens with a good score may be no name, or only a fragment of another name. To correct a wrong hit,
change a rule and add the case to `tests/extraction/mentions.txt`.
"""

import re
from collections.abc import Iterator
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from namecli.extraction.mentions.hits import strict_threshold
from namecli.extraction.mentions.scoring.candidates import MentionCandidate, MentionCandidates
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.spaced import neighbours, single_tokens
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjacent_name_token
from namecli.extraction.mentions.spaced.runs import (
    BRACKETED,
    DIVIDED,
    INVERTED,
    OBVIOUS_NAME,
    ORGANISATION,
    SET_APART,
)
from namecli.extraction.mentions.spaced.spans import Span, Spans
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap

_FEWEST_IN_LONG_NAME = 3
_COUNTED = Is.CONTENT | Is.LETTER | Is.NUMBER
_DIGITS_OR_LETTERS = re.compile(r"\d+|[^\W\d]+")
_LISTED_POSSESSIVE = Is.POSSESSIVE | Is.EXACT_ORG_WORD


class AcceptanceRules:
    def __init__(self, tokens: TokenSequence, gazetteer: Gazetteer) -> None:
        self.strict_threshold = strict_threshold(gazetteer.scorer.min_score)
        self._tokens = tokens
        self._may_be_organisation = gazetteer.may_be_organisation
        self._scored: list[tuple[NDArray[np.intp], list[MentionCandidates]]] = []

    def record(self, spans: Spans, candidates: list[MentionCandidates]) -> None:
        """Notes the spans' candidates. Call it before `accepts` sees any span inside these."""
        firsts, lasts, _ = spans.runs
        self._scored.append((firsts << 32 | lasts, candidates))

    def _candidates_of(self, first: int, last: int) -> Iterator[MentionCandidate]:
        for runs, candidates in self._scored:
            for span in np.flatnonzero(runs == first << 32 | last).tolist():
                yield from candidates[span]

    @staticmethod
    def accepts_at_once(run_flags: int, candidate: MentionCandidate) -> bool:
        """Whether the candidate needs no other rule, as most hits do not. See the run flags."""
        if candidate.unaligned or candidate.is_partial:
            return False
        if run_flags == OBVIOUS_NAME:
            return candidate.has_core_words
        return run_flags == SET_APART and candidate.is_complete and candidate.is_exact

    def accepts(self, span: Span, candidate: MentionCandidate) -> bool:
        """Whether a candidate that was not accepted at once is a mention."""
        if not self._is_aligned_throughout(span, candidate):
            return False
        flags = [*self._tokens.flags[span.first : span.last + 1]]
        any_flags = reduce(or_, flags)
        if any_flags & Is.UNCAPITALISED and not self._may_be_in_lower_case(span, candidate, flags):
            return False
        if not any_flags & Is.CONTENT and span.first < span.last:
            return candidate.is_complete and candidate.is_exact
        if len([each for each in flags if each & _COUNTED]) <= 1:
            return single_tokens.accepts(
                self._tokens, span, candidate, candidate.score >= self.strict_threshold
            )
        if (
            candidate.unaligned
            and candidate.is_person
            and self._has_unexplained_token(span, candidate, flags)
        ):
            return False
        if any_flags & Is.ORDINARY and not self._ordinary_words_are_names(span, candidate, flags):
            return False
        return self._is_not_a_fragment(span, candidate, flags)

    def _is_among(self, position: int, words: frozenset[str]) -> bool:
        """Whether any form of the token is one of these folded words."""
        return bool(words) and not words.isdisjoint(self._tokens.info(position).folded_forms)

    def _has_unaligned_edge(self, span: Span, candidate: MentionCandidate) -> bool:
        """Whether the span starts or ends with something that has no partner in the listed name.

        A legal form needs no partner, so for an organisation the outermost content tokens count
        too. Otherwise a legal form would pull unrelated words into the span. A prefix counts, as in
        `INV2231SERGEI LAVRIN`, because the span without it is scored too.
        """
        tokens, unaligned = self._tokens, candidate.unaligned
        if self._is_among(span.first, unaligned) or self._is_among(span.last, unaligned):
            return True
        if not candidate.is_person:
            inner = [at for at in range(span.first, span.last + 1) if tokens.flags[at] & Is.CONTENT]
            if any(self._is_among(at, unaligned) for at in inner[:1] + inner[-1:]):
                return True
        if not tokens.flags[span.first] & Is.INFLECTED or span.start > tokens.starts[span.first]:
            return False
        info = tokens.info(span.first)
        return any(
            pieces and unaligned.issuperset(pieces)
            for pieces in (_DIGITS_OR_LETTERS.findall(info.folded[:n]) for n in info.prefix_lengths)
        )

    def _is_aligned_throughout(self, span: Span, candidate: MentionCandidate) -> bool:
        """Whether the span's outer tokens are aligned, and its punctuation suits this name."""
        if (
            candidate.is_person
            and not candidate.has_core_words
            and (candidate.score < self.strict_threshold or candidate.has_patronymic_for_surname)
        ):
            return False
        if span.run_flags & INVERTED and not candidate.is_inverted:
            return False
        if candidate.unaligned and self._has_unaligned_edge(span, candidate):
            return False
        if (
            span.run_flags & DIVIDED
            and candidate.is_person
            and not self._is_one_name_despite_divider(span, candidate)
        ):
            return False
        if span.run_flags & ORGANISATION:
            has_unaligned = candidate.is_person and bool(candidate.unaligned)
            return self._may_be_organisation[candidate.name] > 0 and not (
                candidate.is_partial or has_unaligned
            )
        return not candidate.is_partial or (span.run_flags & BRACKETED > 0 and candidate.is_person)

    def _is_one_name_despite_divider(self, span: Span, candidate: MentionCandidate) -> bool:
        """Whether a span with a divider, such as `LAVRIN/SERGEI`, is one confident, whole name."""
        return (
            candidate.score >= self.strict_threshold
            and candidate.has_core_words
            and not candidate.unaligned
            and not neighbours.is_beside_a_name(self._tokens, span.first, span.last, True)
        )

    def _has_unexplained_token(
        self, span: Span, candidate: MentionCandidate, flags: list[int]
    ) -> bool:
        """Whether an unaligned token shows no sign of being a middle name.

        A conjunction usually stands between two people, so it needs a confident score.
        """
        for position, each in enumerate(flags, span.first):
            is_unlikely = each & (Is.CONTENT | Is.COMMON_NAME | Is.CAPITALISED) == Is.CONTENT and (
                each & Is.ORDINARY or not each & Is.CASED
            )
            is_between = each & Is.CONJUNCTION and candidate.score < self.strict_threshold
            if (is_unlikely or is_between) and self._is_among(position, candidate.unaligned):
                return True
        return False

    def _may_be_in_lower_case(
        self, span: Span, candidate: MentionCandidate, flags: list[int]
    ) -> bool:
        """Whether the span can be a name although it has lower-case tokens in a text with capitals.

        Such a span needs a confident score, and its lower-case tokens must not be ordinary words.
        There are three exceptions. A span may be wholly in lower case if some word is not ordinary,
        as in `victor drazhenko`. Many languages capitalise only the first word of an organisation.
        And an exact match of a whole organisation's name of three or more words is no coincidence.
        """
        uncapitalised = [
            each
            for position, each in enumerate(flags, span.first)
            if each & Is.UNCAPITALISED and each & Is.CONTENT
            if position == span.first or self._tokens.gaps[position] not in (Gap.HYPHEN, Gap.DASH)
        ]
        if not uncapitalised:
            return True
        if candidate.score < self.strict_threshold or span.run_flags & INVERTED:
            return False
        is_organisation = not candidate.is_person or any(each & Is.ORG_CUE for each in flags)
        if is_organisation and candidate.is_complete and candidate.is_exact and _is_long(flags):
            return True
        if is_organisation and flags[0] & Is.HAS_CAPITAL:
            return not flags[-1] & Is.LOWER or not flags[-1] & Is.ENGLISH
        if not any(each & Is.ORDINARY for each in uncapitalised):
            return True
        is_all_lower = all(each & Is.LOWER for each in flags)
        return is_all_lower and not all(each & Is.ORDINARY for each in uncapitalised)

    def _ordinary_words_are_names(
        self, span: Span, candidate: MentionCandidate, flags: list[int]
    ) -> bool:
        """Whether the span's ordinary words can be read as words of the name.

        An ordinary word is not taken for a respelling or a nickname (`can` for `Dan`) without
        evidence that the span is a name: a token that is not ordinary, a common name with a
        mid-sentence capital, or a long organisation's name with capitals throughout.
        """
        if candidate.is_exact and candidate.has_core_words:
            return True
        has_evidence = any(
            not each & Is.ORDINARY
            or (candidate.is_person and each & Is.PERSON_WORD and each & Is.MID_SENTENCE_CAPITAL)
            for each in flags
            if each & Is.CONTENT
        )
        if (
            not candidate.is_person
            and candidate.is_complete
            and candidate.score >= self.strict_threshold
            and _is_long(flags)
        ):
            has_evidence |= all(each & Is.HAS_CAPITAL for each in flags if each & Is.CONTENT)
        for position, each in enumerate(flags, span.first):
            is_ordinary = each & (Is.ORDINARY | Is.POSSESSIVE) == Is.ORDINARY
            if not is_ordinary or neighbours.is_initial(self._tokens, position):
                continue
            if self._is_among(position, candidate.respelled):
                if not _may_be_respelled(
                    each, has_evidence, candidate.score >= self.strict_threshold
                ):
                    return False
            elif (
                each & Is.FUNCTION
                and not has_evidence
                and self._is_among(position, candidate.nicknamed)
            ):
                return False
        return has_evidence or (
            candidate.has_core_words
            and (candidate.is_person or not self._respelled_words(span, candidate, flags))
        )

    def _respelled_words(
        self, span: Span, candidate: MentionCandidate, flags: list[int]
    ) -> frozenset[str]:
        """Those other than the possessive of a listed word, as in `Iran's Central Bank`."""
        return candidate.respelled - {
            form.replace("'", "")
            for position, each in enumerate(flags, span.first)
            if each & _LISTED_POSSESSIVE == _LISTED_POSSESSIVE
            for form in self._tokens.info(position).folded_forms
        }

    def _is_not_a_fragment(self, span: Span, candidate: MentionCandidate, flags: list[int]) -> bool:
        """Whether the span is a whole name, and not part of someone else's longer name.

        A single name-like token beside the span probably belongs to it, as in `Jose Garcia` before
        `Fernandez`. Two or more in a row may be a separate name, and are ignored. With such a token
        on one side, the candidate must be complete or confident, or the longer span must match the
        same name. With one on each side, only a complete and exact match with a rare word is
        accepted.
        """
        lacks_first_word = not (candidate.is_person or candidate.has_first_word)
        if lacks_first_word and neighbours.continues_organisation(self._tokens, span.first):
            return False
        if span.run_flags & (OBVIOUS_NAME | SET_APART):
            return True
        if (
            candidate.is_complete
            and candidate.is_exact
            and any(
                each & (Is.CONTENT | Is.COMMON_NAME | Is.ORDINARY) == Is.CONTENT for each in flags
            )
        ):
            return True
        longer = []
        for edge, step in ((span.first, BEFORE), (span.last, AFTER)):
            position = adjacent_name_token(
                self._tokens, edge, step, even_unknown=not candidate.has_core_words
            )
            if (
                position is not None
                and adjacent_name_token(self._tokens, position, step, True) is None
            ):
                longer.append((min(position, span.first), max(position, span.last)))
        if len(longer) != 1 or (candidate.is_person and not candidate.has_core_words):
            return not longer
        others = self._candidates_of(*longer[0])
        is_enough = candidate.is_complete or candidate.score >= self.strict_threshold
        return is_enough or any(other.name == candidate.name for other in others)


def _is_long(flags: list[int]) -> bool:
    return len([each for each in flags if each & (Is.CONTENT | Is.LEGAL)]) >= _FEWEST_IN_LONG_NAME


def _may_be_respelled(flags: int, has_evidence: bool, is_confident: bool) -> bool:
    """Whether an ordinary word with these flags may be a variant spelling of a listed word."""
    if not has_evidence or (flags & Is.FUNCTION and not flags & Is.CAPITALISED):
        return bool(flags & (Is.PARTICLE | Is.LEGAL))
    if flags & Is.PROPER:
        return is_confident and flags & Is.COMMON_NAME > 0
    return bool(flags & (Is.COMMON_NAME | Is.CAPITALISED) or (is_confident and flags & Is.CAPITALS))
