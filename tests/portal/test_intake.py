import pytest
from building import CUP, RAEM, RRTC, VHF, cabrillo, edi
from django.test import Client
from portal.factories import DAY, a_contest, body_of, judged, released, sent, text_of, three_logs, upload

from radiojudge.logs.sources import Source
from radiojudge.portal import contests
from radiojudge.portal.intake import quotas
from radiojudge.portal.intake.names import safe_name
from radiojudge.portal.limits import Limit
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")
QSOS = [f"7012 CW 2013-12-29 00{n}0 UA3AAA 00{n} 55N37O UA{n}BBB 001 60N30O" for n in (1, 2, 3)]
LOG, LONGER = cabrillo("UA3AAA", QSOS[:2]), cabrillo("UA3AAA", QSOS)


def post(contest, content, name="ua3aaa.cbr", **fields):
    return Client().post(url("logs_api", contest), {"file": upload(name, content), **fields})


def codes(response):
    return [item["code"] for item in response.json()["messages"]]


def in_use(contest):
    return [file.file.read().decode() for file in contest.submissions.filter(state="current")]


def vhf(band, worked="UA3BBB"):
    return edi("UA3AAA", "KO85SS", band, [f"170603;1410;{worked};1;59;001;59;001;;KO95AA;1;;;;"])


def test_a_log_gets_a_receipt_that_says_how_it_was_read():
    contest = a_contest()
    response = post(contest, LOG.replace("END-OF", "OPERATORS: Иванов, Иван, Иванович, 1970, КМС, UA3AAA\nEND-OF"))
    receipt = response.json()
    assert response.status_code == 201
    assert (receipt["call"], receipt["state"], receipt["qsos"], receipt["late"]) == ("UA3AAA", "current", 2, False)
    # Each QSO: 50, and 5 + 7 degrees.
    assert (receipt["operators"], receipt["claimed_score"]) == (["Иванов Иван Иванович"], "124")
    assert len(receipt["key"]) == 48
    assert receipt["category"] in text_of(Client().get(receipt["link"]))


def test_each_message_stands_at_its_line_in_the_senders_language():
    contest = a_contest()
    page = Client(headers={"accept-language": "ru"}).post(
        url("send", contest), {"pasted": LOG.replace("2013-12-29 0020", "2013-12-29 когда-то")}, follow=True
    )
    assert "строка 4" in text_of(page)
    assert "QSO: 7012 CW 2013-12-29 когда-то UA3AAA" in text_of(page)
    assert contest.submissions.get().name == "UA3AAA.cbr"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "logs.not_a_log"),
        (b"%PDF-1.4 \0\xff", "logs.not_a_log"),
        (cabrillo("UA3AAA", []), "logs.no_qsos"),
        (LOG + LOG.replace("UA3AAA", "UA9XXX"), "intake.several_calls"),
    ],
)
def test_what_is_not_one_stations_log_is_refused_and_replaces_nothing(content, code):
    contest = a_contest()
    response = post(contest, content, key=post(contest, LOG).json()["key"])
    assert (response.status_code, codes(response), in_use(contest)) == (422, [code], [LOG])


def test_the_api_names_what_is_wrong_with_a_request():
    contest = a_contest()
    answers = [
        Client().post(url("logs_api", contest), {"log": upload("a.cbr", LOG)}),
        post(contest, LOG, key="0\0"),
        post("no-such-contest", LOG),
    ]
    assert [(answer.status_code, *codes(answer)) for answer in answers] == [
        (400, "portal.one_file_wanted"),
        (403, "portal.unknown_key"),
        (404, "portal.not_found"),
    ]


def test_the_link_replaces_a_log_and_every_version_is_kept():
    contest = a_contest()
    first = post(contest, LOG).json()
    assert post(contest, LONGER, key=first["key"]).json()["key"] == first["key"]
    assert list(contest.submissions.values_list("version", "state")) == [(1, "replaced"), (2, "current")]
    assert body_of(Client().get(url("own_log", first["key"], first["receipt"]))) == LOG.encode()


@pytest.mark.parametrize("spelling", ["UA3AAA", "ua3aaa", "UА3ААА"])
def test_without_the_link_a_second_log_waits_and_its_link_has_no_power(spelling):
    contest = a_contest()
    first = post(contest, LOG).json()
    second = post(contest, LONGER.replace("UA3AAA", spelling))
    assert (second.status_code, second.json()["state"]) == (201, "waiting")
    assert first["key"] not in second.content.decode()
    assert post(contest, LONGER + "\n", key=second.json()["key"]).json()["state"] == "waiting"
    assert Client().get(url("own_log", second.json()["key"], first["receipt"])).status_code == 404
    assert in_use(contest) == [LOG]


