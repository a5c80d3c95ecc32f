"""The edit distance that a filter has to cover."""

from dataclasses import replace

from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.edit import Levenshtein


def edit_metric(scorer: Scorer, filter_name: str) -> Levenshtein:
    """The scorer itself if it counts edits, else Levenshtein with the same `-k`."""
    return scorer if isinstance(scorer, Levenshtein) else spelling_metric(scorer, filter_name)


def spelling_metric(scorer: Scorer, filter_name: str) -> Levenshtein:
    """The same, for a filter that works on letters whatever the scorer counts."""
    if isinstance(scorer, Levenshtein) and scorer.form == Levenshtein.form:
        return scorer
    if scorer.settings.max_distance is None:
        raise OptionError(
            f"--filter {filter_name} finds names within -k edits, so it needs -k and a scorer"
            " that takes it"
        )
    return Levenshtein(scorer.names, replace(scorer.settings, min_score=None))
