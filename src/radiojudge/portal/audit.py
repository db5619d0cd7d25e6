"""The audit log. Routes write to it by themselves; other code calls `record`."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from radiojudge.portal.models import Contest, Event
from radiojudge.texts import printable

LONGEST_DETAIL = 1000


@dataclass
class Actor:
    # Empty for somebody without an account.
    name: str
    address: str = ""
    has_recorded: bool = False


_actor: ContextVar[Actor] = ContextVar("actor")


@contextmanager
def acting(name: str, address: str = "") -> Iterator[Actor]:
    token = _actor.set(Actor(name, address))
    try:
        yield _actor.get()
    finally:
        _actor.reset(token)


def actor() -> Actor:
    return _actor.get(None) or Actor("radiojudge")


def record(contest: Contest | None, action: str, /, **details: object) -> None:
    """`action` is the code of a text. Call it inside the transaction that makes the change."""
    who = actor()
    told = {name: printable(str(value))[:LONGEST_DETAIL] for name, value in details.items() if value not in ("", None)}
    Event.objects.create(contest=contest, actor=printable(who.name), address=who.address, action=action, details=told)
    who.has_recorded = True
