"""The printed papers: a sheet of each kind for each station."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from radiojudge.portal.models import Contest
from radiojudge.portal.moments import written
from radiojudge.portal.onsite.admitting import has_passed
from radiojudge.portal.onsite.checklists import findings
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.onsite.refereeing import envelopes_open, title_of
from radiojudge.publish.typesetting import Typesetter
from radiojudge.rules.on_site import applying
from radiojudge.texts import Language, Message, message, printable, spell

Sheet = dict[str, object]
Rows = Iterable[Sequence[object]]


def printed(contest: Contest, kind: str, stations: Iterable[Station], language: Language) -> bytes | None:
    """A PDF, or None if no station has such a paper yet."""
    sheets = [sheet for station in stations if (sheet := PAPERS[kind](station))]
    if not sheets:
        return None
    data = {"title": contest.rules.title, "signature": _word("signature"), "full_name": _word("signed_name")}
    spelt = _spelt({**data, "language": language, "sheets": sheets}, language)
    return Typesetter(Path(__file__).with_name("papers.typ")).pages(spelt, "pdf")[0]


def _spelt(value: object, language: Language) -> object:
    if isinstance(value, dict):
        return {key: _spelt(inner, language) for key, inner in value.items()}
    if type(value) in (list, tuple):
        return [_spelt(inner, language) for inner in value]  # type: ignore[attr-defined]
    return value if value is None or isinstance(value, int) else printable(spell(value, language))


def _word(name: str, /, **values: object) -> Message:
    return message(f"onsite.{name}", **values)


def _sheet(
    station: Station,
    kind: str,
    widths: dict[str, int],
    rows: Rows,
    signatures: Sequence[tuple[str, str]] = (),
    notes: Sequence[object] = (),
    blank_lines: int = 0,
) -> Sheet:
    """`widths` are the columns' shares of the page, by the names of their headings."""
    facts = {"station": station.name, "field_category": station.category, "field_subject": station.subject_name}
    facts |= {"position": station.position} if station.position else {}
    cells = [[str(cell) if isinstance(cell, int) else cell for cell in row] for row in rows]
    return {
        "heading": _word(f"paper_{kind}"),
        "facts": [(_word(name), value) for name, value in facts.items()],
        "headings": [_word(name) for name in widths],
        "widths": list(widths.values()),
        "rows": cells,
        "large": kind == "envelope",
        "roomy": kind in ("envelope", "summary", "equipment"),
        "notes": list(notes),
        "blank_lines": blank_lines,
        "signatures": [(_word(post), name) for post, name in signatures],
    }


def _application(station: Station) -> Sheet:
    widths = {"role": 5, "field_full_name": 7, "field_call": 4, "field_born": 4, "rank": 3, "field_address": 8}
    rows = []
    for person in station.people:
        born = f"{person.born:%d.%m.%Y}" if person.born else ""
        rows.append((station.role_of(person), person.name, person.call, born, person.rank, person.address))
    signatures = [*(("operator", person.name) for person in station.operators), ("representative", "")]
    return _sheet(station, "application", widths, rows, signatures)


def _equipment(station: Station) -> Sheet | None:
    lent = applying(station.rules.equipment, station.category)
    widths = {"number": 1, "item": 10, "count": 3, "given_out": 3, "given_back": 3}
    rows = [(number, thing.title, thing.count, "", "") for number, thing in enumerate(lent, 1)]
    signatures = [("organiser", ""), ("representative", "")]
    return _sheet(station, "equipment", widths, rows, signatures, [_word("equipment_note")]) if lent else None


def _envelope(station: Station) -> Sheet | None:
    tours = station.contest.rules.tours
    rows = [
        (number, f"{tour.start:%H:%M}–{tour.end:%H:%M}", call, code)
        for (number, call, code), tour in zip(station.seats, tours, strict=False)
    ]
    notes = [_word("envelope_note", opens=written(envelopes_open(station.contest)))]
    widths = {"tour": 1, "utc": 3, "field_call": 3, "code": 3}
    return _sheet(station, "envelope", widths, rows, notes=notes) if rows else None


def _summary(station: Station) -> Sheet | None:
    """The operators fill in their calls and codes: a slip here is theirs to answer for."""
    widths = {"tour": 2, "field_call": 3, "code": 3, "field_qsos": 3, "multiplier": 3}
    rows = [(tour, "", "", "", "") for tour in (*(seat[0] for seat in station.seats), _word("total"))]
    breaches = [
        _word(
            "noted_breach", at=written(breach.at), what=title_of(breach), clause=breach.clause, details=breach.details
        )
        for breach in station.breaches.all()
        if not breach.struck
    ]
    referee = station.referee.first_name if station.referee else ""
    signatures = [*(("operator", person.name) for person in station.operators), ("field_referee", referee)]
    notes = [_word("claimed_score"), _word("referees_remarks"), *breaches]
    return _sheet(station, "summary", widths, rows, signatures, notes, blank_lines=5) if station.turn else None


def _conclusion(station: Station) -> Sheet | None:
    if not (inspection := station.last_inspection):
        return None
    rows = []
    for found in findings(station.rules, station.category, inspection.marks):
        mark = "" if found.number is None else found.number
        limit = "" if found.check.most is None else found.check.most
        verdict = _word("not_checked" if not found.mark else "fault" if found.is_fault else "in_order")
        rows.append((found.check.title, found.check.clause, limit, mark, verdict))
    notes = [_word("inspection_passed" if has_passed(inspection) else "inspection_failed", at=written(inspection.made))]
    notes += [_word("written_conclusion", text=inspection.conclusion)] if inspection.conclusion else []
    notes += [_word("recheck_at", at=written(inspection.recheck))] if inspection.recheck else []
    notes += [] if inspection.referee_present else [_word("ask_referee_absent")]
    notes += [] if inspection.approved_by else [_word("lacks_approval")]
    widths = {"check": 12, "field_clause": 3, "limit": 2, "found": 2, "verdict": 4}
    signatures = [("inspector", inspection.author), ("approved_by_chief", inspection.approved_by)]
    return _sheet(station, "conclusion", widths, rows, signatures, notes)


PAPERS: dict[str, Callable[[Station], Sheet | None]] = {
    "application": _application,
    "equipment": _equipment,
    "envelope": _envelope,
    "summary": _summary,
    "conclusion": _conclusion,
}