def test_a_copy_of_somebodys_file_does_not_give_their_link():
    contest = a_contest()
    first, again = post(contest, LOG).json(), post(contest, LOG).json()
    assert (again["state"], again["key"] == first["key"]) == ("duplicate", False)
    assert post(contest, LONGER, key=again["key"]).json()["state"] == "waiting"


def test_a_link_does_not_reach_another_call():
    contest = a_contest()
    key = post(contest, LOG).json()["key"]
    other = post(contest, LOG.replace("UA3AAA", "UA3AAB"), key=key)
    assert (codes(other)[0], other.json()["key"] == key, in_use(contest)) == ("intake.waiting_other_call", False, [LOG])


@pytest.mark.parametrize(
    ("worse", "cause"),
    [
        (LOG, "fewer_qsos"),
        (LONGER.replace("7012", "3512"), "fewer_qsos"),
        (LONGER.replace("END-OF-LOG:", ""), "cut_short"),
        (LONGER.replace("2013-12-29", "2013-11-24"), "other_contest"),
        (LONGER.replace("END-OF", "CONTEST: CQ-WW-CW\nEND-OF"), "other_contest"),
    ],
)
def test_a_doubtful_replacement_waits_for_its_senders_word(worse, cause):
    contest = a_contest()
    key = post(contest, LONGER).json()["key"]
    held = post(contest, worse, key=key)
    assert (codes(held)[0], in_use(contest)) == (f"intake.held_{cause}", [LONGER])
    Client().post(url("confirm", key, held.json()["receipt"]))
    assert in_use(contest) == [worse]


def test_vhf_takes_each_band_once_and_only_as_edi():
    contest = a_contest(VHF)
    key = post(contest, vhf("144 MHz")).json()["key"]
    assert post(contest, vhf("432 MHz"), key=key).json()["state"] == "current"
    corrected = post(contest, vhf("144 MHz", "UA3CCC"), key=key)
    assert (corrected.status_code, codes(corrected)[0]) == (409, "intake.refused_once")
    assert codes(post(contest, LOG)) == ["logs.barred_format"]
    assert in_use(contest) == [vhf("144 MHz"), vhf("432 MHz")]
    assert [log["bands"] for log in Client().get(url("logs_api", contest)).json()["logs"]] == [["145MHz", "435MHz"]]


def test_a_band_sent_without_the_link_is_used_but_shown_to_the_panel_and_opens_no_report():
    contest = a_contest(VHF)
    owner, stranger = post(contest, vhf("144 MHz")), post(contest, vhf("432 MHz"))
    assert "intake.joined_without_link" in codes(stranger)
    released(contest)
    reports = [Client().get(url("report", answer.json()["key"], 0)) for answer in (owner, stranger)]
    assert [report.status_code for report in reports] == [200, 404]
    assert "UA3BBB" in text_of(reports[0])


def test_files_sent_together_share_a_receipt_for_each_call():
    contest = a_contest(VHF)
    files = [vhf("144 MHz"), vhf("432 MHz"), vhf("144 MHz").replace("UA3AAA", "UA3DDD"), "nothing"]
    page = Client().post(url("send", contest), {"logs": [upload("Отчёт.edi", file) for file in files]})
    assert [receipt.submissions.count() for receipt in contest.receipts.order_by("call")] == [2, 1]
    assert all(receipt.key in page.content.decode() for receipt in contest.receipts.all())
    assert [file.name for file in contest.submissions.all()] == ["Отчёт.edi", "Отчёт (2).edi", "Отчёт (3).edi"]


def test_separate_categories_of_one_call_stand_side_by_side():
    contest = a_contest(CUP)
    night = cabrillo("UA3AAA", ["7012 CW 2017-01-14 1510 UA3AAA 001KO85 UA1BBB 001KO59"], "CATEGORY: SOLB")
    day = cabrillo("UA3AAA", ["14012 CW 2017-01-15 0610 UA3AAA 001KO85 UA1BBB 002KO59"], "CATEGORY: SOHB")
    key = post(contest, night).json()["key"]
    post(contest, day, key=key)
    assert [entry.name for entry in judged(contest).summary.entries] == ["UA3AAA SOHB", "UA3AAA SOLB"]


