"""What stations send."""

from random import Random
from string import ascii_uppercase

from radiojudge.radio.locators import locator_at
from radiojudge.rules.operating import ExchangeField, Slot
from radiojudge.simulate.model import State, Station, Value
from radiojudge.simulate.setting import Setting

LOCATOR_LENGTHS = {"field": 2, "square": 4, "locator": 6}
HONEST_REPORTS = 0.03
# Entrants who now and then skip or repeat a serial, and how often they do.
CARELESS_SHARE = 0.03
CARELESS_RATE = 0.025
# A station without a log also works others without one, which leaves gaps in its serials.
UNSEEN_RATE = 0.15


def choose_exchange(setting: Setting, station: Station, rng: Random) -> None:
    station.fields = tuple(_field_for(setting, station, slot, rng) for slot in setting.contest.exchange.slots)
    first = [_value(field, station, rng) for field in station.fields]
    later = (
        tuple(
            _value(field, station, rng) if field.type == "code" else value
            for field, value in zip(station.fields, first, strict=True)
        )
        for _ in station.calls[1:]
    )
    station.exchanges = (tuple(first), *later)


def send_exchanges(setting: Setting, station: Station, rng: Random) -> None:
    """Fills in what the station sends in each QSO, which is what the other side receives."""
    changing = [(slot, field) for slot, field in enumerate(station.fields) if not field.is_fixed]
    careless = station.sends_log and rng.random() < CARELESS_SHARE
    slip_rate = CARELESS_RATE if careless else 0 if station.sends_log else UNSEEN_RATE
    next_serials: dict[tuple[int, str], int] = {}
    for line in station.lines:
        values = list(station.exchanges[line.tour - 1 if station.rostered else 0])
        for slot, field in changing:
            if field.type == "serial":
                sequence = (slot, (line.real_band or line.band) if field.per_band else "")
                values[slot] = serial = next_serials.get(sequence, 1)
                if slip_rate and rng.random() < slip_rate:
                    next_serials[sequence] = serial + (rng.choice((0, 2)) if careless else 2)
                # A logger offers the same serial again until a QSO is entered.
                elif line.state is not State.FORGOTTEN and line.state is not State.TORN:
                    next_serials[sequence] = serial + 1
            elif field.type == "rst":
                values[slot] = rng.randint(55, 58) if rng.random() < HONEST_REPORTS else 59
            # EDI has no column for a sent number that changes.
            elif not setting.edi:
                values[slot] = _value(field, station, rng)
        line.sent = line.other.received = tuple(values)


def listed_values(field: ExchangeField) -> list[Value]:
    if field.is_text:
        return list(field.values)
    return [int(value) for value in field.values if value.isdecimal()]


def _field_for(setting: Setting, station: Station, slot: Slot, rng: Random) -> ExchangeField:
    """The rule file does not say who sends `instead_of`: here the roster, or without one the Russians."""
    has_roster = any(category.roster for category in setting.contest.categories)
    special = station.rostered if has_roster else station.place.russian
    return rng.choice(slot[1:]) if special and len(slot) > 1 else slot[0]


def _value(field: ExchangeField, station: Station, rng: Random) -> Value:
    if listed := listed_values(field):
        return rng.choice(listed)
    match field.type:
        case "rst" | "serial" | "number":
            return rng.randint(1, 499)
        case "zone":
            return station.place.cq_zone or 1
        case "latitude":
            return round(station.point.latitude)
        case "longitude":
            return round(station.point.longitude)
        case "field" | "square" | "locator":
            return locator_at(station.point)[: LOCATOR_LENGTHS[field.type]]
    length = rng.choice(field.length or ([3] if field.type == "code" else [3, 4, 5]))
    if field.type == "code" and length == len(station.place.subject) and not station.rostered:
        return station.place.subject
    return "".join(rng.choices(ascii_uppercase, k=length))
