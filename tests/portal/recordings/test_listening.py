import re
from datetime import timedelta
from hashlib import sha256

import pytest
from audio.sounds import beeps, read_wav, recording
from portal.factories import judged, member, text_of
from portal.recordings.stations import (
    DAY,
    NIGHT,
    a_championship,
    a_cup,
    align,
    day,
    hand_in,
    night,
    questions,
    send,
    set_table,
)
from portal.test_access import filled, routes

from radiojudge.judging.decisions import Decision
from radiojudge.portal.judging.deciding import decide, undo
from radiojudge.portal.pages import url
from radiojudge.portal.recordings.models import Alignment, RecordingFile

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


class Desk:
    """A judge before UA4AZZ's recording, aligned for the night."""

    def __init__(self, *changes):
        self.contest, self.receipt = a_cup(*changes)
        send(self.receipt, "ua4azz-1.mp3", night())
        send(self.receipt, "ua4azz-2.aac", day())
        self.judge, self.draft = member(self.contest, "judge"), judged(self.contest)
        align(self.judge, self.contest, "ua4azz-1.mp3", NIGHT + timedelta(seconds=70), "0:01:10")

    def get(self, name, **query):
        return self.judge.get(url(f"recordings:{name}", self.contest, station="UA4AZZ", **query))

    def listed(self, **query):
        """The QSOs' lines."""
        return [int(line) for line in re.findall(r'data-qso="\d+-(\d+)"', self.get("listen", **query).text)]

    def mark(self, line, mark, version=None):
        version = version or re.search(r'name="version" value="(\w+)"', self.get("listen").text)[1]
        fields = {"qso": f"{self.draft.summary.files['UA4AZZ.cbr']}-{line}", "mark": mark, "version": version}
        return self.judge.post(url("recordings:mark", self.contest, station="UA4AZZ"), fields).json()

    def heard(self, minute, channel="both"):
        samples, rate = read_wav(
            self.judge.get(f"{self.get('minute', minute=minute).json()['sound']}&channel={channel}").content
        )
        return [[round(second) for second in beeps(one, rate)] for one in samples.T]

    def struck(self):
        lines = judged(self.contest).lines.collect().filter(verdict="struck")
        return lines.select("file", "line").rows()


def test_the_panel_sees_who_owes_a_recording_and_why():
    contest, _ = a_cup(rivals=4)
    chief = member(contest)

    def owing():
        judged(contest)
        return text_of(chief.get(url("recordings:recordings", contest)))

    assert re.findall(r"(\w+) A candidate for a prize place not received", owing()) == ["UA3AAA", "UA3AAB", "UA4AZZ"]
    assert "norms for sport ranks are not loaded" in text_of(chief.get(url("recordings:recordings", contest)))
    set_table(contest, "norms", "rank,place\nМСМК,1\nМС,4\nКМС,9\n")
    assert re.findall(r"(\w+) (?:A candidate for a prize place; )?A candidate for Master", owing()) == [
        "UA3AAA",
        "UA3AAB",
        "UA3AAC",
        "UA4AZZ",
    ]


def test_a_recording_that_is_owed_is_asked_about_only_after_the_deadline():
    contest, receipt = a_cup(rivals=4)
    send(receipt, "a.mp3", recording("cbr.mp3", 240, channels=1))
    assert list(questions(contest)) == [("UA4AZZ", "faults")]
    contest.deadline = contest.created - timedelta(days=1)
    contest.save()
    assert {entry for entry, kind in questions(contest) if kind == "absent"} == {"UA3AAA", "UA3AAB"}


def test_one_alignment_plays_any_minute_in_either_channel_and_a_break_needs_another():
    desk = Desk()
    assert desk.heard("2017-01-14T15:01") == [[40], [70]]
    assert [desk.heard("2017-01-14T15:01", side) for side in ("left", "right")] == [[[40]], [[70]]]
    assert "the recording lacks 2017-01-15 06:00" in desk.get("minute", minute="2017-01-15T06:00").json()["warning"]
    align(desk.judge, desk.contest, "ua4azz-2.aac", DAY)
    assert desk.heard("2017-01-15T06:00")[0] == [50]
    answer = desk.get("minute", minute="2017-01-14T15:01").json()
    assert (answer["clock"], answer["seconds"], answer["wanted"]) == (15 * 3600 + 30, 120, 30)
    assert desk.judge.get(answer["picture"]).content.startswith(b"\x89PNG")


