"""Puts together the scorer and the filters that the settings name."""

from namecli.filters import AUTO, FILTERS
from namecli.filters.base import Filter
from namecli.filters.union import Union
from namecli.notices import notify
from namecli.scorers import SCORERS
from namecli.settings import Settings
from namecli.store.models import note_unused
from namecli.store.reference import Reference

_MODELS_OF = {"name": ["scorer"], "pronunciation": ["pronunciation", "lexicon"], "etk": ["etk"]}


def resolved(given: Settings, stored: Settings) -> Settings:
    """The settings in force, after a notice for each given one that has no effect."""
    settings = given.over(stored)
    plug_ins = [settings.scorer_name, *settings.filters]
    note_unused(given.models, [kind for name in plug_ins for kind in _MODELS_OF.get(name, [])])
    if given.ngram_size and "ngram" not in settings.filters:
        notify("--ngram-size is ignored without --filter ngram")
    return settings


def prepare_search(
    reference: Reference, settings: Settings, jobs: int, quietly: bool = False
) -> Filter:
    kind = SCORERS[settings.scorer_name]
    with reference.preparing(settings.normalize or kind.default_level, jobs, quietly) as names:
        scorer = kind(names, settings)
        chosen = dict.fromkeys(
            scorer.auto_filter if name == AUTO.name else name
            for name in settings.filters or [AUTO.name]
        )
        members = [FILTERS[name](scorer, name) for name in chosen]
    for member in members:
        member.is_automatic = member.name not in settings.filters
    return members[0] if len(members) == 1 else Union(members)


def build_index(reference: Reference, settings: Settings, jobs: int) -> None:
    """Make the reference hold all that a search with these settings needs."""
    reference.settings = resolved(settings, reference.settings)
    prepare_search(reference, reference.settings, jobs, quietly=True)
