"""The truth is checked against the text of the logs, without the judging engine."""

import csv
from collections import Counter, defaultdict
from datetime import datetime
from decimal import Decimal
from itertools import groupby

import pytest

from radiojudge.rules.loading import bundled_ids, load_rules, parse_rules
from radiojudge.simulate.contest import simulate
from radiojudge.texts import InputError

PLAIN = """
format = 1
id = "plain"
title = "Plain"
tours = [{ start = 2020-02-29T10:00:00, end = 2020-02-29T15:59:00 }]
bands.names = ["80m", "40m", "20m"]
modes.names = ["CW"]
segments = [{ khz = [[3510, 3560]] }]
exchange.fields = [{ name = "serial", type = "serial" }, { name = "name", type = "word" }]
repeats.per = ["band"]
categories = [{ code = "ALL" }]
tolerance.minutes = 2
systematic_errors = { run = 3, forgiven = "both" }
points = [{ title = "QSO", value = 2 }]
multipliers = [{ title = "Calls", value = "worked" }]
"""


def table(out, name):
    with (out / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def text_rows(path):
    data = path.read_bytes()
    if data.startswith(b"\xff\xfe"):
        return data.decode("utf-16").upper().splitlines()
    return [row.decode("utf-8", "replace").upper() for row in data.splitlines()]


def plain_lines(out):
    """The expected rows of a PLAIN contest, with what their lines say."""
    texts = {path.name: text_rows(path) for path in (out / "logs").iterdir()}
    rows = table(out, "expected/qsos.csv")
    for row in rows:
        words = texts[row["file"]][int(row["line"]) - 1].split()
        words = [word for word in words if word != "599" or len(words) < 12]
        if len(words) == 11 and words[8].isascii():
            time = datetime.fromisoformat(f"{words[3]}T{words[4]}")
            khz = float(words[1]) * (1000 if "." in words[1] else 1)
            sent, received = ((int(words[at]), words[at + 1]) for at in (6, 9))
            row.update(band=khz // 1000, time=time, own=words[5], call=words[8], sent=sent, received=received)
    return rows


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    out = tmp_path_factory.mktemp("plain")
    simulate(parse_rules(PLAIN), out, 200, 20_000, seed=1)
    return out, plain_lines(out)


@pytest.mark.parametrize("name", bundled_ids())
def test_every_bundled_contest_gives_logs_that_match_its_tables(name, tmp_path):
    made = simulate(load_rules(name), tmp_path, 70, 2000, seed=3)
    qsos, entries = table(tmp_path, "expected/qsos.csv"), table(tmp_path, "expected/entries.csv")
    in_files = {
        (path.name, str(number))
        for path in (tmp_path / "logs").iterdir()
        for number, row in enumerate(text_rows(path), 1)
        if row.startswith(("QSO:", "X-QSO:")) or row[:6].isdigit()
    }
    assert in_files == {(row["file"], row["line"]) for row in qsos}
    assert made == (len({file for file, _ in in_files}), len(qsos))
    assert 1900 <= made.lines <= 2100
    assert len({entry["entry"] for entry in entries}) == 70
    verdicts = Counter(row["verdict"] for row in qsos)
    assert sum(int(entry["claimed_qsos"]) for entry in entries) == len(qsos) - verdicts["excluded"]
    ranked = {entry["entry"]: entry for entry in entries if entry["status"] == "ranked"}
    assert sum(int(entry["counted_qsos"]) for entry in ranked.values()) == sum(row["counted"] == "1" for row in qsos)
    assert len(ranked) > 50
    assert verdicts["ok"] > 1300
    assert {"busted_call", "busted_exchange", "dupe", "no_log", "unique"} <= set(verdicts)
    assert {row["name"] for row in table(tmp_path, "expected/standings.csv")} & set(ranked)


def test_the_same_seed_gives_the_same_bytes(tmp_path):
    def files(folder, seed):
        simulate(load_rules("rrtc-2019"), tmp_path / folder, 30, 900, seed)
        return {path.name: path.read_bytes() for path in (tmp_path / folder).rglob("*.*")}

    assert files("one", 5) == files("two", 5) != files("three", -5)


def test_an_ok_line_has_its_mirror_in_the_other_log(plain):
    lines = [row for row in plain[1] if "call" in row]
    by_words = {(row["own"], row["call"], row["sent"], row["received"]): row for row in lines}
    unread = {row["file"].split(".")[0] for row in plain[1] if "call" not in row}
    checked = 0
    for row in lines:
        if row["verdict"] == "ok" and not row["#fault"] and row["call"].replace("/", "_") not in unread:
            other = by_words[row["call"], row["own"], row["received"], row["sent"]]
            assert other["band"] == row["band"]
            assert abs(other["time"] - row["time"]).total_seconds() <= 120
            checked += 1
    assert checked > 8000


def test_faulty_lines_show_their_fault_in_the_text(plain):
    out, rows = plain
    entrants = {entry["entry"] for entry in table(out, "expected/entries.csv")}
    lines = [row for row in rows if "call" in row]
    between = defaultdict(list)
    for row in lines:
        between[row["own"], row["call"]].append(row)
    for row in lines:
        theirs = between[row["call"], row["own"]]
        mirrors = [other for other in theirs if (other["sent"], other["received"]) == (row["received"], row["sent"])]
        match row["verdict"]:
            case "not_in_log":
                assert row["call"] in entrants
                assert not any(other["band"] == row["band"] for other in mirrors)
            case "no_log" | "unique":
                assert row["call"] not in entrants
            case "time_mismatch":
                assert all(abs(other["time"] - row["time"]).total_seconds() > 120 for other in mirrors)
            case "band_mismatch":
                assert all(other["band"] != row["band"] for other in mirrors)
            case "busted_exchange" | "other_busted_exchange" | "busted_call":
                assert not mirrors
            case "dupe":
                assert len(between[row["own"], row["call"]]) > 1


def test_shares_are_like_a_real_contests(plain):
    verdicts = Counter(row["verdict"] for row in plain[1])
    without_log = verdicts["no_log"] + verdicts["unique"]
    assert 0.10 < without_log / 20_000 < 0.15
    assert 0.04 < (verdicts.total() - verdicts["ok"] - without_log) / 20_000 < 0.08
    sizes = sorted(Counter(row["file"] for row in plain[1]).values())
    assert sizes[-1] > 3 * sizes[len(sizes) // 2]


def test_scores_and_places_follow_from_the_lines(plain):
    out, rows = plain
    logs = {file.split(".")[0]: list(lines) for file, lines in groupby(rows, lambda row: row["file"])}
    standings = table(out, "expected/standings.csv")
    for standing in standings:
        counted = [row for row in logs[standing["name"].replace("/", "_")] if row["counted"] == "1"]
        if all("call" in row for row in counted):
            assert Decimal(standing["score"]) == 2 * len(counted) * len({row["call"] for row in counted})
    scores = [Decimal(standing["score"]) for standing in standings]
    assert scores == sorted(scores, reverse=True)
    assert standings[0]["place"] == "1"


@pytest.mark.parametrize(
    ("forgiven", "at_fault", "other_side"),
    [("both", "ok", "ok"), ("other", "{}_mismatch", "ok"), ("none", "{}_mismatch", "{}_mismatch")],
)
def test_systematic_errors_cost_what_the_rules_say(forgiven, at_fault, other_side, tmp_path):
    simulate(parse_rules(PLAIN.replace('"both"', f'"{forgiven}"')), tmp_path, 300, 15_000, seed=2)
    rows = [row for row in table(tmp_path, "expected/qsos.csv") if row["verdict"] not in ("no_log", "out_of_period")]
    for fault, kind in (("clock", "time"), ("band run", "band")):
        for start, verdict in ((fault, at_fault), (f"other side: {fault}", other_side)):
            found = Counter(row["verdict"] for row in rows if row["#fault"].startswith(start))
            assert found.most_common(1)[0][0] == verdict.format(kind)


def test_only_the_vote_finds_miscopies_of_stations_without_a_log(plain, tmp_path):
    simulate(parse_rules(PLAIN + "vote.enabled = false"), tmp_path, 200, 20_000, seed=1)
    rows = zip(plain[1], table(tmp_path, "expected/qsos.csv"), strict=True)
    changes = {(voted["verdict"], row["verdict"]) for voted, row in rows if voted["verdict"] != row["verdict"]}
    assert changes == {("busted_call", "unique"), ("busted_exchange", "no_log")}


def test_a_roster_station_has_a_call_and_a_log_for_each_tour(tmp_path):
    simulate(load_rules("rrtc-2019"), tmp_path, 40, 2000, seed=1)
    roster = table(tmp_path, "roster.csv")
    assert len({row["call"] for row in roster}) == len(roster) == 4 * len({row["entry"] for row in roster}) == 24
    for row in roster:
        (path,) = (tmp_path / "logs").glob(f"{row['call']}.*")
        assert all(row["code"] in text for text in text_rows(path) if text.startswith("QSO") and row["call"] in text)


@pytest.mark.parametrize(
    ("stations", "qsos", "code"),
    [
        (1, 100, "stations_out_of_range"),
        (10**9, 10**10, "stations_out_of_range"),
        (100, 100, "qsos_out_of_range"),
        (10, 10**9, "qsos_out_of_range"),
        (5, 2000, "too_crowded"),
    ],
)
def test_impossible_sizes_are_refused_before_anything_is_written(stations, qsos, code, tmp_path):
    with pytest.raises(InputError) as refusal:
        simulate(parse_rules(PLAIN), tmp_path, stations, qsos, seed=1)
    (said,) = refusal.value.messages
    assert said.code == f"simulate.{code}"
    assert str(stations) in said.text("en")
    assert str(stations) in said.text("ru")
    assert not any(tmp_path.iterdir())


def test_logs_are_never_overwritten(tmp_path):
    shares = []
    simulate(parse_rules(PLAIN), tmp_path, 10, 60, seed=1, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    with pytest.raises(InputError, match="folder_in_use"):
        simulate(parse_rules(PLAIN), tmp_path, 10, 60, seed=1)
    with pytest.raises(InputError, match="cannot_write"):
        simulate(parse_rules(PLAIN), tmp_path / "expected" / "qsos.csv", 10, 60, seed=1)
