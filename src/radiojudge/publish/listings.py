"""The panel's own records as plain tables, which the site and the protocol both show."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from radiojudge.publish.personal import public_words
from radiojudge.publish.publication import Publication
from radiojudge.rules.marks import settings

Value = str | int | Decimal | None
# A tuple parts its row into lines: one for each operator, or for each member of a team.
Cell = Value | tuple[Value, ...]


class Listing(NamedTuple):
    title: str
    # Each has its heading in the catalogue, as `column_place`.
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # Stands under the title; for a listing without rows, in their place.
    note: str = ""


def listing(publication: Publication, code: str, columns: str, rows: Iterable[Sequence[Cell]]) -> Listing:
    found = list(rows)
    note = "" if found else publication.say(f"publishing.no_{code}")
    return Listing(publication.say(f"publishing.listing_{code}"), columns.split(), found, note)


def panel(publication: Publication) -> Listing:
    rows = [
        [publication.spell(text) for text in (one.post, one.name, one.qualification, one.city)]
        for one in publication.settings.panel
    ]
    return listing(publication, "panel", "post name qualification city", rows)


def with_status(publication: Publication, code: str, *statuses: str) -> Listing:
    rows = (
        [entry.name, origin, publication.say(f"judging.status_{entry.status}"), publication.status_reason(entry)]
        for entry, origin in zip(publication.entries, publication.origins, strict=True)
        if entry.status in statuses
    )
    return listing(publication, code, "entry origin status reason", rows)


def penalties(publication: Publication) -> Listing:
    rows: list[list[Cell]] = []
    for entry, score in zip(publication.entries, publication.judgement.scores, strict=True):
        for decision, amount in zip(entry.penalties, score.penalties, strict=True):
            rows.append([entry.name, publication.ruling(decision), amount, decision.reason, decision.author])
    return listing(publication, "penalties", "entry ruling deducted reason author", rows)


def other_decisions(publication: Publication) -> Listing:
    rows = (
        [entry.name, publication.ruling(decision), decision.reason, decision.author]
        for entry in publication.entries
        for decision in entry.decisions
        if decision.action not in ("penalty", "dismiss")
    )
    return listing(publication, "decisions", "entry ruling reason author", rows)


def protests(publication: Publication) -> Listing:
    def words(text: object) -> str:
        return public_words(publication.spell(text), publication.contest.tours[0].start.year)

    undecided = publication.say("publishing.protest_open")
    rows = (
        [words(protest.by), publication.day(protest.date), words(protest.matter), words(protest.outcome) or undecided]
        for protest in publication.settings.protests
    )
    return listing(publication, "protests", "by date matter outcome", rows)


def readings(publication: Publication) -> Listing:
    rows = dict.fromkeys(
        (publication.say(f"publish.mark_{found.kind}"), found.clause, publication.spell(found.mark))
        for found in settings(publication.contest)
    )
    found = listing(publication, "readings", "kind clause content", rows)
    return found._replace(note=found.note or publication.say("publishing.readings_note"))


def records(publication: Publication) -> list[Listing]:
    return [
        with_status(publication, "removed", "removed", "disqualified"),
        penalties(publication),
        other_decisions(publication),
        protests(publication),
        readings(publication),
    ]
