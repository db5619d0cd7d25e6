"""Which diplomas there are, and what each says."""

from collections import defaultdict
from typing import NamedTuple

from radiojudge.publish.folder import file_stems
from radiojudge.publish.publication import Publication
from radiojudge.standings.awards import Prize

_ROMAN = {1: "I", 2: "II", 3: "III"}
MOST_NAMED = 12


class Sheet(NamedTuple):
    """All the awards for one place share a sheet: a champion's title, cup and medal are named together."""

    stem: str
    prizes: list[Prize]


def sheets_of(publication: Publication) -> list[Sheet]:
    groups: dict[tuple[object, ...], list[Prize]] = defaultdict(list)
    for prize in publication.standings.prizes:
        occasion = prize.table.name if prize.table else id(prize.award)
        groups[prize.standing.name, occasion, prize.award.to, prize.people].append(prize)
    stems = file_stems(_file_name(prizes[0]) for prizes in groups.values())
    return [Sheet(*pair) for pair in zip(stems, groups.values(), strict=True)]


def _file_name(prize: Prize) -> str:
    coach = "-coach" if prize.award.to == "coaches" else ""
    return f"{prize.standing.name[:30]}-{prize.table.name if prize.table else prize.award.kind}{coach}"


def wording_of(sheet: Sheet, publication: Publication) -> dict[str, object]:
    """The fields that a template gets; docs/publishing.md lists them, so they must keep their names."""
    award, table, row, people = sheet.prizes[0]
    say = publication.say
    is_certificate = all(prize.award.kind == "certificate" for prize in sheet.prizes)
    heading = say("diplomas.certificate" if is_certificate else "diplomas.diploma")
    names = [name for name in people if name]
    if row.members:
        recipient = "team"
        names = list(dict.fromkeys(publication.entries[member.entry].name for member in row.members))
    else:
        recipient = "coach" if award.to == "coaches" else "many" if len(names) > 1 else "one"
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], say("diplomas.and_others", count=len(names) - MOST_NAMED + 1)]
    titles = dict.fromkeys(publication.spell(prize.award.title) for prize in sheet.prizes)
    return {
        "heading": heading,
        "recipient": recipient,
        "lead": say(
            "diplomas.lead_certificate" if is_certificate and not row.members else f"diplomas.lead_{recipient}"
        ),
        "name": publication.row_name(table, row),
        "people": names,
        "origin": "" if row.entry is None else publication.origins[row.entry],
        "place": row.place,
        "merit": _merit(row.place, recipient, publication),
        "table": publication.table_title(table) if table else "",
        "awards": [title for title in titles if title != heading],
        "result": say("diplomas.result", score=publication.number(row.score)),
    }


def _merit(place: int | None, recipient: str, publication: Publication) -> str:
    if place is None:
        return ""
    if publication.language == "ru":
        ordinal = _ROMAN.get(place, str(place))
    else:
        suffixes = {} if place % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
        ordinal = f"{place}{suffixes.get(place % 10, 'th')}"
    return publication.say("diplomas.place_of_pupil" if recipient == "coach" else "diplomas.place", place=ordinal)
