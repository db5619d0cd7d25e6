"""What the protocol says, in order, whatever the file's format."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from radiojudge.publish import listings
from radiojudge.publish.listings import Listing
from radiojudge.publish.protocol import results
from radiojudge.publish.publication import Publication


class Form(NamedTuple):
    # In characters. A column of words also takes its share of the page's spare width.
    width: int
    align: str = "left"


_NUMBER, _SHORT, _WORDS = Form(11, "right"), Form(10, "center"), Form(40)
_FORMS = {
    **dict.fromkeys(("claimed", "counted"), _NUMBER),
    **dict.fromkeys(("score", "share", "deducted"), Form(13, "right")),
    **dict.fromkeys(("born", "rank"), _SHORT),
    **dict.fromkeys(("call", "entry", "category", "kind", "clause"), Form(15)),
    **dict.fromkeys(("status", "date", "qualification"), Form(20)),
    **dict.fromkeys(("origin", "team", "author", "by", "city"), Form(28)),
    "place": Form(7, "center"),
    "earned": Form(12, "center"),
    "table": Form(60),
    "content": Form(100),
}


def form_of(column: str) -> Form:
    return _FORMS.get(column, _WORDS)


class Protocol(NamedTuple):
    publication: Publication
    facts: list[tuple[str, str]]
    panel: list[Listing]
    tables: list[Listing]
    records: list[Listing]
    # A post, and a name that may be empty.
    signatures: list[tuple[str, str]]

    def heading(self, column: str) -> str:
        return self.publication.say(f"publishing.column_{column}")


def protocol_of(publication: Publication) -> Protocol:
    contest = publication.contest
    records = [
        *(results.awards(publication) if contest.awards else []),
        *([results.earned_ranks(publication)] if contest.ranks else []),
        listings.with_status(publication, "unranked", "checklog", "out_of_competition"),
        *listings.records(publication),
    ]
    return Protocol(
        publication,
        [(publication.say(f"protocol.fact_{code}"), value) for code, value in _facts(publication) if value],
        [listings.panel(publication)] if publication.settings.panel else [],
        list(results.tables(publication)),
        records,
        [(publication.spell(one.post), publication.spell(one.name)) for one in publication.panel],
    )


def _facts(publication: Publication) -> Iterator[tuple[str, str]]:
    contest, judgement, settings = publication.contest, publication.judgement, publication.settings
    yield "discipline", publication.spell(settings.discipline)
    yield "place", publication.spell(settings.place)
    yield "days", publication.days
    yield "tours", "; ".join(f"{tour.start:%d.%m %H:%M} — {tour.end:%d.%m %H:%M}" for tour in contest.tours)
    yield "bands", ", ".join(map(publication.band, contest.bands.names))
    yield "modes", ", ".join(contest.modes.names)
    statuses = Counter(entry.status for entry in publication.entries).most_common()
    parts = [f"{publication.say(f'judging.status_{status}')} — {count}" for status, count in statuses]
    yield "entries", f"{len(publication.entries)} ({', '.join(parts)})"
    yield "subjects", str(len({entry.subject for entry in publication.entries} - {""}) or "")
    yield "refused", str(len(judgement.refusals) or "")
    claimed, counted = judgement.facts.select("claimed_qsos", "counted_qsos").sum().row(0)
    yield "qsos", publication.say("protocol.qsos", claimed=claimed, counted=counted)
    yield "note", publication.spell(contest.note)
    yield "date", publication.day(settings.date)
    yield "program", f"radiojudge {publication.version}"
    yield "fingerprint", publication.fingerprint
