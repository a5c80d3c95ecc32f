"""The scorer and the filters that the settings name, or those that a model of format 1 needs."""

from namecli.filters import FILTERS
from namecli.filters.base import Filter
from namecli.scorers import SCORERS
from namecli.scorers.base import Scorer
from namecli.settings import Settings


def uses_format1(settings: Settings) -> bool:
    if settings.scorer_name != "name" or not settings.models:
        return False
    from namecli.likeness.model import chosen_model, is_format1

    return is_format1(chosen_model(settings.models))


def scorer_for(settings: Settings) -> type[Scorer]:
    if uses_format1(settings):
        from namecli.format1.scorer import PartScorer

        return PartScorer
    return SCORERS[settings.scorer_name]


def filter_for(scorer: Scorer, name: str) -> Filter:
    if name == "parts" and uses_format1(scorer.settings):
        from namecli.format1.filter import SimilarParts
        from namecli.format1.scorer import PartScorer

        assert isinstance(scorer, PartScorer)
        return SimilarParts(scorer, name)
    return FILTERS[name](scorer, name)
