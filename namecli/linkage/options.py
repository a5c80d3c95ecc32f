"""The options that `dedupe` and `join` share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from namecli.runtime.errors import OptionError
from namecli.runtime.settings import Settings

DEFAULT_MIN_SCORE = 0.5


@dataclass(frozen=True, kw_only=True)
class LinkOptions:
    """Columns are given as the user gave them: by header, or by number from 1."""

    names: Sequence[str] = ()
    id: str | None = None
    reference_names: Sequence[str] = ()
    reference_id: str | None = None
    evidence: Sequence[str] = ()
    must_agree: Sequence[str] = ()
    """Each of these and of `evidence` may be `A=B`: A of the queries, and B of the reference."""
    ignore: Sequence[str] = ()
    column_kinds: Mapping[str, str] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    """Of these, only the kind of name, the threshold and the models apply."""
    jobs: int = 1

    def __post_init__(self) -> None:
        if self.settings.min_score == 0:
            raise OptionError("--min-score is a probability here, and has to be above 0")

    @property
    def threshold(self) -> float:
        return self.settings.min_score or DEFAULT_MIN_SCORE

    @property
    def expected(self) -> list[str]:
        """The headers that mark the header row."""
        compared = (side for each in (*self.evidence, *self.must_agree) for side in each.split("="))
        ids = filter(None, (self.id, self.reference_id))
        return [*self.names, *self.reference_names, *ids, *compared, *self.ignore]
