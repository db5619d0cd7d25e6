"""One station's recording, as it stands."""

from collections.abc import Collection, Sequence
from datetime import datetime
from functools import cached_property
from hashlib import sha256

from django.db.models import QuerySet
from django.http import Http404

from radiojudge.audio.checking import Station, faults
from radiojudge.audio.parts import Part, name_order, starts
from radiojudge.audio.timeline import MINUTE, Anchor, Span, Stretch, stretch_with, stretches
from radiojudge.portal.judging.drafts import Draft, EntryRow
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware, is_by
from radiojudge.portal.recordings.models import Alignment, Assessment, RecordingFile
from radiojudge.rules.recordings import Recordings
from radiojudge.texts import Message, message


def rules_of(contest: Contest) -> Recordings:
    """Where the regulation asks for no recordings, there are no pages about them."""
    if rules := contest.rules.recordings:
        return rules
    raise Http404


def deadline_of(contest: Contest) -> datetime | None:
    """Where the panel has moved the logs' deadline past it, it moves too."""
    deadline = rules_of(contest).deadline
    return deadline and max(aware(deadline), contest.deadline or aware(deadline))


def files_in(contest: Contest) -> QuerySet[RecordingFile]:
    return RecordingFile.objects.filter(contest=contest, removed=None)


def station_of(entry: EntryRow) -> str:
    """Two entries under one call share a recording."""
    return entry.calls[0] if entry.name.partition(" ")[0] == entry.calls[0] else entry.name


class Recording:
    def __init__(
        self, contest: Contest, station: str, categories: Sequence[str], entries: Sequence[EntryRow] = ()
    ) -> None:
        self.contest, self.station, self.categories, self.entries = contest, station, categories, entries
        self.rules = rules_of(contest)

    @classmethod
    def at_desk(cls, contest: Contest, station: str, draft: Draft | None) -> "Recording":
        entries = [entry for entry in draft.summary.entries if station_of(entry) == station] if draft else []
        return cls(contest, station, [entry.category for entry in entries], entries)

    @classmethod
    def as_sent(cls, contest: Contest, station: str) -> "Recording":
        """For its sender. It owes nothing to the roster or a draft, so it tells nothing of a draw or of places."""
        logs = contest.submissions.filter(call=station, state="current")
        return cls(contest, station, [log.reading.category for log in logs])

    @cached_property
    def files(self) -> list[RecordingFile]:
        """In the order of playing. An on-site station's calls each have a private link, which anybody may have got
        first; so what came by those counts only while nothing is handed in under the station's name."""
        calls = [call for entry in self.entries for call in entry.calls]
        found = list(files_in(self.contest).filter(station__in=[self.station, *calls, *self._mistaken(calls)]))
        own = [file for file in found if file.station == self.station]
        return sorted(own or found, key=lambda file: (name_order(file.name), file.name))

    def _mistaken(self, calls: list[str]) -> set[str]:
        """The calls under which its logs came, if the panel has corrected them and they are no other entrant's."""
        logs = self.contest.submissions.filter(state="current")
        mistaken = logs.filter(judged_as__in=calls).exclude(call__in=logs.filter(judged_as="").values("call"))
        return set(mistaken.values_list("call", flat=True))

    @cached_property
    def parts(self) -> list[Part]:
        return [file.part for file in self.files]

    @property
    def seconds(self) -> float:
        return starts(self.parts)[-1]

    @cached_property
    def alignments(self) -> list[Alignment]:
        return list(Alignment.objects.filter(file__in=self.files).select_related("file"))

    @cached_property
    def timeline(self) -> list[Stretch]:
        anchors = (
            Anchor(self.files.index(one.file), one.second, one.moment.replace(tzinfo=None)) for one in self.alignments
        )
        return stretches(self.parts, anchors)

    @cached_property
    def terms(self) -> Station:
        rules = self.contest.rules
        # A category that names no tours has them all.
        named = [category.tours if category else [] for category in map(rules.category, self.categories)]
        tours = {
            number: Span(tour.start, tour.end + MINUTE)
            for number, tour in enumerate(rules.tours, 1)
            if not named or any(number in numbers or not numbers for numbers in named)
        }
        radios = max(self.files, key=lambda file: file.pk).radios if self.files else None
        return Station(self.station, radios, tours)

    @cached_property
    def faults(self) -> list[Message]:
        deadline = deadline_of(self.contest)
        late = [file for file in self.files if deadline and not is_by(file.stored, deadline)]
        found = faults(self.rules, self.terms, self.parts, self.timeline)
        return [*found, *(message("recordings.came_late", file.name) for file in late)]

    @property
    def version(self) -> str:
        return " ".join(file.key for file in self.files)

    @property
    def aligned_version(self) -> str:
        return sha256(repr((self.version, self.timeline)).encode()).hexdigest()

    @cached_property
    def assessment(self) -> Assessment | None:
        return Assessment.objects.filter(contest=self.contest, station=self.station, files=self.version).last()

    def place_of(self, minute: datetime) -> tuple[str, float]:
        """The digest of the file in which that minute starts, and the second; empty if it is not on the recording."""
        if not (stretch := stretch_with(minute, self.timeline)):
            return "", 0
        position = stretch.position_of(minute)
        begun = [pair for pair in zip(self.files, starts(self.parts), strict=False) if pair[1] <= max(position, 0)]
        file, start = begun[-1]
        return file.digest, position - start


def recordings_in(contest: Contest, draft: Draft | None, owing: Collection[str]) -> list[Recording]:
    """Of each station that has sent one, or has an entry among those `owing`."""
    sent = set(files_in(contest).values_list("station", flat=True))
    entries = draft.summary.entries if draft else []
    wanted = [entry for entry in entries if entry.name in owing or not sent.isdisjoint([entry.name, *entry.calls])]
    stations = {*map(station_of, wanted), *sent.difference(*(entry.calls for entry in wanted))}
    return [Recording.at_desk(contest, station, draft) for station in sorted(stations)]
