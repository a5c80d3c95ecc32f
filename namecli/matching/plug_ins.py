"""Looks up the scorer and the filters by name. A model of format 1 gets those of `legacy/`."""

from namecli.filters import FILTERS
from namecli.filters.base import Filter
from namecli.runtime.settings import Settings
from namecli.scorers import SCORERS
from namecli.scorers.base import Scorer


def uses_format1(settings: Settings) -> bool:
    if settings.scorer_name != "name" or not settings.models:
        return False
    from namecli.name_model.model import chosen_model, is_format1

    return is_format1(chosen_model(settings.models))


def scorer_for(settings: Settings) -> type[Scorer]:
    if uses_format1(settings):
        from namecli.legacy.scorer import PartScorer

        return PartScorer
    return SCORERS[settings.scorer_name]


def filter_for(scorer: Scorer, name: str) -> Filter:
    if name == "parts" and uses_format1(scorer.settings):
        from namecli.legacy.filter import SimilarParts
        from namecli.legacy.scorer import PartScorer

        assert isinstance(scorer, PartScorer)
        return SimilarParts(scorer, name)
    return FILTERS[name](scorer, name)
