"""From a letter in the box to the answer at the SMTP server."""

import base64
import re
import textwrap
from datetime import UTC, datetime, timedelta, timezone

import pytest
from building import VHF, edi
from portal.factories import DAY, a_contest, member, sent
from portal.mail.letters import (
    PICTURE,
    PORTAL,
    a_letter,
    a_log,
    a_mailbox,
    outcomes,
    poll,
    questions,
    quoting,
    states,
    text_of_answer,
)
from portal.mail.servers import ROBOT

from radiojudge.portal.limits import Limit
from radiojudge.portal.mail import collecting, handling
from radiojudge.portal.models import Attempt
from radiojudge.portal.pages import url

once = pytest.mark.only_on("sqlite")
RECORD = "170603;1410;UA3BBB;1;59;001;59;001;;KO95AA;1;;;;"
DELIVERY_REPORT = b"""From: Mail Delivery System <mail@example.org>
Content-Type: multipart/report; report-type=delivery-status; boundary=b

--b

We could not deliver your letter.
--b
Content-Type: message/delivery-status

Reporting-MTA: dns; example.org

Action: failed
Diagnostic-Code: smtp; 552
  Mailbox is full

--b
Content-Type: message/rfc822

%b
--b--
"""
FAULTY = a_log().replace("2013-12-29 0020", "2013-12-29 когда-то")


def test_a_log_is_stored_as_it_came_and_answered_with_its_receipt(box, post):
    data = a_log().encode("cp1251")
    thread = {"Message_ID": "<two@example.org>", "References": "<one@example.org>", "Reply_To": "home@example.org"}
    post.deliver(a_letter({"Отчёт.cbr": data, "logo.png": PICTURE}, "Высылаю отчёт", Subject="Мой отчёт", **thread))
    poll(box)
    file, (answer,) = box.contest.submissions.get(), post.answers
    assert (file.file.read(), file.sent_name, file.channel) == (data, "Отчёт.cbr", "mail")
    assert (file.sender, post.envelopes[0].rcpt_tos) == ("ivan@example.org", ["home@example.org"])
    assert (answer["Subject"], answer["From"], answer["Auto-Submitted"]) == ("Re: Мой отчёт", ROBOT, "auto-replied")
    assert (answer["In-Reply-To"], answer["References"]) == ("<two@example.org>", "<one@example.org> <two@example.org>")
    text = text_of_answer(answer)
    # Each QSO: 50, and 5 + 7 degrees.
    for said in ("Отчёт принят.", "— UA3AAA", f"— {file.reading.category}", "Иванов Иван", "Связей — 2", "— 124"):
        assert said in text
    assert f"\n{PORTAL}{url('receipt_page', file.receipt)}\n" in text
    assert "logo.png" not in text and "accepted" not in text
    assert (outcomes(box), questions(box)) == ([("stored", "sent")], [])


@once
def test_the_answer_gives_each_message_at_its_line_in_both_languages_if_unsure(box, post):
    post.deliver(a_letter(text=FAULTY.replace("Иванов, Иван, Иванович, 1970, КМС, ", "").replace("когда-то", "?")))
    poll(box)
    file = box.contest.submissions.get()
    (note,) = (note for note in file.reading.notes if note.line == 4)
    text = text_of_answer(post.answers[0])
    assert f'line 4. {note.text.en} "QSO: 7012 CW 2013-12-29 ? UA3AAA' in text
    assert f"строка 4. {note.text.ru}" in text
    assert (file.sent_name, file.state) == ("UA3AAA.cbr", "current")


@once
def test_several_edi_files_share_one_receipt(portal, post):
    box = a_mailbox(a_contest(VHF), post)
    files = {f"{band}.edi": edi("UA3AAA", "KO85SS", f"{band} MHz", [RECORD]) for band in (144, 432)}
    post.deliver(a_letter({"summary.edi": edi("UA3AAA", "KO85SS", "144 MHz", []), **files, "log.adi": "<eoh>"}))
    poll(box)
    assert {file.name for file in box.contest.submissions.filter(state="current")} == set(files)
    assert box.contest.receipts.count() == 1
    assert '"log.adi" is NOT ACCEPTED' in text_of_answer(post.answers[0])


@once
def test_a_log_that_the_regulation_refuses_gets_no_link(portal, post):
    box = a_mailbox(a_contest(VHF, due_in=-DAY), post)
    post.deliver(a_letter({"a.edi": edi("UA3AAA", "KO85SS", "144 MHz", [RECORD])}))
    poll(box)
    text = text_of_answer(post.answers[0])
    assert (outcomes(box), "it came too late" in text, "/receipts/" in text) == ([("refused", "sent")], True, False)


