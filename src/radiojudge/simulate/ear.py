"""Miscopies, as the ear makes them."""

from random import Random

from radiojudge.radio.calls import is_usual_call
from radiojudge.radio.locators import centre
from radiojudge.rules.operating import LOCATOR_TYPES, ExchangeField
from radiojudge.simulate.exchanges import listed_values
from radiojudge.simulate.model import Value

# Characters in one group are taken for each other: a dot more or less in Morse, a like sound on phone.
MORSE = "SH IS EI UV AU AW WJ BD DN GZ MO TM KC KY QY QZ RL LF PW PJ XK XB GO AN RK 12 23 34 45 56 67 78 89 90 01"
PHONE = "BDPTV MN FSX AJK IY CZE GJ QU OL RA WU HA 59 23 67 14 08"
LIMITS = {"latitude": 89, "longitude": 179, "zone": 90}
TRIES = 10


def _confusions(groups: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for group in groups.split():
        for char in group:
            found[char] = found.get(char, "") + group.replace(char, "")
    return found


_IN_MORSE, _ON_PHONE = _confusions(MORSE), _confusions(PHONE)


def confuse(text: str, mode: str, rng: Random) -> str:
    """One character heard as another: a letter as a letter, a digit as a digit."""
    at = rng.randrange(len(text))
    heard = rng.choice((_IN_MORSE if mode == "CW" else _ON_PHONE).get(text[at], text[at]))
    return text[:at] + heard + text[at + 1 :]


def miscopy_call(call: str, mode: str, edits: int, rng: Random) -> str | None:
    """Another possible call, at most `edits` away. A swap and a lost /P count as two."""
    for _ in range(TRIES):
        chance, at = rng.random(), rng.randrange(1, len(call))
        if edits > 2:
            heard = confuse(confuse(confuse(call, mode, rng), mode, rng), mode, rng)
        elif edits == 2 and call.endswith("/P") and chance < 0.6:
            heard = call.removesuffix("/P")
        elif edits == 2 and chance < 0.08:
            heard = call[: at - 1] + call[at] + call[at - 1] + call[at + 1 :]
        elif edits == 2 and chance < 0.16:
            heard = confuse(confuse(call, mode, rng), mode, rng)
        elif chance > 0.88:
            heard = call[:at] + call[at + 1 :]
        elif chance > 0.84:
            heard = call + rng.choice("EKT")
        else:
            heard = confuse(call, mode, rng)
        if heard != call and is_usual_call(heard):
            return heard
    return None


def miscopy_value(field: ExchangeField, value: Value, mode: str, rng: Random) -> Value:
    """Another value that the field could have, or the same if none comes to mind."""
    for _ in range(TRIES):
        if (heard := _mishear(field, value, mode, rng)) not in (value, None):
            return heard
    return value


def _mishear(field: ExchangeField, value: Value, mode: str, rng: Random) -> Value:
    if listed := listed_values(field):
        heard = confuse(str(value), mode, rng)
        return heard if heard in listed else rng.choice(listed)
    if field.type == "rst":
        return rng.randint(55, 59)
    if isinstance(value, int):
        if field.type in ("latitude", "longitude") and rng.random() < 0.1:
            return -value
        number = int(confuse(str(abs(value)), mode, rng))
        return (-number if value < 0 else number) if 0 < number <= LIMITS.get(field.type, number) else None
    heard = confuse(str(value), mode, rng)
    return None if field.type in LOCATOR_TYPES and centre(heard) is None else heard
