"""What must hold in every contest, tried on simulated ones."""

from functools import cache

import pytest
from building import CUP, RAEM, RRTC, URAL, VHF, Judged, rows_of, rules
from hypothesis import given, settings
from hypothesis import strategies as st

from radiojudge.logs.decoding import as_utf8
from radiojudge.rules.loading import bundled_ids
from radiojudge.simulate.contest import simulate

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1251", "koi8_r", "cp866"]


@pytest.fixture(scope="module")
def invented(tmp_path_factory):
    @cache
    def make(name):
        folder = tmp_path_factory.mktemp(name)
        simulate(rules(name), folder, stations=30, qsos=1200, seed=7)
        files = {path.name: path.read_bytes() for path in sorted((folder / "logs").iterdir())}
        roster = (folder / "roster.csv").read_bytes() if (folder / "roster.csv").exists() else None
        return folder, files, roster, Judged(name, files, roster=roster)

    return make


def outcome(judged):
    lines = judged.judgement.qsos.select("call", "line", "worked", "verdict", "points", "other").rows()
    return lines, [row | {"operators": ""} for row in judged.table("entries")], judged.table("standings")


@pytest.mark.parametrize("name", [RAEM, CUP, URAL, RRTC, VHF])
@settings(max_examples=4)
@given(random=st.randoms(use_true_random=True))
def test_names_order_encodings_and_line_ends_change_nothing(invented, name, random):
    _, files, roster, judged = invented(name)
    resaved = {}
    for number, content in enumerate(random.sample(list(files.values()), len(files))):
        text = as_utf8(content).decode().replace("\r\n", "\n").replace("\n", random.choice(["\n", "\r\n", "\r"]))
        resaved[f"письмо {number}.txt"] = text.encode(random.choice(ENCODINGS), errors="replace")
    assert outcome(Judged(name, resaved, roster=roster)) == outcome(judged)


@pytest.mark.parametrize("name", bundled_ids())
def test_pairing_is_mutual_and_between_entries(invented, name):
    qsos = invented(name)[3].judgement.qsos
    paired = qsos.drop_nulls("other")
    theirs = qsos[paired["other"]]
    assert len(paired) > len(qsos) / 2
    assert theirs["other"].equals(paired["row"])
    assert (theirs["entry"] != paired["entry"]).all()


@pytest.mark.parametrize("name", bundled_ids())
def test_the_engine_finds_what_the_simulator_planted(invented, name, tmp_path):
    folder, _, _, judged = invented(name)
    judged.write(tmp_path)
    for table, keys in (("qsos", ("file", "line")), ("entries", ("entry",)), ("standings", ("table", "name"))):
        given = {tuple(row[key] for key in keys): row for row in rows_of(tmp_path / f"{table}.csv")}
        for row in rows_of(folder / "expected" / f"{table}.csv"):
            wanted = {column: value for column, value in row.items() if value != "*" and column[0] != "#"}
            assert wanted.items() <= given.pop(tuple(row[key] for key in keys)).items()
        assert not given