@once
def test_a_letter_with_no_log_is_told_so(box, post):
    post.deliver(a_letter(text="Please find my log at https://disk.example.org/1"))
    post.deliver(a_letter({"scan.png": PICTURE}))
    poll(box)
    assert outcomes(box) == [("no_log", "sent"), ("refused", "sent")]
    assert "NO LOG" in text_of_answer(post.answers[0])
    assert "This is a picture, not a log" in text_of_answer(post.answers[1])


@once
def test_an_attachment_outranks_the_same_log_in_the_text(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}, a_log(qsos=3)))
    poll(box)
    assert states(box) == [("UA3AAA", 2, "current")]
    assert "Взят только приложенный файл" in text_of_answer(post.answers[0])


def test_only_the_private_link_replaces_a_log(box, post):
    post.deliver(a_letter({"a.cbr": a_log(), "b.cbr": a_log("UA1BBB")}))
    poll(box)
    post.deliver(a_letter({"a.cbr": a_log(qsos=3)}))
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB", 4)}, quoting(post.answers[0]), From="work@example.org"))
    poll(box)
    assert states(box)[:2] == [("UA3AAA", 2, "current"), ("UA1BBB", 2, "replaced")]
    assert states(box)[2:] == [("UA3AAA", 3, "waiting"), ("UA1BBB", 4, "current")]
    first = box.contest.receipts.get(call="UA3AAA", trusted=True)
    assert first.key not in text_of_answer(post.answers[1])


@once
def test_a_letter_that_lay_in_the_box_does_not_replace_a_later_upload(box, post):
    receipt = sent(box.contest, a_log(), at=datetime.now(UTC) - DAY).receipt
    post.deliver(a_letter({"a.cbr": a_log(qsos=4)}, url("receipt_page", receipt)), datetime.now(UTC) - DAY / 2)
    sent(box.contest, a_log(qsos=3), receipt=receipt)
    poll(box)
    assert states(box)[1:] == [("UA3AAA", 3, "current"), ("UA3AAA", 4, "waiting")]
    assert "the later version stays in use" in text_of_answer(post.answers[0])


@once
def test_the_robots_own_answer_is_no_log_however_it_is_quoted(box, post):
    post.deliver(a_letter({"QSO: 7012 CALLSIGN: UA3AAA": FAULTY}))
    poll(box)
    text = text_of_answer(post.answers[0])
    assert "QSO: 7012 CW" in text
    for quoted in (quoting(post.answers[0]), text, *(textwrap.fill(text, width) for width in (8, 20, 72))):
        post.deliver(a_letter(text=f"Спасибо!\n{quoted}"))
    post.deliver(a_letter(text=f"{a_log(qsos=3)}\n-----Original Message-----\n{text}"))
    poll(box)
    assert [outcome for outcome, _ in outcomes(box)] == ["stored", *["no_log"] * 5, "stored"]
    assert box.contest.submissions.get(state="current").file.read().decode().splitlines() == a_log(qsos=3).splitlines()


def test_a_log_arrives_when_the_mail_server_has_it(box, post):
    box.contest.deadline = deadline = (datetime.now(UTC) - DAY).replace(second=0, microsecond=0)
    box.contest.save()
    in_time = (deadline + timedelta(seconds=59)).astimezone(timezone(timedelta(hours=3)))
    post.deliver(a_letter({"a.cbr": a_log()}), in_time)
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB")}, Date=deadline - DAY), deadline + timedelta(seconds=60))
    poll(box)
    assert box.contest.submissions.first().arrived == in_time
    assert ["it is a checklog" in text_of_answer(answer) for answer in post.answers] == [False, True]


@once
def test_last_years_mail_is_left_alone_and_the_box_is_never_changed(box, post):
    box.note(since=datetime(2020, 1, 1, tzinfo=UTC))
    for call, year in (("UA1OLD", 2012), ("UA2OLD", 2019), ("UA3AAA", 2021), ("UA4AAA", 2021)):
        post.deliver(a_letter({"a.cbr": a_log(call)}), datetime(year, 6, 1, tzinfo=UTC))
    post.webmail.select()
    post.webmail.store("3", "+FLAGS", r"\Seen")
    poll(box)
    assert ([call for call, *_ in states(box)], len(post.answers)) == (["UA3AAA", "UA4AAA"], 2)
    box.note(since=datetime(2000, 1, 1, tzinfo=UTC))
    poll(box)
    assert [call for call, *_ in states(box)] == ["UA3AAA", "UA4AAA", "UA2OLD"]
    assert [post.webmail.search(None, which)[1] for which in ("UNDELETED", "SEEN")] == [[b"1 2 3 4"], [b"3"]]


