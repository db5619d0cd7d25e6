from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from building import CUP, RAEM, RRTC, rules

from radiojudge.audio.checking import MEGABYTE, Station, faults
from radiojudge.audio.parts import Part, Sound, name_order
from radiojudge.audio.timeline import Anchor, Span, stretch_with, stretches
from radiojudge.rules.editions import moved_to
from radiojudge.rules.loading import parse_rules

NIGHT, DAY, HOUR = datetime(2017, 1, 14, 15), datetime(2017, 1, 15, 6), timedelta(hours=1)
TOURS = {1: Span(NIGHT, NIGHT + 4 * HOUR), 2: Span(DAY, DAY + 4 * HOUR)}
BOTH = [Anchor(0, 0, NIGHT), Anchor(1, 0, DAY)]


def part(name, hours=4, megabytes=90, channels=2, container="mp3", damage=()):
    return Part(name, Path(), int(megabytes * MEGABYTE), Sound(container, hours * 3600, channels, 8000, list(damage)))


def found(*parts, anchors=(), contest=None, call="UA4AZZ", radios=2, tours=TOURS):
    recordings = (contest or rules(CUP)).recordings
    return faults(recordings, Station(call, radios, tours), parts, stretches(parts, anchors))


def codes(*parts, **more):
    return [fault.code.removeprefix("audio.") for fault in found(*parts, **more)]


def test_a_recording_as_the_regulation_asks():
    assert codes(part("ua4azz-1.mp3", megabytes=100), part("UA4AZZ-2.MP3", megabytes=100), anchors=BOTH) == []
    assert codes(part("any name.mp3", hours=8)) == []
    assert codes(part("night.mp3"), tours={1: TOURS[1]}) == []


def test_the_formats_come_from_the_rule_file():
    assert codes(part("a.mp3", 8, container="asf"), contest=rules(CUP, '"wma", ', "")) == ["wrong_format"]


def test_mono_is_for_one_radio_where_the_rules_say_so():
    mono = part("a.mp3", 8, channels=1)
    assert [codes(mono, radios=radios) for radios in (1, 2, None)] == [[], *[["mono_with_two_radios"]] * 2]
    assert codes(mono, radios=1, contest=rules(RRTC)) == ["mono"]


def test_names_of_parts():
    (fault,) = found(part("ua4azz-1.mp3"), part("ua4azz-3.mp3"))
    assert (fault.file, fault.values["expected"]) == ("ua4azz-3.mp3", "ua4azz-2.mp3")
    assert codes(part("ua4azz_3-1.mp3"), part("ua4azz-3-02.mp3"), call="UA4AZZ/3") == []
    assert codes(part("a.mp3"), part("b.mp3"), contest=rules(RRTC)) == []
    assert sorted(["a-10.mp3", "A-2.wav", "a-1.mp3"], key=name_order) == ["a-1.mp3", "A-2.wav", "a-10.mp3"]


def test_lengths_of_parts():
    assert codes(part("ua4azz-1.mp3", 7), part("ua4azz-2.mp3", 1)) == []
    assert codes(part("ua4azz-1.mp3", 7.1), part("ua4azz-2.mp3", 0.9)) == ["short_part"]


def test_size_in_all_and_then_by_tour():
    assert codes(part("a.mp3", 8, 200.1)) == ["too_large"]
    uneven = part("ua4azz-1.mp3", megabytes=120), part("ua4azz-2.mp3", megabytes=60)
    assert codes(*uneven) == []
    assert [fault.values for fault in found(*uneven, anchors=BOTH)] == [{"tour": 1, "megabytes": 120, "limit": 100}]


def test_coverage_by_length_and_then_by_the_clock():
    assert codes(part("a.mp3", 7.9)) == ["too_short"]
    late = [Anchor(0, 0, NIGHT + HOUR / 6), Anchor(1, 0, DAY)]
    (fault,) = found(part("ua4azz-1.mp3"), part("ua4azz-2.mp3"), anchors=late)
    assert fault.values == {"tour": 1, "begin": NIGHT, "end": NIGHT + HOUR / 6}


def test_a_break_is_never_guessed():
    (fault,) = found(part("ua4azz-1.mp3"), part("ua4azz-2.mp3"), anchors=BOTH[:1])
    assert fault.values == {"tour": 2, "begin": DAY, "end": DAY + 4 * HOUR}


def test_damage():
    assert found(part("a.mp3", 8, damage=[3723]))[0].values == {"places": ["1:02:03"]}


@pytest.mark.parametrize(
    ("hours", "anchors", "positions"),
    [
        ((4, 4), [Anchor(1, 1800, NIGHT + 4.5 * HOUR)], {NIGHT: 0, NIGHT + 5 * HOUR: 5, DAY: None}),
        ((4, 4), [Anchor(1, 3600, DAY + HOUR), Anchor(0, 7200, NIGHT + 2 * HOUR)], {NIGHT + HOUR: 1, DAY: 4}),
        ((8,), [Anchor(0, 0, NIGHT), Anchor(0, 4 * 3600, DAY)], {DAY + HOUR: 5, NIGHT + 4 * HOUR: None}),
    ],
)
def test_anchors_place_every_minute(hours, anchors, positions):
    timeline = stretches([part("", length) for length in hours], anchors)
    placed = {minute: stretch_with(minute, timeline) for minute in positions}
    assert {minute: stretch and stretch.position_of(minute) / 3600 for minute, stretch in placed.items()} == positions


def test_next_years_rules_move_the_deadline_and_other_contests_ask_for_nothing():
    moved = parse_rules(moved_to(rules(CUP), date(2027, 1, 9), "en"))
    assert moved.recordings.deadline == datetime(2027, 1, 11, 23, 59)
    assert rules(RAEM).recordings is None