def test_a_browser_may_ask_for_any_range_of_the_sound():
    desk = Desk()
    path = desk.get("minute", minute="2017-01-14T15:01").json()["sound"]
    whole = desk.judge.get(path).content
    for asked, part in {"100-199": whole[100:200], "3000000-": whole[3_000_000:], "-5": whole[-5:]}.items():
        response = desk.judge.get(path, headers={"Range": f"bytes={asked}"})
        assert (response.status_code, response.content == part) == (206, True)
    assert desk.judge.get(path, headers={"Range": f"bytes={len(whole)}-"}).status_code == 416
    for query in ({"position": "nan"}, {"position": 181}, {"parts": 99}, {"parts": "x"}):
        assert desk.get("sound", **{"parts": 1, "position": 0} | query).status_code == 404
    other = a_championship()
    assert member(other).get(url("recordings:sound", other, parts=1, position=0)).status_code == 404


def test_the_player_warns_of_damage_and_of_a_file_that_is_gone():
    desk = Desk()
    hand_in(desk.judge, desk.contest, "UA4AZZ", "ua4azz-1.mp3", night()[:200_000] + bytes(40_000) + night()[240_000:])
    align(desk.judge, desk.contest, "ua4azz-1.mp3", NIGHT)
    assert "10 s of this clip cannot be played" in desk.get("minute", minute="2017-01-14T15:01").json()["warning"]
    assert "Times after that place may be off" in text_of(desk.get("listen"))
    RecordingFile.objects.last().path.unlink()
    assert "from a backup" in desk.get("minute", minute="2017-01-14T15:00").json()["warning"]


def test_a_wrong_alignment_is_refused_and_any_can_be_removed():
    desk = Desk()
    for moment, second, cause in [
        (NIGHT, "0:03:01", "lasts only 0:03:00"),
        (NIGHT.replace(year=2018), "0:00:00", "far from the contest"),
        (NIGHT, "15", "Write it as"),
    ]:
        assert cause in text_of(align(desk.judge, desk.contest, "ua4azz-1.mp3", moment, second))
    desk.judge.post(
        url("recordings:unalign", desk.contest, station="UA4AZZ"), {"alignment": Alignment.objects.get().pk}
    )
    assert "not aligned yet" in text_of(desk.judge.get(desk.get("listen").url))


def test_the_sample_follows_from_its_seed_and_no_decision_changes_it():
    desk = Desk("missing_percent", "sample = 8\nmissing_percent")
    seed = re.search(r"the seed (\w+)", text_of(desk.get("listen")))[1]
    lots = sorted(range(3, 34), key=lambda line: sha256(f"{seed} UA4AZZ.cbr {line}".encode()).digest())
    assert desk.listed() == sorted(lots[:8])
    desk.mark(lots[0], "missing")
    judged(desk.contest)
    assert (desk.listed(), desk.listed(all=1)) == (sorted(lots[:8]), list(range(3, 34)))


@pytest.mark.only_on("sqlite", "postgresql")
def test_a_missing_qso_becomes_a_decision_and_another_mark_takes_it_back():
    desk = Desk()
    assert [desk.mark(3, "missing")["state"], desk.mark(3, "missing")["state"]] == ["missing"] * 2
    decision = desk.contest.decisions.get()
    assert (decision.author, decision.reason) == ("Judge0", "The QSO is not on the recording (clause 7)")
    assert desk.struck() == [("UA4AZZ.cbr", 3)]
    assert desk.mark(3, "heard")["state"] == "heard"
    assert desk.struck() == []
    desk.mark(4, "missing")
    undo(desk.contest.decisions.last())
    assert "missing, but not struck" in text_of(desk.get("listen"))
    assert "Checked: 1 of 31" in desk.mark(4, "unheard")["tally"]


def test_over_five_percent_missing_raises_a_question():
    desk = Desk("missing_percent", "sample = 20\nmissing_percent")
    exactly_five = desk.mark(3, "missing")
    assert ("(5%)" in exactly_five["tally"], exactly_five["isOver"]) == (True, False)
    assert ("UA4AZZ", "missing") not in questions(desk.contest, desk.draft)
    assert desk.mark(4, "missing")["isOver"]
    matter = questions(desk.contest, desk.draft)["UA4AZZ", "missing"]
    assert "Missing: 2 (10%)" in text_of(desk.judge.get(url("question", desk.contest, matter.key)))
    desk.judge.post(url("answer_question", desk.contest, matter.key), {"choice": "dismiss", "reason": "Noise"})
    assert ("UA4AZZ", "missing") not in questions(desk.contest, desk.draft)
    desk.mark(5, "missing")
    assert ("UA4AZZ", "missing") in questions(desk.contest, desk.draft)


