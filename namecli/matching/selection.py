"""The options that say which matches to keep."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from namecli.runtime.errors import OptionError
from namecli.tables.records import ColumnChoice


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Each field is the option of `namecli match` that has the same name."""

    top: int | None = None
    ties: bool = False
    unmatched: bool = False
    self_join: bool = False
    """The queries are the reference's own rows, and each is compared with the rows after it."""
    exact: Sequence[str] = ()
    evidence: Sequence[str] = ()
    must_agree: Sequence[str] = ()
    column_kinds: Mapping[str, str] = field(default_factory=dict)
    per_id: bool = False
    one_to_one: bool = False
    clusters: bool = False

    def __post_init__(self) -> None:
        if self.top is not None and self.top < 1:
            raise OptionError("--top is at least 1")
        if self.column_kinds and not (self.evidence or self.must_agree):
            raise OptionError("--column-kind applies to the columns of --evidence and --must-agree")
        if self.ties and self.top is None:
            raise OptionError("--ties extends --top, so it needs --top")
        if self.one_to_one and self.self_join:
            raise OptionError("--one-to-one links two lists; within one list, use --clusters")
        if self.clusters and not self.self_join:
            raise OptionError("--clusters groups the rows of one list, so it needs --self")
        if self.clusters and self.top:
            raise OptionError("--clusters weighs every match, so it takes no --top")
        if self.clusters and self.per_id:
            raise OptionError("--clusters weighs every match, so it takes no --per-id")

    def columns(self, choice: ColumnChoice) -> ColumnChoice:
        """The choice, with the columns that these options compare."""
        return replace(choice, exact=self.exact, evidence=self.evidence, must_agree=self.must_agree)

    @property
    def keeps_ties(self) -> bool:
        """`--one-to-one` also keeps ties, or equal queries would all compete for the same row."""
        return self.ties or self.one_to_one
