"""The draw, from its commitment to its reveal. The contest must be locked."""

import csv
import io
import secrets
from collections.abc import Iterator
from hashlib import sha256

from django.db.models import QuerySet
from django.utils import timezone

from radiojudge.logs.fields import slot_reader
from radiojudge.logs.sources import Source
from radiojudge.portal import audit
from radiojudge.portal.contests import set_table
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware, is_by
from radiojudge.portal.onsite.lots import Pools, lot, pool_faults, random_codes
from radiojudge.portal.onsite.models import Draw, Station
from radiojudge.rules.operating import ExchangeField
from radiojudge.texts import InputError, Message, message

_USUAL_CODE_LENGTH = 3


def current_draw(contest: Contest) -> Draw | None:
    return contest.draws.last()


def sealed_draw(contest: Contest) -> Draw | None:
    draw = current_draw(contest)
    return draw if draw and draw.word and not draw.revealed else None


def drawn(contest: Contest) -> QuerySet[Station]:
    return contest.stations.exclude(turn=None).order_by("turn")


def yet_to_draw(contest: Contest) -> QuerySet[Station]:
    return contest.stations.filter(state="selected", turn=None).exclude(admitted=None).order_by("admitted", "id")


def code_field(contest: Contest) -> ExchangeField | None:
    return contest.rules.exchange.of_type("code", "word")


def commit(contest: Contest, pools: Pools) -> Draw:
    """Without positions they are numbered, and without codes these are made up."""
    if drawn(contest).exists():
        raise InputError(message("onsite.already_drawn"))
    tours, field = len(contest.rules.tours), code_field(contest)
    if not pools.positions:
        pools = pools._replace(positions=[str(number + 1) for number in range(len(pools.calls) // tours)])
    if field and not pools.codes:
        made_up = field.values or random_codes(len(pools.calls), max(field.length, default=_USUAL_CODE_LENGTH))
        pools = pools._replace(codes=made_up)
    stations = max(contest.stations.filter(state="selected").count(), 1)
    found = list(pool_faults(pools, stations, tours, field is not None))
    if field and (bad := [code for code in pools.codes if not _reads_as_itself(code, field)]):
        found.append(message("onsite.pool_bad_words", pool=message("onsite.codes"), words=bad[:10]))
    if found:
        raise InputError(*found)
    draw = contest.draws.create(secret=secrets.token_hex(32), pool_words=list(pools), author=audit.actor().name)
    audit.record(contest, "onsite.did_commit", commitment=draw.commitment)
    return draw


def _reads_as_itself(code: str, field: ExchangeField) -> bool:
    return slot_reader((field,))(code) == (field.name, code, "exact")


def draw_lots(contest: Contest, word: str) -> None:
    """For every admitted station that has none. Latecomers take the next turns, under the same word."""
    draw, stations = current_draw(contest), list(yet_to_draw(contest))
    if draw is None or draw.revealed or not stations:
        raise InputError(message("onsite.nothing_to_draw"))
    # After a release the list of logs shows every call.
    if contest.latest_release:
        raise InputError(message("onsite.draw_after_results"))
    tours, first = len(contest.rules.tours), drawn(contest).first()
    # With another number of tours, a later turn would take calls that an earlier one has.
    if first and len(first.calls) != tours:
        raise InputError(message("onsite.lacks_tours", tours=len(first.calls)))
    draw.word = draw.word or word
    draw.save()
    for turn, station in enumerate(stations, drawn(contest).count() + 1):
        if taken := lot(draw.secret, draw.word, draw.pools, tours, turn):
            station.turn, (station.position, station.calls, station.codes) = turn, taken
        else:
            _take_over(station)
        station.feed = contest.feeds.create(name=station.name, name_is_call=False, category=station.category)
        station.save()
    write_roster(contest)
    audit.record(
        contest, "onsite.did_draw_lots", word=draw.word, station=", ".join(station.name for station in stations)
    )


def _take_over(station: Station) -> None:
    """The lot of the first station that has left without going on the air."""
    gone = (one for one in drawn(station.contest).filter(breaches=None) if one.is_out and not one.handed_in)
    if not (left := next((one for one in gone if not one.logs_in_use()), None)):
        raise InputError(message("onsite.pools_ran_out", name=station.name))
    station.turn, station.position, station.calls, station.codes = left.turn, left.position, left.calls, left.codes
    station.in_place_of = left.name
    left.turn, left.position, left.calls, left.codes, left.in_place_of = None, "", [], [], ""
    feed, left.feed, left.admitted, left.force_majeure = left.feed, None, None, ""
    left.save()
    assert feed
    feed.delete()


def roster_table(contest: Contest) -> bytes:
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(["entry", "category", "subject", "tour", "call", "code"])
    for station in drawn(contest):
        for tour, call, code in station.seats:
            writer.writerow([station.name, station.category, station.subject, tour, call, code])
    return table.getvalue().encode("utf-8-sig")


def roster_differs(contest: Contest) -> bool:
    """The contest's settings let the chief judge load another."""
    return drawn(contest).exists() and contest.roster_id != sha256(roster_table(contest)).hexdigest()


def write_roster(contest: Contest) -> None:
    set_table(contest, "roster", Source.of("roster.csv", roster_table(contest)))


def bars_to_reveal(contest: Contest) -> Iterator[Message]:
    if is_by(timezone.now(), aware(contest.rules.tours[-1].end)):
        yield message("onsite.not_over")
    stations = (one for one in drawn(contest) if one.has_place and "logs" not in one.handed_in)
    if names := [station.name for station in stations if len(station.logs_in_use()) < len(station.calls)]:
        yield message("onsite.logs_not_in", names=names)


def reveal(contest: Contest, reason: str) -> None:
    """`reason` says why the chief judge does not wait for the end, or for every log."""
    if not (draw := sealed_draw(contest)):
        raise InputError(message("onsite.nothing_to_reveal"))
    if not reason and (bars := list(bars_to_reveal(contest))):
        raise InputError(*bars)
    draw.revealed = timezone.now()
    draw.save()
    audit.record(contest, "onsite.did_reveal", reason=reason)
