import shutil

import pytest

from radiojudge.api import Inputs
from radiojudge.publish.fingerprint import fingerprint

ROSTER = "entry,category,tour,call\nField,SO,1,UA4EEE\n"


def taken(folder, logs="logs", version="1.0"):
    if not (folder / "roster.csv").exists():
        (folder / "roster.csv").write_text(ROSTER, encoding="utf-8")
    found = Inputs.find(*(folder / name for name in ("rules.toml", logs, "roster.csv", "decisions.csv", "norms.csv")))
    return fingerprint(found.contest, found.sources, found.roster, found.decisions, found.norms, version)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("logs/UA3AAA.log", "074", "004"),
        ("rules.toml", "minutes = 2", "minutes = 3"),
        ("roster.csv", "SO", "MO"),
        ("decisions.csv", "UA3AAA,10", "UA3AAA,20"),
        ("norms.csv", "1", "2"),
    ],
)
def test_each_input_counts(sample, file, old, new):
    before = taken(sample)
    (sample / file).write_bytes((sample / file).read_bytes().replace(old.encode(), new.encode()))
    assert taken(sample) != before


def test_version_counts(sample):
    assert taken(sample, version="1.1") != taken(sample)


def test_names_packing_and_the_form_of_tables_do_not_count(sample):
    before = taken(sample)
    (sample / "logs/UA3AAA.log").rename(sample / "logs/0.cbr")
    shutil.make_archive(str(sample / "all"), "zip", sample / "logs")
    (sample / "norms.csv").write_text("разряд;место\r\n\r\nМС;1\r\n", encoding="cp1251")
    assert taken(sample, "all.zip") == before


def test_a_decision_on_a_file_follows_its_contents(sample):
    (sample / "decisions.csv").write_text("action,file,line,author,reason\nstrike,UA3AAA.log,9,A,B\n", encoding="utf-8")
    before, logs = taken(sample), sample / "logs"
    for old, new in (("UA3AAA.log", "spare"), ("UA1BBB.log", "UA3AAA.log"), ("spare", "UA1BBB.log")):
        (logs / old).rename(logs / new)
    assert taken(sample) != before
