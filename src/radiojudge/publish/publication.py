"""A judged contest as one reader will see it: the names, dates and numbers that site, protocol and diplomas share."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from radiojudge.judging.decisions import Decision
from radiojudge.judging.entries import Entry
from radiojudge.judging.judgement import Judgement
from radiojudge.logs.operators import SPORT_RANKS
from radiojudge.publish.phrases import day_in_words, days_held, ruling
from radiojudge.publish.settings import Official, Settings
from radiojudge.radio.subjects import DISTRICTS, subjects
from radiojudge.rules.base import Text
from radiojudge.rules.contest import Contest
from radiojudge.rules.ranking import Teams
from radiojudge.standings.standings import Standings
from radiojudge.standings.tables import Standing, Table, part_title
from radiojudge.texts import Language, plain_number, say, spell, wording


@dataclass(frozen=True)
class Publication:
    standings: Standings
    settings: Settings
    language: Language
    fingerprint: str
    version: str

    @property
    def judgement(self) -> Judgement:
        return self.standings.judgement

    @property
    def contest(self) -> Contest:
        return self.judgement.contest

    @property
    def entries(self) -> list[Entry]:
        return self.judgement.entries

    def say(self, code: str, /, **values: object) -> str:
        return say(code, self.language, **values)

    def spell(self, value: object) -> str:
        return "" if value is None else spell(value, self.language)

    def number(self, value: Decimal | int) -> str:
        """With its thousands set apart, from five digits on."""
        if -10_000 < value < 10_000:
            return self.spell(value)
        grouped = f"{Decimal(plain_number(Decimal(value))):,f}"
        return grouped.replace(",", "\xa0").replace(".", ",") if self.language == "ru" else grouped

    def day(self, day: date | None) -> str:
        return day_in_words(day, self.language) if day else ""

    @property
    def title(self) -> str:
        return self.spell(self.contest.title)

    @property
    def stage(self) -> str:
        return self.say("publishing.final" if self.settings.final else "publishing.preliminary")

    @cached_property
    def days(self) -> str:
        return days_held(self.contest, self.language)

    @property
    def organisers(self) -> list[str]:
        named = [self.spell(name) for name in self.settings.organisers] or [self.spell(self.contest.organiser)]
        return [name for name in named if name]

    @property
    def panel(self) -> list[Official]:
        """With none given, the two posts that sign a protocol, and no names."""
        posts = (wording(f"publishing.{post}") for post in ("chief_judge", "chief_secretary"))
        return self.settings.panel or [Official(post=Text(**post)) for post in posts]

    def country(self, code: str) -> str:
        return self.spell(self.contest.country_list.name_of(code))

    @cached_property
    def origins(self) -> list[str]:
        """Each entry's Russian subject, or its country."""
        return [
            self.spell(subjects()[entry.subject].name) if entry.subject else self.country(country)
            for entry, country in zip(self.entries, self.judgement.facts["country"], strict=True)
        ]

    def band(self, band: str) -> str:
        return self.spell(part_title("band", band, self.contest))

    def rank(self, rank: str) -> str:
        return self.say("publishing.ranks").split(",")[SPORT_RANKS.index(rank)].strip() if rank else ""

    def table_title(self, table: Table) -> str:
        """With the code that the regulation gives it, where it has one."""
        title, first = self.spell(table.title), table.rows[0].entry
        if "category" in table.title.parts and first is not None:
            code = self.entries[first].category
        else:
            code = "" if table.title.parts or table.name != table.name.upper() else table.name
        return f"{title} ({code})" if code and code not in title.replace(",", " ").split() else title

    def row_name(self, table: Table | None, row: Standing) -> str:
        """A team goes by its subject's, district's or country's name rather than by the code."""
        if not table or not isinstance(table.rule, Teams):
            return row.name
        by = self.contest.expression(table.rule.by).names
        code, _, province = row.name.partition(" ")
        if by & {"subject", "region"} and row.name in subjects():
            return self.spell(subjects()[row.name].name)
        if "district" in by and row.name in DISTRICTS:
            return self.spell(DISTRICTS[row.name])
        if by & {"country", "region"} and code in self.contest.country_list.countries:
            return ", ".join(filter(None, (self.country(code), province)))
        return row.name

    def ruling(self, decision: Decision) -> str:
        return ruling(decision, self.language)

    def status_reason(self, entry: Entry) -> str:
        if isinstance(decision := entry.status_reason, Decision):
            return self.say("publishing.by_decision", reason=decision.reason, author=decision.author)
        clause = f" ({self.clause(entry.status_clause)})" if entry.status_clause else ""
        return self.spell(entry.status_reason) + clause

    def clause(self, clause: str) -> str:
        return self.say("publish.basis_clause", clause=clause) if clause else ""
