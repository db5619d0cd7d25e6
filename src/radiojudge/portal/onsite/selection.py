"""Who gets the places, and who waits in which order."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from radiojudge.rules.on_site import OnSite, Places, applying


class Candidate(Protocol):
    # Any: a model's field is a descriptor, which the type checker does not take for the text that it gives.
    category: Any
    subject: Any

    @property
    def has_place(self) -> bool: ...


C = TypeVar("C", bound=Candidate)


class Queue(NamedTuple, Generic[C]):
    """The candidates for one set of places; without `places` there is room for all."""

    places: Places | None
    placed: list[C]
    waiting: list[C]
    # Those whom the free places would go to.
    next_in: list[C]


def queues(rules: OnSite, candidates: Sequence[C], more_may_apply: bool = False) -> list[Queue[C]]:
    """`candidates` are in the panel's order of preference. Nobody loses a place once given."""
    found = [
        _queue(places, [one for one in candidates if applying([places], one.category)], more_may_apply)
        for places in rules.places
    ]
    unlimited = [one for one in candidates if not applying(rules.places, one.category)]
    return [*found, _queue(None, unlimited, more_may_apply)] if unlimited else found


def _queue(places: Places | None, candidates: list[C], more_may_apply: bool) -> Queue[C]:
    placed = [one for one in candidates if one.has_place]
    waiting = [one for one in candidates if not one.has_place]
    free = max(places.number - len(placed), 0) if places else len(waiting)
    if places and places.subjects_first:
        # With all first stations ahead of any second, a second gets in only if subjects are fewer than places.
        seen = Counter(one.subject for one in placed)
        rounds = []
        for one in waiting:
            rounds.append(seen[one.subject])
            seen[one.subject] += 1
        waiting = [waiting[index] for index in sorted(range(len(waiting)), key=rounds.__getitem__)]
        # How many subjects there are is known only at the deadline.
        free = min(free, rounds.count(0)) if more_may_apply else free
    return Queue(places, placed, waiting, waiting[:free])