@once
def test_a_log_in_the_spam_folder_is_taken_and_spam_is_not_answered(box, post):
    post.webmail.create("Spam")
    post.deliver(letter := a_letter({"a.cbr": a_log()}), folder="Spam")
    post.deliver(a_letter(text="Buy now"), folder="Spam")
    post.deliver(a_letter({"a.adi": "<eoh>"}), folder="Spam")
    poll(box)
    # A judge says that it is no spam.
    post.deliver(letter)
    poll(box)
    assert outcomes(box) == [("stored", "sent"), ("no_log", "spam"), ("refused", "spam")]
    assert (len(post.answers), questions(box)) == (1, ["mail.ask_refused"])


def test_a_bounced_log_is_not_taken_until_the_panel_says_so(box, post):
    post.deliver(a_letter({"returned.eml": a_letter({"a.cbr": a_log()})}, From="MAILER-DAEMON@example.org"))
    post.deliver(a_letter(text="I am away", Auto_Submitted="auto-replied"))
    poll(box)
    assert (outcomes(box), states(box)) == ([("returned_log", ""), ("bounce", "")], [])
    assert questions(box) == ["mail.ask_returned_log"]
    member(box.contest, "judge").post(url("mail:take_logs", box.contest, box.letters.first().pk))
    poll(box)
    assert (states(box), post.answers) == ([("UA3AAA", 2, "current")], [])


def test_a_loggers_automatic_letter_is_stored_and_left_to_the_panel_to_answer(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}, Auto_Submitted="auto-generated"))
    post.deliver(a_letter(text="News", List_Id="<club.example.org>"))
    poll(box)
    assert (states(box), post.answers, questions(box)) == ([("UA3AAA", 2, "current")], [], ["mail.ask_stored"])
    member(box.contest, "judge").post(url("mail:send_answer", box.contest, box.letters.first().pk))
    poll(box)
    assert (len(post.answers), questions(box)) == (1, [])
    # Its own answer, come back.
    post.deliver(post.envelopes[0].content)
    poll(box)
    assert outcomes(box) == [("stored", "sent"), ("no_log", "robot"), ("bounce", "")]


def test_a_senders_header_cannot_add_to_the_answers(box, post):
    def encoded(text):
        return f"=?utf-8?B?{base64.b64encode(text.encode()).decode()}?="

    attack = "x\r\nBcc: victim@example.org\0"
    for number, subject in enumerate((encoded(attack), encoded(encoded(attack)))):
        header = (
            f"From: {subject} <i@example.org>\r\nSubject: {subject}\r\nMessage-ID: <{number}\r\n Bcc: v@example.org>"
        )
        post.deliver(f"{header}\r\n\r\nHello".encode())
    poll(box)
    assert [one.rcpt_tos for one in post.envelopes] == [["i@example.org"]] * 2
    assert not any(re.search(rb"[\r\n]Bcc|\0", one.content) for one in post.envelopes)
    assert all(answer["Subject"].isprintable() and answer["In-Reply-To"] is None for answer in post.answers)


@once
def test_letters_past_a_limit_are_refused_unread_and_kept_for_the_panel(box, post, monkeypatch):
    monkeypatch.setattr(collecting, "MOST_BYTES", 50_000)
    monkeypatch.setattr(handling, "LETTERS", Limit("letters", most=1, minutes=60))
    post.deliver(a_letter({"a.cbr": a_log(), "big.wav": bytes(50_000)}))
    post.deliver(
        a_letter({f"{number}": "" for number in range(251)}, From="many@example.org").replace(
            b"\r\nMIME-Version: 1.0", b""
        )
    )
    for call in ("UA1BBB", "RK9CCC"):
        post.deliver(a_letter({"a.cbr": a_log(call)}))
    poll(box)
    assert [outcome for outcome, _ in outcomes(box)] == ["too_large", "too_many", "stored", "too_many"]
    assert ["NOT READ" in text_of_answer(answer) for answer in post.answers] == [True, True, False, True]
    assert len(box.letters.first().raw.read()) < 1000
    assert questions(box) == ["mail.ask_too_large", "mail.ask_too_many", "mail.ask_too_many"]
    member(box.contest, "judge").post(url("mail:take_logs", box.contest, box.letters.last().pk))
    poll(box)
    assert box.contest.submissions.last().arrived == box.letters.last().arrived
    assert "— RK9CCC" in text_of_answer(post.answers[-1])


