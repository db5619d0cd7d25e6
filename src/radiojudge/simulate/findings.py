"""What the cross-check must find in each line, given what was done to its QSO."""

from collections import Counter, defaultdict

from radiojudge.simulate.model import LEGIBLE, Line, Station
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.vote import hold_vote


class Mentions:
    """Who has each call in a log."""

    def __init__(self, entrants: list[Station]) -> None:
        self.lines: Counter[str] = Counter()
        # Without the lines that pairing proves to be miscopies of another call.
        self.entries: defaultdict[str, set[Station]] = defaultdict(set)
        for station in entrants:
            legible = [line for line in station.lines if line.state in LEGIBLE]
            self.lines.update(line.call for line in legible)
            for call in {line.call for line in legible if "busted_call" not in line.findings}:
                self.entries[call].add(station)
        self._subjects: dict[str, Counter[str]] = {}

    def other_entries(self, line: Line) -> int:
        entries = self.entries[line.call]
        return len(entries) - (line.station in entries)

    def other_subjects(self, line: Line) -> int:
        entries, own = self.entries[line.call], line.station.place.subject
        if line.call not in self._subjects:
            self._subjects[line.call] = Counter(entry.place.subject for entry in entries if entry.place.subject)
        subjects = self._subjects[line.call]
        return len(subjects) - (subjects[own] == 1 and line.station in entries)


def find_faults(setting: Setting, entrants: list[Station]) -> Mentions:
    """Sets `findings` and `miscopied` of every legible line."""
    unpaired: list[Line] = []
    for station in entrants:
        for line in station.lines:
            if line.paired:
                _compare(setting, line)
            elif line.state in LEGIBLE:
                unpaired.append(line)
    mentions = Mentions(entrants)
    # By call; None where one log is for all bands.
    bands_sent: dict[str, set[str] | None] = {}
    for station in entrants:
        bands = {line.band for line in station.written()} if setting.edi else None
        bands_sent |= dict.fromkeys(station.calls, bands)
    for line in unpaired:
        if line.call in bands_sent and line.band in (bands_sent[line.call] or [line.band]):
            line.findings = ("not_in_log",)
        else:
            line.findings = ("no_log",) if mentions.other_entries(line) else ("unique",)
    if setting.contest.vote.enabled:
        hold_vote(setting.contest.vote, [line for line in unpaired if line.findings != ("not_in_log",)])
    return mentions


def _compare(setting: Setting, line: Line) -> None:
    other, contest = line.other, setting.contest
    if not line.fault and not other.fault:
        return
    blamed = contest.systematic_errors.forgiven == "other"
    gap = abs(setting.judged_minute(line) - setting.judged_minute(other))
    found = {
        "busted_call": line.call != other.station.call_in(line.tour),
        "busted_exchange": line.received != other.sent,
        "band_mismatch": setting.judged_band(line) != setting.judged_band(other) or (blamed and line.real_band),
        "mode_mismatch": contest.modes.compared and line.mode != other.mode,
        "time_mismatch": gap > setting.tolerance or (blamed and line.clock_error),
        "other_busted_call": other.call != line.station.call_in(line.tour),
        "other_busted_exchange": other.received != line.sent,
    }
    line.findings = tuple(name for name, applies in found.items() if applies)
    copies = zip(other.station.fields, line.received, other.sent, strict=True)
    line.miscopied = tuple(field.name for field, received, sent in copies if received != sent)
