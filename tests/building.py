"""Small contests, written in the test that uses them."""

import csv
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from radiojudge.api import Inputs, Results
from radiojudge.judging.decisions import Decisions, read_decisions
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.roster import read_roster
from radiojudge.logs.reading import read_logs
from radiojudge.logs.sources import Source
from radiojudge.rules.loading import load_rules, parse_rules
from radiojudge.standings.ranks import read_norms

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
RAEM, CUP, URAL, RRTC, VHF = "raem-2013", "russian-cup-cw-2017", "ural-cup-2022", "rrtc-2019", "russian-vhf-2017"
SINGLE = "CATEGORY: SINGLE-OP ALL LOW"
MULTI = "CATEGORY: MULTI-ONE"
DECISIONS = "action,entry,file,line,value,tour,author,reason\n"


@cache
def rules(name, *changes):
    """A bundled contest, with each text of `changes` replaced by the next."""
    text = load_rules(name).origin.text
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return parse_rules(text)


def contest_of(given):
    return rules(given) if isinstance(given, str) else given


def cabrillo(call, qsos, header=SINGLE):
    """The QSOs start on line 3, so that a header of any length does not move them."""
    lines = [qso if qso.startswith("X-QSO") else f"QSO: {qso}" for qso in qsos]
    return "\n".join(["START-OF-LOG: 3.0", f"CALLSIGN: {call}", *lines, header, "END-OF-LOG:", ""])


def edi(call, locator, band, records, more="PSect=SO"):
    head = f"[REG1TEST;1]\nPCall={call}\nPWWLo={locator}\nPBand={band}\n{more}\n[QSORecords;{len(records)}]"
    return "\n".join([head, *records, ""])


def source(name, content):
    return Source.of(name, content.encode() if isinstance(content, str) else content)


def read(contest, content, name="log.cbr"):
    return read_logs([source(name, content)], contest_of(contest))


def codes(logs):
    return [
        item.code.removeprefix("logs.") for item in (*logs.refusals, *(m for log in logs.logs for m in log.messages))
    ]


def inputs(contest, files, decisions=None, roster=None, norms=None):
    contest = contest_of(contest)
    return Inputs(
        contest,
        [source(name, content) for name, content in files.items()],
        read_roster(source("roster.csv", roster), contest) if roster else {},
        read_decisions(source("decisions.csv", DECISIONS + decisions), contest) if decisions else Decisions(),
        read_norms(source("norms.csv", norms), contest) if norms else [],
    )


class Judged(Results):
    def __init__(self, contest, files, **panel):
        self.standings = inputs(contest, files, **panel).judge()
        super().__init__(self.standings)
        self.judgement = self.standings.judgement

    def column(self, file, name):
        number = [log.file for log in used_logs(self.judgement.entries)].index(file)
        return self.judgement.qsos.filter(log=number)[name].to_list()

    def verdicts(self, file):
        return self.column(file, "verdict")

    def entry(self, name):
        return next(row for row in self.table("entries") if row["entry"] == name)

    def places(self, table):
        return [(row["place"], row["name"]) for row in self.table("standings") if row["table"] == table]

    def questions(self, kind):
        return [row for row in self.table("questions") if row["kind"] == kind]


class Air:
    """Writes both sides of each QSO, with serials that count up."""

    def __init__(self, day, form, places, mode="CW"):
        self.day, self.form, self.places, self.mode = day, form, places, mode
        self.lines = {call: [] for call in places}

    def work(self, one, other, time, khz=7012, day=None, mode=None):
        sent = {
            call: self.form.format(serial=len(self.lines[call]) + 1, place=self.places[call]) for call in (one, other)
        }
        for own, worked in ((one, other), (other, one)):
            head = f"{khz} {mode or self.mode} {day or self.day} {time}"
            self.lines[own].append(f"{head} {own} {sent[own]} {worked} {sent[worked]}")
        return self

    def spoil(self, call, position, old, new):
        assert old in self.lines[call][position]
        self.lines[call][position] = self.lines[call][position].replace(old, new, 1)
        return self

    def files(self, absent=(), **headers):
        """Named by their calls."""
        return {
            call: cabrillo(call, lines, headers.get(call, SINGLE))
            for call, lines in self.lines.items()
            if lines and call not in absent
        }


def raem_air(*calls, **places):
    return Air(
        "2013-12-29", "{serial:03} {place}", {call: f"{50 + n % 15}N{30 + n}O" for n, call in enumerate(calls)} | places
    )


def run(*arguments, cwd=None, **environment):
    """The real command, in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "radiojudge", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | {"RADIOJUDGE_LANG": "en", "PYTHONIOENCODING": "utf-8"} | environment,
    )


def write_files(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def give_up(cause):
    """Skips a test that needs what this machine lacks. Under CI nothing may skip."""
    (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(cause)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
