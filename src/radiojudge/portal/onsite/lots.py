"""The draw as arithmetic that anyone can repeat. docs/on-site.md gives the same recipe in words."""

import re
import secrets
from collections import Counter
from collections.abc import Iterator
from hashlib import sha256
from string import ascii_uppercase
from typing import NamedTuple

from radiojudge.radio.calls import is_usual_call, latin
from radiojudge.texts import Message, message

MOST_IN_POOL = 2000


class Pools(NamedTuple):
    positions: list[str]
    calls: list[str]
    # Empty where the exchange has no code.
    codes: list[str]


class Lot(NamedTuple):
    position: str
    # One for each tour.
    calls: list[str]
    codes: list[str]


def read_pool(text: str) -> list[str]:
    return [latin(word) for word in re.findall(r"[^\s,;]+", text)]


def random_codes(count: int, length: int) -> list[str]:
    codes: set[str] = set()
    while len(codes) < min(count, len(ascii_uppercase) ** length):
        codes.add("".join(secrets.choice(ascii_uppercase) for _ in range(length)))
    return sorted(codes)


def pool_faults(pools: Pools, stations: int, tours: int, has_codes: bool) -> Iterator[Message]:
    needs = (stations, stations * tours, stations * tours if has_codes else 0)
    for kind, pool, needed in zip(Pools._fields, pools, needs, strict=True):
        name = message(f"onsite.{kind}")
        if not needed <= len(pool) <= MOST_IN_POOL:
            yield message("onsite.pool_size", pool=name, needed=needed, most=MOST_IN_POOL, given=len(pool))
        if twice := [word for word, count in Counter(pool).items() if count > 1]:
            yield message("onsite.pool_repeats", pool=name, words=twice[:10])
    if bad := [call for call in pools.calls if not is_usual_call(call)]:
        yield message("onsite.pool_bad_words", pool=message("onsite.calls"), words=bad[:10])
    if bad := [position for position in pools.positions if not re.fullmatch(r"[\w-]{1,20}", position)]:
        yield message("onsite.pool_bad_words", pool=message("onsite.positions"), words=bad[:10])


def sealed_text(secret: str, pools: Pools) -> str:
    """What the commitment binds. It is published when the logs are in."""
    return f"secret {secret}\n" + "".join(" ".join([kind, *pool]) + "\n" for kind, pool in pools._asdict().items())


def digest(text: str) -> str:
    return sha256(text.encode("utf-8")).hexdigest()


def lot(secret: str, word: str, pools: Pools, tours: int, turn: int) -> Lot | None:
    """What the station that draws `turn`-th gets, counting from 1; None if the pools have run out.

    `word` is chosen in public after the commitment, so that whoever made the secret could not steer the draw.
    """

    def take(pool: list[str], count: int) -> list[str]:
        return sorted(pool, key=lambda item: digest(f"{secret} {word} {item}"))[(turn - 1) * count : turn * count]

    positions, calls, codes = take(pools.positions, 1), take(pools.calls, tours), take(pools.codes, tours)
    is_whole = positions and len(calls) == tours and (len(codes) == tours or not pools.codes)
    return Lot(positions[0], calls, codes) if is_whole else None
