"""The edit distance that a filter on spelling has to cover."""

from dataclasses import replace

from namecli.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.edit import Levenshtein


def spelling_metric(scorer: Scorer, filter_name: str) -> Levenshtein:
    """The scorer itself if it counts edits of letters, else Levenshtein with the same `-k`."""
    if isinstance(scorer, Levenshtein):
        return scorer
    if scorer.settings.max_distance is None:
        raise OptionError(
            f"--filter {filter_name} finds names within -k edits, so it needs -k and a scorer"
            " that takes it"
        )
    return Levenshtein(scorer.names, replace(scorer.settings, min_score=None))