def test_a_strike_is_put_in_doubt_when_the_alignment_changes_under_it():
    desk = Desk()
    old_page = re.search(r'name="version" value="(\w+)"', desk.get("listen").text)[1]
    desk.mark(3, "missing")
    desk.mark(33, "missing")
    align(desk.judge, desk.contest, "ua4azz-2.aac", DAY)
    assert "line 33" in questions(desk.contest, desk.draft)["UA4AZZ", "in_doubt"].question.evidence.text("en")
    assert text_of(desk.get("listen")).count("listen again") == 1
    assert "Reload the page" in desk.mark(4, "missing", old_page)["error"]
    desk.mark(33, "missing")
    assert ("UA4AZZ", "in_doubt") not in questions(desk.contest, desk.draft)


def test_the_championships_penalties_are_proposed_and_only_a_decision_imposes_them():
    contest = a_championship()
    chief, draft = member(contest), judged(contest)

    def proposed():
        return {entry: one.question.proposal.value for (entry, _), one in questions(contest, draft).items()}

    def assess(quality):
        chief.post(url("recordings:assess", contest, station="Moscow"), {"quality": quality})
        return proposed().get("Moscow")

    assert proposed() == {"Moscow": "20", "Tver": "20"}
    hand_in(chief, contest, "Moscow", "2.aac", day())
    assert proposed() == {"Moscow": "10", "Tver": "20"}
    hand_in(chief, contest, "Moscow", "1.mp3", night())
    assert [assess(quality) for quality in ("poor", "good", "unplayable")] == ["10", None, "20"]
    hand_in(chief, contest, "Moscow", "1.mp3", night("asf.wma"))
    assert proposed() == {"Tver": "20"}
    before, matter = draft.entry("Tver").score, questions(contest, draft)["Tver", "absent"]
    chief.post(url("answer_question", contest, matter.key), {"choice": "accept", "value": "20", "reason": "None"})
    assert before > 0 and judged(contest).entry("Tver").score * 10 == before * 8
    assert questions(contest, draft) == {}
    hand_in(chief, contest, "Tver", "late.mp3", night())
    assert list(questions(contest, draft)) == [("Tver", "outdated")]


def test_a_strike_that_has_lapsed_is_not_shown_as_standing_and_can_be_made_again():
    desk = Desk()
    desk.mark(3, "missing")
    desk.contest.decisions.update(entry="UA4AZZ SOLB")
    assert desk.struck() == []
    assert "missing, but not struck" in text_of(desk.get("listen"))
    assert desk.mark(3, "missing")["state"] == "missing"
    assert (desk.struck(), desk.contest.decisions.filter(undone=None).count()) == ([("UA4AZZ.cbr", 3)], 1)


@pytest.mark.only_on("postgresql")
def test_each_role_may_do_only_its_own_and_odd_names_open_nothing():
    desk, order = Desk(), ["referee", "secretary", "judge"]
    clients = [member(desk.contest, role) for role in order]
    least = dict.fromkeys(["hand_in", "put_aside"], 0) | dict.fromkeys(["align", "unalign", "assess", "mark"], 2)
    for name, pattern, route in routes():
        if name.startswith("recordings:") and pattern.startswith("/desk/"):
            path = filled(pattern, contest=desk.contest.slug, number=10**30) + "?station=%01&file=%01&minute=%01"
            for method in {"GET", "POST"}.intersection(route.methods):
                statuses = [client.generic(method, path).status_code for client in clients]
                first = least.get(name.partition(":")[2], 1)
                assert statuses == [403] * first + [200 if name == "recordings:recordings" else 404] * (3 - first), name


def test_a_recording_follows_a_log_whose_call_the_panel_corrects():
    contest, receipt = a_cup()
    send(receipt, "a.mp3", night())
    judge = member(contest, "judge")
    with contest.locked():
        decide(contest, Decision("header", file="UA4AZZ.cbr", value="CALLSIGN: UA4AZY", author="Orlov", reason="Slip"))
    assert judged(contest).entry("UA4AZY")
    assert "a.mp3" in text_of(judge.get(url("recordings:station", contest, station="UA4AZY")))
    assert hand_in(judge, contest, "UA4AZY", "b.aac", day()).status_code == 302