def test_after_preliminary_results_a_log_waits_and_after_final_ones_it_is_refused():
    contest = a_contest()
    key = post(contest, LOG).json()["key"]
    released(contest)
    assert codes(post(contest, LONGER, key=key))[0] == "intake.waiting_after_results"
    released(contest, final=True)
    assert codes(post(contest, LONGER, key=key))[0] == "intake.refused_closed"
    assert in_use(contest) == [LOG]


def test_the_public_list_has_totals_and_nothing_personal():
    contest = a_contest(RAEM, due_in=-DAY)
    sent(contest, LOG.replace("END-OF", "NAME: Иванов Иван\nADDRESS: Тверь\nEMAIL: ivan@example.org\nEND-OF"))
    for page in (url("logs_received", contest), url("logs_api", contest)):
        shown = text_of(Client().get(page))
        assert all(word in shown for word in ("UA3AAA", "124", "late"))
        assert not any(word in shown for word in ("Иванов", "Тверь", "example.org", "UA1BBB"))


def test_on_site_calls_show_the_public_nothing():
    contest = a_contest(RRTC)
    with contest.locked():
        roster = b"entry,category,subject,tour,call,code\nTver,CH-TWO,TV,1,R39MA,XYZ\nTver,CH-TWO,TV,2,R38PN,KLM"
        contests.set_table(contest, "roster", Source.of("roster.csv", roster))
    logs = [cabrillo(call, [f"14012 CW 2019-07-20 0710 {call} 599 XYZ UA1BBB 599 29"]) for call in ("R39MA", "R38PN")]
    assert sent(contest, logs[0], channel="panel").reading.category == "CH-TWO"
    handed_in, not_yet = (post(contest, log) for log in logs)
    assert codes(handed_in) == codes(not_yet)
    assert "CH-TWO" not in handed_in.content.decode()
    assert Client().get(url("logs_api", contest)).json()["logs"] == []


def test_limits_count_by_address_and_refuse_before_reading(monkeypatch):
    contest = a_contest()
    monkeypatch.setattr(quotas, "REFUSALS", Limit("refusals", 2, 10))
    assert [post(contest, "nothing").status_code for _ in range(3)] == [422, 422, 429]
    assert post(contest, LOG)["Retry-After"] == "600"
    elsewhere = Client(REMOTE_ADDR="127.0.0.9").post(url("logs_api", contest), {"file": upload("a.cbr", LOG)})
    assert elsewhere.status_code == 201


def test_a_post_in_an_odd_encoding_is_no_fault_of_ours():
    body = '--b\r\nContent-Disposition: form-data; name="pasted"\r\n\r\n+2AA-\r\n--b--\r\n'
    answer = Client().generic("POST", url("send", a_contest()), body, "multipart/form-data; boundary=b; charset=utf-7")
    assert answer.status_code == 422


def test_a_senders_text_stays_text():
    contest = a_contest()
    hostile = "<script>alert(1)</script>\0"
    log = three_logs()["UA3AAA"].replace("END-OF", f"NAME: {hostile}\nCONTEST: {hostile}\nEND-OF")
    receipt = post(contest, log, name="<img src=x>\t.cbr").json()
    page = Client().get(receipt["link"]).content.decode()
    assert "&lt;script&gt;" in page
    assert "<script>alert" not in page
    assert "<img" not in page
    assert (
        Client().get(url("own_log", receipt["key"], receipt["receipt"]))["Content-Type"] == "application/octet-stream"
    )


@pytest.mark.only_on("sqlite")
@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("Отчёт UA9AAA.cbr", "Отчёт UA9AAA.cbr"),
        ("my  log.cbr", "my log.cbr"),
        ("..", "log.txt"),
        ("a:b*.log. ", "a_b_.log"),
        ("CON.log", "_CON.log"),
        ("Thumbs.db", "_Thumbs.db"),
        ("._x.cbr", "_x.cbr"),
        ("~$x.cbr", "__x.cbr"),
        ("x.zip", "x.zip.txt"),
        ("TAKEN.cbr", "TAKEN (2).cbr"),
    ],
)
def test_a_name_is_safe_on_any_system_and_seen_by_judge(name, kept):
    assert safe_name(name, ["taken.CBR"]) == kept