@once
def test_an_exchange_with_an_unmarked_robot_ends_but_a_log_is_still_answered(box, post):
    handling.FRUITLESS_ANSWERS.count("ivan@example.org", 19)
    for _ in range(2):
        post.deliver(a_letter(text="Thank you for writing"))
    post.deliver(a_letter({"a.cbr": a_log()}))
    poll(box)
    assert outcomes(box) == [("no_log", "sent"), ("no_log", "enough"), ("stored", "sent")]


@once
def test_a_club_secretarys_200th_letter_is_taken(box, post):
    post.deliver(a_letter({"a.cbr": a_log() + ("SOAPBOX: " + "73 " * 300 + "\n") * 100}))
    poll(box)
    # What the limits have counted of that letter, 198 times more.
    counted = list(Attempt.objects.values("subject", "expires", "weight"))
    assert len(counted) == 3
    Attempt.objects.bulk_create(Attempt(**row) for row in counted * 198)
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB")}))
    poll(box)
    assert outcomes(box) == [("stored", "sent")] * 2


@once
def test_a_reply_that_cites_a_line_or_mends_it_in_the_quote_is_no_log(box, post):
    cited = a_log().splitlines()[2]
    post.deliver(a_letter(text=f"What is wrong with this?\n{cited}"))
    post.deliver(a_letter(text=textwrap.indent(a_log(), "> ").replace(f"> {cited}", cited)))
    poll(box)
    assert (states(box), len(post.answers)) == ([], 2)


@once
def test_every_log_in_a_text_is_taken_beside_an_attached_one(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}, f"Our club:\n{a_log('UA1BBB', 3)}and\n{a_log('RK9CCC', 4)}73"))
    poll(box)
    assert sorted(states(box)) == [("RK9CCC", 4, "current"), ("UA1BBB", 3, "current"), ("UA3AAA", 2, "current")]
    assert (
        box.contest.submissions.get(call="UA1BBB").file.read().decode().splitlines() == a_log("UA1BBB", 3).splitlines()
    )


@once
def test_a_link_serves_its_own_call_and_holds_up_no_other_in_the_letter(box, post):
    link = url("receipt_page", sent(box.contest, a_log(), at=datetime.now(UTC) - DAY).receipt)
    post.deliver(a_letter({"a.cbr": a_log(qsos=3), "b.cbr": a_log("UA1BBB")}, link))
    post.deliver(a_letter({"c.cbr": a_log("UA3AAB")}, link), datetime.now(UTC) + timedelta(seconds=5))
    poll(box)
    assert states(box)[1:] == [("UA3AAA", 3, "current"), ("UA1BBB", 2, "current"), ("UA3AAB", 2, "waiting")]


@once
def test_a_doubtful_replacement_is_confirmed_by_a_reply_and_not_by_a_repeat(box, post):
    link = url("receipt_page", sent(box.contest, a_log(qsos=3), at=datetime.now(UTC) - DAY).receipt)
    for _ in range(2):
        post.deliver(a_letter({"a.cbr": a_log()}, link))
        poll(box)
    answer = post.answers[0]
    assert "with the same file attached" in text_of_answer(answer)
    for log in (a_log(qsos=1), a_log()):
        assert states(box)[0] == ("UA3AAA", 3, "current")
        post.deliver(a_letter({"a.cbr": log}, quoting(answer), In_Reply_To=answer["Message-ID"]))
        poll(box)
    assert [found for found in states(box) if "current" in found] == [("UA3AAA", 2, "current")]
    assert "with the same file attached" not in text_of_answer(post.answers[-1])


def test_an_answer_that_comes_back_undelivered_is_shown_to_the_panel(box, post):
    post.deliver(a_letter({"a.adi": "<eoh>"}))
    poll(box)
    copy, server = f"Message-ID: {post.answers[0]['Message-ID']}\n", "MAILER-DAEMON@example.org"
    post.deliver(a_letter(text=f"I am away\n{copy}", Auto_Submitted="auto-replied"))
    post.deliver(a_letter(text=f"Action: delayed\n\n{copy}", From=server))
    poll(box)
    assert questions(box) == []
    post.deliver(DELIVERY_REPORT % post.envelopes[0].content)
    poll(box)
    assert (outcomes(box)[0], questions(box)) == (("refused", "undelivered"), ["mail.ask_refused"])
    assert box.letters.first().answer_trouble == "smtp; 552 Mailbox is full"
    page = member(box.contest).get(url("mail:letter_page", box.contest, box.letters.last().pk))
    assert "We could not deliver" in page.text
