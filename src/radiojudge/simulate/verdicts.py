"""One entry's verdicts, in the regulation's order."""

from collections import Counter

from radiojudge.simulate.model import Line, State, Station
from radiojudge.simulate.setting import Setting

BEFORE_DUPE = {"unreadable", "excluded", "out_of_period", "out_of_band", "wrong_mode", "out_of_category", "band_change"}


def transmitter(setting: Setting, line: Line) -> int | None:
    """Logged only where band changes are counted for each transmitter; they share the bands between them."""
    limit = line.station.band_limit
    if limit is None or not limit.per_transmitter or setting.edi:
        return None
    return setting.bands.index(line.band) % 2 if line.band in setting.bands else 0


def verdicts_before_dupes(setting: Setting, station: Station, lines: list[Line]) -> list[str]:
    over_limit = _over_band_limit(setting, station, lines)
    return [
        _barred(setting, line) or ("band_change" if line in over_limit else line.findings[0] if line.findings else "ok")
        for line in lines
    ]


def mark_dupes(setting: Setting, lines: list[Line], verdicts: list[str], would_count: list[bool]) -> list[str]:
    """`lines` are those of whole entries, each in true order."""
    repeats = setting.contest.repeats
    per_band, per_mode, per_tour = (part in repeats.per for part in ("band", "mode", "tour"))
    last_counted: dict[tuple[object, ...], int] = {}
    final = list(verdicts)
    for index, line in enumerate(lines):
        if verdicts[index] in BEFORE_DUPE:
            continue
        minute = setting.judged_minute(line)
        key = (
            line.station,
            line.call,
            per_band and setting.judged_band(line),
            per_mode and line.mode,
            (per_tour or line.station.repeats_per_tour) and setting.tour_at(minute),
        )
        last = last_counted.get(key)
        if last is not None and (repeats.after_minutes is None or minute - last < repeats.after_minutes):
            final[index] = "dupe"
        elif would_count[index]:
            last_counted[key] = minute
    return final


def _barred(setting: Setting, line: Line) -> str:
    if line.state is not State.LOGGED:
        return "unreadable" if line.state is State.TORN else "excluded"
    tour, band = setting.tour_at(setting.judged_minute(line)), setting.judged_band(line)
    if not tour:
        return "out_of_period"
    if band not in setting.bands:
        return "out_of_band"
    if setting.contest.segments and not setting.is_in_segment(line.band, line.mode, setting.logged_khz(line)):
        return "out_of_band"
    if line.mode not in setting.modes:
        return "wrong_mode"
    category = line.station.category
    if category and (
        (category.bands and band not in category.bands)
        or (category.modes and line.mode not in category.modes)
        or (category.tours and tour not in category.tours)
    ):
        return "out_of_category"
    return ""


def _over_band_limit(setting: Setting, station: Station, lines: list[Line]) -> set[Line]:
    """A change belongs to the hour of the first QSO on the new band; the rest of that hour may be lost."""
    if (limit := station.band_limit) is None:
        return set()
    over = set()
    last_bands: dict[int | None, str] = {}
    changes: Counter[tuple[int | None, int]] = Counter()
    for line in lines:
        if line.state is State.LOGGED or limit.withdrawn_lines:
            radio, hour = transmitter(setting, line), line.minute // 60
            changes[radio, hour] += last_bands.get(radio, line.band) != line.band
            last_bands[radio] = line.band
            if changes[radio, hour] > limit.per_hour:
                over.add(line)
    return over
