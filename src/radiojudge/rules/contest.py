"""A whole rule file."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field

from radiojudge.radio.calls import latin
from radiojudge.radio.countries import CountryList, country_list
from radiojudge.rules.base import Section, Text
from radiojudge.rules.expressions import Expression, Terms, compile_expression
from radiojudge.rules.on_site import OnSite
from radiojudge.rules.operating import (
    BandChanges,
    BandList,
    Category,
    Countries,
    Deadlines,
    Exchange,
    LogRules,
    ModeList,
    Repeats,
    Segments,
    Tour,
)
from radiojudge.rules.ranking import Award, Ranks, Table, Teams, Ties
from radiojudge.rules.recordings import Recordings
from radiojudge.rules.scoring import (
    Bonus,
    Count,
    Example,
    Factor,
    Listeners,
    Multiplier,
    Outcome,
    Points,
    QuestionRule,
    Sanction,
    Score,
    StatusRule,
    SystematicErrors,
    Term,
    Tolerance,
    Vote,
)
from radiojudge.rules.walking import formulas

FORMAT = 1


@dataclass(frozen=True)
class Origin:
    """Where a contest's rules came from."""

    name: str = ""
    text: str = ""
    # The texts of the files that it names, by their names.
    files: dict[str, str] = field(default_factory=dict)


class Contest(Section):
    format: Literal[1]
    id: Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9-]{0,59}$")]
    title: Text
    organiser: Text | None = None
    note: Text | None = None

    tours: Annotated[list[Tour], Field(min_length=1, max_length=100)]
    bands: BandList
    modes: ModeList
    segments: list[Segments] = []
    exchange: Exchange
    repeats: Repeats
    band_changes: list[BandChanges] = []
    terms: list[Term] = []
    categories: Annotated[list[Category], Field(min_length=1)]
    logs: LogRules = LogRules.model_construct()
    deadlines: Deadlines | None = None
    countries: Countries = Countries.model_construct()

    tolerance: Tolerance
    systematic_errors: SystematicErrors = SystematicErrors.model_construct()
    vote: Vote = Vote.model_construct()
    outcomes: Annotated[list[Outcome], Field(max_length=100)] = []
    points: Annotated[list[Points], Field(min_length=1)]
    factors: list[Factor] = []
    multipliers: list[Multiplier] = []
    bonuses: list[Bonus] = []
    counts: list[Count] = []
    score: Score = Score.model_construct()
    statuses: list[StatusRule] = []
    questions: list[QuestionRule] = []
    sanctions: list[Sanction] = []
    listeners: Listeners | None = None

    tables: list[Table] = [Table.model_construct(name="{category}")]
    teams: list[Teams] = []
    ties: Ties = Ties.model_construct()
    awards: list[Award] = []
    ranks: Ranks | None = None
    recordings: Recordings | None = None
    on_site: OnSite | None = None
    examples: list[Example] = []

    _origin: Origin = Origin()

    @property
    def origin(self) -> Origin:
        return self._origin

    @cached_property
    def country_list(self) -> CountryList:
        files = self.origin.files
        return country_list(files.get(self.countries.file), files.get(self.countries.additions))

    @cached_property
    def category_codes(self) -> list[str]:
        listeners = [self.listeners.category] if self.listeners else []
        return [category.code for category in self.categories] + listeners

    def category(self, code: str) -> Category | None:
        return next((category for category in self.categories if category.code == code), None)

    def category_named(self, written: str) -> str:
        """The code that a person means, whatever its case or alphabet; empty if there is none."""
        return next((code for code in self.category_codes if latin(code) == latin(written.strip())), "")

    def uses(self, name: str) -> bool:
        """Whether any expression names this value."""
        return name in self._names_in_use

    @cached_property
    def _names_in_use(self) -> set[str]:
        return {name for _, source, _ in formulas(self) for name in self.expression(source).names}

    def expression(self, source: str) -> Expression:
        return compile_expression(source, self._term_values)

    @cached_property
    def _term_values(self) -> Terms:
        return tuple((term.name, term.value) for term in self.terms)
