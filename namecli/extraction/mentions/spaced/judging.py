"""Whether a span that scores well is a mention, by what the text offers.

The name scorer takes it for granted that both sides are names. Each test here is a way in which a
run of words may be none, or only a piece of one.
"""

from functools import reduce
from operator import or_

from namecli.extraction.mentions.hits import sure_score
from namecli.extraction.mentions.scoring.fits import Fit, Fits
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.extraction.mentions.spaced import neighbours, single_words
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjoining
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.runs import ASIDE, CLEAR, DIVIDED, INVERSION, ORGANISATION
from namecli.extraction.mentions.spaced.spans import Span
from namecli.extraction.mentions.tokens.cutting import Gap
from namecli.extraction.mentions.tokens.traits import Is

_FEWEST_TELLING = 3
_COUNTED = Is.CONTENT | Is.LETTER | Is.NUMBER


class Judge:
    def __init__(self, prose: Prose, listing: Listing) -> None:
        self.sure = sure_score(listing.scorer.min_score)
        self._prose = prose
        self._may_be_organisation = listing.may_be_organisation
        self._fitting: dict[tuple[int, int], Fits] = {}

    def note(self, span: Span, fits: Fits) -> None:
        """Each span that fits is noted before any within it is judged."""
        run = span.first, span.last
        self._fitting[run] = self._fitting.get(run, ()) + fits

    def admits(self, span: Span, fit: Fit) -> bool:
        if span.form == CLEAR and fit.has_core and not (fit.loose or fit.is_partial):
            return True
        if not self._is_all_name(span, fit):
            return False
        traits = self._prose.traits[span.first : span.last + 1]
        held = reduce(or_, traits)
        if held & Is.SMALL and not self._suits_case(span, fit, traits):
            return False
        if not held & Is.CONTENT and span.first < span.last:
            return fit.is_complete and fit.is_exact
        if len([each for each in traits if each & _COUNTED]) <= 1:
            return single_words.admits(self._prose, span, fit, fit.score >= self.sure)
        if fit.loose and fit.is_person and self._has_stray(span, fit, traits):
            return False
        if held & Is.ORDINARY and not self._is_more_than_words(span, fit, traits):
            return False
        return self._is_whole(span, fit)

    def _is_among(self, place: int, folded: tuple[str, ...]) -> bool:
        return bool(folded) and any(key in folded for key in self._prose.word(place).keys)

    def _is_all_name(self, span: Span, fit: Fit) -> bool:
        """Its outer words are paired, and the listed name may hold what stands between them."""
        if fit.loose and any(self._is_among(end, fit.loose) for end in self._ends(span, fit)):
            return False
        if span.form & DIVIDED and fit.is_person and not self._is_all_of_its_cells(span, fit):
            return False
        if fit.is_person and not fit.has_core and fit.score < self.sure:
            return False
        if span.form & INVERSION and not fit.is_inverted:
            return False
        if span.form & ORGANISATION:
            has_stray = fit.is_person and bool(fit.loose)
            return self._may_be_organisation[fit.name] > 0 and not (fit.is_partial or has_stray)
        return not fit.is_partial or (span.form & ASIDE > 0 and fit.is_person)

    def _ends(self, span: Span, fit: Fit) -> list[int]:
        """A legal form need not be paired, so it must not draw the words before it into a span."""
        places = range(span.first, span.last + 1)
        inner = (
            [] if fit.is_person else [at for at in places if self._prose.traits[at] & Is.CONTENT]
        )
        return [span.first, span.last, *inner[:1], *inner[-1:]]

    def _is_all_of_its_cells(self, span: Span, fit: Fit) -> bool:
        sides = (span.first, BEFORE), (span.last, AFTER)
        is_alone = all(adjoining(self._prose, edge, step, True) is None for edge, step in sides)
        return is_alone and fit.score >= self.sure and fit.has_core and not fit.loose

    def _has_stray(self, span: Span, fit: Fit, traits: list[int]) -> bool:
        """Whether a word that is not paired has nothing to show that it is a middle name."""
        return any(
            each & (Is.CONTENT | Is.PERSONAL | Is.CAPITALISED) == Is.CONTENT
            and (each & Is.ORDINARY or not each & Is.CASED)
            and self._is_among(place, fit.loose)
            for place, each in enumerate(traits, span.first)
        )

    def _suits_case(self, span: Span, fit: Fit, traits: list[int]) -> bool:
        """Among capitalised words, one in lower case is rarely a name, and an ordinary one never.

        `victor drazhenko` is one, since it is all in lower case and not all ordinary. Many
        languages give only the first word of an organisation a capital, and three of its words in
        a row are no accident.
        """
        small = [
            each
            for place, each in enumerate(traits, span.first)
            if each & Is.SMALL and each & Is.CONTENT
            if place == span.first or self._prose.gaps[place] not in (Gap.TIE, Gap.DASH)
        ]
        if not small:
            return True
        if fit.score < self.sure or span.form & INVERSION:
            return False
        is_organisation = not fit.is_person or any(each & Is.TRADE for each in traits)
        if is_organisation and fit.is_complete and fit.is_exact and _is_long(traits):
            return True
        if is_organisation and traits[0] & Is.CAPITAL:
            return not traits[-1] & Is.LOWER or not traits[-1] & Is.ENGLISH
        if not any(each & Is.ORDINARY for each in small):
            return True
        is_all_small = all(each & Is.LOWER for each in traits)
        return is_all_small and not all(each & Is.ORDINARY for each in small)

    def _is_more_than_words(self, span: Span, fit: Fit, traits: list[int]) -> bool:
        """An ordinary word means what it spells, unless something shows that it is a name here."""
        is_anchored = any(
            not each & Is.ORDINARY
            or (fit.is_person and each & Is.OF_PERSON and each & Is.STANDS_OUT)
            for each in traits
            if each & Is.CONTENT
        )
        if not fit.is_person and fit.is_complete and fit.score >= self.sure and _is_long(traits):
            is_anchored |= all(each & Is.CAPITAL for each in traits if each & Is.CONTENT)
        for place, each in enumerate(traits, span.first):
            if each & (Is.ORDINARY | Is.POSSESSIVE) != Is.ORDINARY or neighbours.is_initial(
                self._prose, place
            ):
                continue
            if self._is_among(place, fit.respelled):
                if not _may_be_respelled(each, is_anchored, fit.score >= self.sure):
                    return False
            elif each & Is.FUNCTION and not is_anchored and self._is_among(place, fit.nicknamed):
                return False
        return is_anchored or (fit.has_core and (fit.is_person or not fit.respelled))

    def _is_whole(self, span: Span, fit: Fit) -> bool:
        """A lone word of a name beside the span belongs to it, so the name must match with it too.

        Two such words may be another name. A span that is sure, or has all of the listed name, may
        have one such neighbour, and only a rare name in full may have one on each side.
        """
        if not (fit.is_person or fit.has_start) and neighbours.ends_another(
            self._prose, span.first
        ):
            return False
        traits = self._prose.traits[span.first : span.last + 1]
        is_rare = any(
            each & (Is.CONTENT | Is.PERSONAL | Is.ORDINARY) == Is.CONTENT for each in traits
        )
        if is_rare and fit.is_complete and fit.is_exact:
            return True
        longer = []
        for edge, step in ((span.first, BEFORE), (span.last, AFTER)):
            place = adjoining(self._prose, edge, step, even_unknown=not fit.has_core)
            if place is not None and adjoining(self._prose, place, step, True) is None:
                longer.append((min(place, span.first), max(place, span.last)))
        if len(longer) != 1 or (fit.is_person and not fit.has_core):
            return not longer
        others = self._fitting.get(longer[0], ())
        is_enough = fit.is_complete or fit.score >= self.sure
        return is_enough or any(other.name == fit.name for other in others)


def _is_long(traits: list[int]) -> bool:
    return len([each for each in traits if each & (Is.CONTENT | Is.LEGAL)]) >= _FEWEST_TELLING


def _may_be_respelled(traits: int, is_anchored: bool, is_sure: bool) -> bool:
    if not is_anchored or (traits & Is.FUNCTION and not traits & Is.CAPITALISED):
        return bool(traits & (Is.PARTICLE | Is.LEGAL))
    if traits & Is.PROPER:
        return is_sure and traits & Is.PERSONAL > 0
    return bool(traits & (Is.PERSONAL | Is.CAPITALISED) or (is_sure and traits & Is.CAPITALS))
