"""A judged contest with personal details taken out, so that no writer can let one through."""

import re
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from radiojudge.judging.decisions import Decision
from radiojudge.judging.entries import Entry
from radiojudge.logs.cabrillo import tag_name
from radiojudge.logs.log import Log
from radiojudge.logs.operators import Operator
from radiojudge.publish.personal import CONTACT, HIDDEN, public_file, public_name, public_words
from radiojudge.standings.standings import Standings
from radiojudge.standings.tables import Standing
from radiojudge.texts import Message, printable

# A correction of any other header line is shown by its tag alone.
_OPEN_TAGS = ("CALLSIGN", "CATEGOR", "CLAIMED", "CONTEST", "LOCATION", "PBAND", "PCALL", "PSECT", "PWWLO", "SPOWE")


def without_personal_details(standings: Standings) -> Standings:
    """Verdicts, scores and places stay as they are."""
    judgement = standings.judgement
    births = {
        decision: [person.born for person in entry.people if person.born]
        for entry in judgement.entries
        for decision in entry.decisions
    }
    cleaner = _Cleaner(judgement.contest.tours[0].start.year, births)
    texts = judgement.qsos["text"]
    if texts.str.contains(r"[@+(]|[78]-\d{3}-|\d{11}").any():
        texts = texts.str.replace_all(CONTACT, HIDDEN)
    return replace(
        standings,
        judgement=replace(
            judgement,
            entries=[cleaner.entry(entry) for entry in judgement.entries],
            decisions=replace(judgement.decisions, rows=cleaner.told(judgement.decisions.rows)),
            line_decisions={row: cleaner.told(decision) for row, decision in judgement.line_decisions.items()},
            refusals=cleaner.told(judgement.refusals),
            qsos=judgement.qsos.with_columns(pl.Series("text", texts)),
        ),
        tables=[table._replace(rows=[cleaner.standing(row) for row in table.rows]) for table in standings.tables],
        prizes=[
            prize._replace(standing=cleaner.standing(prize.standing), people=tuple(map(_name, prize.people)))
            for prize in standings.prizes
        ],
        ranks=[rank._replace(operator=_person(rank.operator)) for rank in standings.ranks],
        questions=[
            question._replace(evidence=cleaner.told(question.evidence), proposal=cleaner.files(question.proposal))
            for question in standings.questions
        ],
    )


def _name(name: str) -> str:
    return public_name(printable(name))


def _person(person: Operator) -> Operator:
    return person._replace(name=_name(person.name))


@dataclass(frozen=True)
class _Cleaner:
    contest_year: int
    # The birth years of the people whom each decision is about.
    births: dict[Decision, list[int]]

    def entry(self, entry: Entry) -> Entry:
        return replace(
            entry,
            logs=[self.log(log) for log in entry.logs],
            spare_logs=[self.log(log) for log in entry.spare_logs],
            decisions=self.told(entry.decisions),
            status_reason=self.told(entry.status_reason),
        )

    def log(self, log: Log) -> Log:
        cleaned = copy(log)
        cleaned.operators = [_person(person) for person in log.operators]
        cleaned.file, cleaned.messages = public_file(log.file), self.told(log.messages)
        return cleaned

    def standing(self, row: Standing) -> Standing:
        """A team may be named by what its members wrote as their club or province."""
        return row._replace(name=public_words(printable(row.name), self.contest_year)) if row.members else row

    def told(self, value: Any) -> Any:
        """A message or a decision, with whatever it quotes."""
        match value:
            case Decision():
                return self.decision(value)
            case Message():
                quoted = {
                    name: _name(item) if name == "who" and isinstance(item, str) else self.told(item)
                    for name, item in value.values.items()
                }
                return replace(value, file=public_file(value.file), values=quoted)
            case list():
                return [self.told(item) for item in value]
            case str():
                return public_words(value, self.contest_year)
        return value

    def files(self, decision: Decision) -> Decision:
        return decision._replace(file=public_file(decision.file))

    def decision(self, decision: Decision) -> Decision:
        value, reason = self.told(decision.value), self.told(decision.reason)
        if decision.action == "name":
            value = "; ".join(_name(name.strip()) for name in decision.value.split(";"))
        elif decision.action == "header":
            written_tag, written = re.split("[:=]", decision.value, maxsplit=1)
            if not tag_name(written_tag).startswith(_OPEN_TAGS):
                value = tag_name(written_tag)
                reason = self.told(decision.reason.replace(written.strip() or HIDDEN, HIDDEN))
        for year in self.births.get(decision, ()):
            reason = re.sub(rf"(?<!\d){year}(?!\d)", HIDDEN, reason)
        return self.files(decision)._replace(value=value, reason=reason, author=self.told(decision.author))
