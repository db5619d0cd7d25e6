"""The draw, the referee's work, and the papers."""

import html
import io
import re
from datetime import UTC, datetime
from hashlib import sha256

import pytest
from building import RAEM, ROOT, source
from django.test import Client
from django.utils import timezone
from portal.factories import a_user, judged, sent, text_of, upload
from portal.onsite.event import CALLS, CODES, Event, application, asked, logs_of
from pypdf import PdfReader

from radiojudge.portal import contests
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.pages import url

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


@pytest.mark.only_on("sqlite", "postgresql")
def test_anyone_can_repeat_the_draw_by_the_manuals_recipe(tmp_path, monkeypatch, capsys):
    event, public = Event().select("А", "Б", "В").admit("В", "А"), Client()
    event.do("commit", calls=" ".join(CALLS))
    commitment = re.search("[0-9a-f]{64}", text_of(public.get(event.path("public_draw"))))[0]
    event.do("draw_lots", word="берёза 73")
    event.admit("Б").do("draw_lots", word="another word")
    assert [event[name].turn for name in "ВАБ"] == [1, 2, 3]
    assert "Logs are not in from: В, А, Б" in text_of(event.post("reveal"))
    event.do("reveal", early="The logs are lost")

    sealed = public.get(event.path("sealed_file")).content
    assert sha256(sealed).hexdigest() == commitment
    (tmp_path / "draw.txt").write_bytes(sealed)
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python\n(.*?)```", (ROOT / "docs" / "on-site.md").read_text(encoding="utf-8"), re.DOTALL)[1], {})
    printed, shown = capsys.readouterr().out.splitlines(), text_of(public.get(event.path("public_draw")))
    assert printed[0] == commitment
    for name, line in zip("ВАБ", printed[1:], strict=False):
        turn, lot = line.split(" ", 1)
        assert f"{turn} {name} {lot}" in shown
    seats = {(seat.entry, seat.tour, call, seat.code) for call, seat in roster_of(event.contest).items()}
    assert seats == {(name, *seat) for name in "АБВ" for seat in event[name].seats}
    assert len(seats) == 12


def test_pools_are_checked_and_cannot_change_after_the_first_lot():
    event = Event().select("А", "Б").admit("А")
    assert "Calls: at least 8 are needed" in text_of(event.post("commit", calls=" ".join(CALLS[:7])))
    assert "will not do: Q1" in text_of(event.post("commit", calls=" ".join(CALLS), codes=" ".join([*CODES, "Q1"])))
    event.do("commit", calls=" ".join(CALLS))
    event.do("commit", calls=" ".join(CALLS[:8]))
    assert len(re.findall("[0-9a-f]{64}", text_of(Client().get(event.path("public_draw"))))) == 2
    event.do("draw_lots", word="a")
    assert "drawn already" in text_of(event.post("commit", calls=" ".join(CALLS)))
    assert event.post("undo_admission", "А").status_code == 409
    event.select("В").admit("Б", "В")
    assert "nothing left for В" in text_of(event.post("draw_lots"))
    assert event["Б"].turn is None


def test_the_roster_follows_a_correction_and_the_panel_hears_of_another():
    event = Event().draw("Тверь")
    event.do("amend", "Тверь", **application("Тверь", subject="TV"))
    assert {seat.subject for seat in roster_of(event.contest).values()} == {"TV"}
    assert "keeps its name" in text_of(event.post("amend", "Тверь", **application("Тверь") | {"name": "Калинин"}))
    assert asked(event) == []
    contests.set_table(event.contest, "roster", source("r.csv", "entry,category,tour,call\nX,YOUTH,1,R31WQ"))
    assert [kind for kind, *_ in asked(event)] == ["roster"]
    event.do("restore_roster")
    assert asked(event) == []


def test_an_event_needs_only_its_crews_and_asks_for_nothing_else():
    crews = '[[on_site.crews]]\ncategory = "MULTI-ONE"\noperators = 2\n\n[[examples]]'
    event = Event("[[examples]]", crews, based_on=RAEM).select("А", category="MULTI-ONE").admit("А")
    event.do("commit", calls="R31WQ")
    event.do("draw_lots", word="a")
    assert [seat[:6] for seat in roster_of(event.contest).values()] == [("А", "MULTI-ONE", "MA", 1, "R31WQ", "")]
    assert "May start" in text_of(event.referee("А").get(event.path("referee_page", "А")))
    event.do("take_protest", "А", matter="No deposit is asked")
    for view, *station in (["event_page"], ["board"], ["applications"], ["station_page", "А"], ["referee_page", "А"]):
        assert not re.search(
            "Money|deposit:|Technical inspection|Upload the recording",
            text_of(event.chief.get(event.path(view, *station))),
        )


def test_a_referee_is_qualified_and_has_one_station():
    event = Event().draw("А", "Б")
    user = a_user(event.contest, "referee")
    assert event.post("assign_referee", "А", referee=user.pk).status_code == 400
    event.do("assign_referee", "А", referee=user.pk, qualified="on")
    assert "is assigned to А" in text_of(event.post("assign_referee", "Б", referee=user.pk, qualified="on"))


def note(event, referee, kind, time, **more):
    event.do("note_breach", "А", kind=kind, at=f"2019-07-20T{time}", by=referee, **more)
    return text_of(referee.get(event.path("referee_page", "А")))


def test_a_repeated_breach_stops_the_station_and_each_reaches_the_panel():
    event = Event().draw("А")
    referee = event.clear("А", referee_present="no")
    assert "does not count towards a stop" in note(event, referee, "seals", "06:00")
    assert "stop the station" not in note(event, referee, "self_identification", "06:50")
    assert "stop the station" not in note(event, referee, "self_identification", "06:50")
    assert "give its clause" in text_of(event.post("note_breach", "А", at="2019-07-20T09:00", by=referee))
    shown = note(event, referee, "", "09:00", clause="A4.3.2", details="A guest in the tent")
    assert "stop the station for 20 minutes, until 2019-07-20 09:20" in shown
    assert asked(event) == [
        ("breach", "status", "А", "", None, "disqualified"),
        ("breach", "penalty", "А", "", None, "10"),
        ("breach", "dismiss", "А", "", None, ""),
        ("referee_absent", "penalty", "А", "", None, "10"),
    ]
    event.do("strike_breach", "А", event["А"].breaches.get(kind="self_identification").pk, by=referee)
    assert "stop the station" not in text_of(referee.get(event.path("referee_page", "А")))
    assert len(asked(event)) == 3


def test_during_the_contest_a_stop_leads_the_page_and_local_time_is_refused(monkeypatch):
    event = Event().draw("А")
    referee = event.referee("А")
    monkeypatch.setattr(timezone, "now", lambda: datetime(2019, 7, 20, 8, 1, tzinfo=UTC))
    ahead = event.post("note_breach", "А", kind="over_power", at="2019-07-20T11:00", by=referee)
    assert "Is it your local time?" in text_of(ahead)
    note(event, referee, "over_power", "07:30")
    shown = note(event, referee, "over_power", "08:00")
    assert shown.index("stop the station") < shown.index("Note a breach")


def test_the_rule_file_may_count_only_the_same_breach_as_a_repeat():
    event = Event('repeat = "any"', 'repeat = "same"').draw("А")
    referee = event.referee("А")
    note(event, referee, "over_power", "08:00")
    assert "stop the station" not in note(event, referee, "two_signals", "08:10")
    assert "until 2019-07-20 08:40" in note(event, referee, "over_power", "08:20")


def test_the_panel_is_asked_about_qsos_in_a_stop_and_about_a_start_without_clearance():
    event = Event().draw("А")
    referee, files = event.referee("А"), logs_of(event["А"])
    # A log with a miswritten call goes through the panel, and is the station's once it is judged.
    last = event["А"].calls[3]
    sent(
        event.contest, files.pop(f"{last}.cbr").replace(f"CALLSIGN: {last}", "CALLSIGN: UA1AAA"), f"{last}.cbr", "panel"
    )
    event.hand_in("А", files, by=referee)
    sent(event.contest, files["UA4PBB.cbr"])
    for time in ("08:00", "09:00", "11:10"):
        note(event, referee, "over_power", time)
    judged(event.contest)
    assert [question for question in asked(event) if question[0] in ("stop", "not_cleared")] == [
        ("stop", "strike", "А", f"{event['А'].calls[1]}.cbr", 3, ""),
        ("not_cleared", "status", "А", "", None, "out_of_competition"),
    ]
    assert text_of(referee.get(event.path("referee_page", "А"))).count("QSOs: 1") == 4
    event.do("reveal")


def test_a_referee_hands_in_only_the_stations_own_logs():
    event = Event().draw("А", "Б")
    referee, files = event.referee("А"), logs_of(event["А"], event["Б"])
    own, other = (f"{event[name].calls[0]}.cbr" for name in "АБ")
    given = [upload(own, files[own]), upload(other, files[other]), upload("notes.txt", "nothing")]
    answer = text_of(event.post("upload_logs", "А", logs=given, by=referee))
    for told in (f"{other} is not stored", "notes.txt is not stored", "The other files are stored: 1"):
        assert told in answer
    assert [file.name for file in event.contest.submissions.all()] == [own]


def test_a_receipt_from_every_station_lets_the_draw_be_revealed():
    event = Event().draw("А", "Б")
    event.hand_in("А", logs_of(event["А"]))
    assert "Logs are not in from: Б." in text_of(event.post("reveal"))
    event.do("receipt", "Б", things=["logs", "recording"], by=event.referee("Б"))
    assert event["Б"].handed_in["recording"].endswith(event["Б"].referee.first_name)
    event.do("reveal")
    assert event["Б"].calls[3] in text_of(Client().get(event.path("public_draw")))
    # Logs that were taken and never uploaded must not be forgotten.
    questions = judged(event.contest).summary.questions
    assert {question.proposal.entry for question in questions if question.kind == "missing_tour"} == {"Б"}


@pytest.mark.parametrize(("outcome", "to_return", "to_keep"), [("upheld", 20000, 0), ("rejected", 0, 20000)])
def test_a_protests_deposit_follows_its_outcome(outcome, to_return, to_keep):
    event = Event().draw("А")
    referee = event.referee("А")
    assert event.post("take_protest", "А", matter="Splatter", by=referee).status_code == 400
    event.do("take_protest", "А", matter="Splatter", deposit="on", by=referee)
    assert "filed already" in text_of(event.post("take_protest", "А", matter="Splatter", deposit="on", by=referee))
    deposit = accounts_of(event["А"])[-1]
    assert (deposit.paid, deposit.to_return, deposit.to_keep) == (20000, 0, 0)
    answer = {"outcome": outcome, "answer": "We have listened"}
    event.chief.post(url("answer_protest", event.contest, event.contest.protests.get(by="А").pk), answer)
    deposit = accounts_of(event["А"])[-1]
    assert (deposit.to_return, deposit.to_keep) == (to_return, to_keep)


def test_each_paper_has_a_page_for_each_station_and_keeps_text_as_text():
    def pages(kind, language="en"):
        data = event.chief.get(event.path("all_papers", None, kind), {"lang": language}).content
        return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]

    event, markup = Event().draw("А", "Б"), '#panic("x") *b* $x$ <b>'
    assert event.chief.get(event.path("all_papers", None, "conclusion")).status_code == 409
    event.clear("А", conclusion=markup)
    assert "Technical inspection: А" in text_of(event.chief.get(event.path("inspection", "А")))
    assert html.escape(markup[-3:]) in event.chief.get(event.path("station_page", "А")).content.decode()
    (conclusion,) = pages("conclusion")
    assert markup in conclusion
    assert "Output power, W A2.4.4 100 100 in order" in conclusion
    assert "No database of calls A4.7 in order" in conclusion
    for name, envelope in zip("АБ", pages("envelope"), strict=True):
        assert re.findall(r"(R3\w+) (Q\w+)", envelope) == list(zip(event[name].calls, event[name].codes, strict=True))
    assert ["Стул 3" in page for page in pages("equipment", "ru")] == [True, True]
    assert ["Оператор1 Б" in page for page in pages("summary")] == [False, True]
    assert ["04.03.2002" in page for page in pages("application")] == [True, True]
