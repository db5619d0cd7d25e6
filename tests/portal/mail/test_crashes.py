"""Each letter is handled once, and no answer is lost, wherever the robot stops."""

import imaplib
import smtplib
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from portal.factories import member, text_of
from portal.mail.letters import PORTAL, a_letter, a_log, outcomes, poll, questions, states
from portal.postgresql import free_port

from radiojudge.portal.mail import collecting, handling, polling
from radiojudge.portal.mail.models import Letter, Mailbox
from radiojudge.portal.pages import url

ONE_LOG = [("UA3AAA", 2, "current")]


class Killed(BaseException):
    """Nothing in the robot catches it, so like the end of the process it leaves only what was committed."""


def killed_after(owner, name, box):
    real = getattr(owner, name)

    def dying(*arguments, **options):
        real(*arguments, **options)
        raise Killed

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Killed):
        patch.setattr(owner, name, dying)
        poll(box)


def test_a_crash_at_every_step_loses_and_doubles_no_log(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}))
    killed_after(collecting, "_fetch", box)
    assert outcomes(box) == []
    killed_after(collecting, "_keep", box)
    for step in ("hand_in", "_way_back"):
        killed_after(handling, step, box)
        assert (outcomes(box), states(box), box.contest.receipts.count()) == ([("new", "")], [], 0)
    killed_after(polling, "handle_new", box)
    assert (outcomes(box), states(box), post.answers) == ([("stored", "queued")], ONE_LOG, [])
    # The one thing that a crash can double is an answer that the server has just taken.
    killed_after(smtplib.SMTP, "send_message", box)
    poll(box)
    poll(box)
    assert (outcomes(box), states(box)) == ([("stored", "sent")], ONE_LOG)
    first, second = post.answers
    assert (first["Message-ID"], first.get_content()) == (second["Message-ID"], second.get_content())


def test_a_letter_that_breaks_the_robot_blocks_no_other(box, post):
    nested = b"From: deep@example.org\r\n" + b"Content-Type: message/rfc822\r\n\r\n" * 2000
    post.deliver(a_letter({"deep.eml": nested}, From="deep@example.org"))
    post.deliver(a_letter({"a.cbr": a_log()}))
    poll(box)
    assert (outcomes(box), questions(box)) == ([("failed", ""), ("stored", "sent")], ["mail.ask_failed"])
    page = text_of(member(box.contest).get(url("mail:letter_page", box.contest, box.letters.first().pk)))
    assert "deep@example.org" in page and "could not read" in page


@pytest.mark.only_on("sqlite")
def test_a_letter_that_keeps_killing_the_process_is_set_aside(box, post):
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB")}))
    post.deliver(a_letter({"a.cbr": a_log()}))
    for _ in range(handling.MOST_TRIES):
        killed_after(handling, "choose", box)
    box.note(is_on=False)
    assert questions(box) == ["mail.ask_new"] * 2
    box.note(is_on=True)
    poll(box)
    assert (outcomes(box), states(box)) == ([("failed", ""), ("stored", "sent")], ONE_LOG)


def test_a_rebuilt_box_repeats_nothing_and_hides_nothing(box, post):
    post.deliver(old := a_letter({"a.cbr": a_log()}))
    poll(box)
    post.rebuild()
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB")}))
    post.deliver(b"X-Moved: yes\r\n" + old)
    poll(box)
    assert (states(box), len(post.answers)) == ([*ONE_LOG, ("UA1BBB", 2, "current")], 2)


@pytest.mark.only_on("sqlite")
def test_a_letter_that_the_server_withholds_is_asked_for_again(box, post, monkeypatch):
    post.deliver(a_letter({"a.cbr": a_log()}))
    post.deliver(a_letter({"b.cbr": a_log("UA1BBB")}))
    real, refusals = imaplib.IMAP4.uid, [("NO", [b"[UNAVAILABLE]"])]
    monkeypatch.setattr(
        imaplib.IMAP4, "uid", lambda *given: refusals.pop() if refusals and "PEEK" in given[-1] else real(*given)
    )
    poll(box)
    assert (len(states(box)), questions(box)) == (1, ["mail.ask_imap"])
    poll(box)
    assert (len(states(box)), len(post.answers), questions(box)) == (2, 2, [])


def test_an_answer_waits_until_the_server_takes_it(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}))
    box.note(smtp_port=free_port())
    poll(box)
    assert (states(box), questions(box)) == (ONE_LOG, ["mail.ask_smtp"])
    box.note(is_on=False)
    assert questions(box) == ["mail.ask_stored"]
    box.note(is_on=True, smtp_port=post.ports["smtp", "none"])
    for post.on_recipient, post.on_letter in [("450 Later", "250 OK"), ("250 OK", "554 Quota"), ("250 OK", "250 OK")]:
        assert outcomes(box) == [("stored", "queued")]
        poll(box)
    assert (outcomes(box), len(post.answers), questions(box)) == ([("stored", "sent")], 1, [])


@pytest.mark.only_on("sqlite")
def test_an_answer_that_cannot_go_is_shown_to_the_panel(box, post):
    post.on_recipient = "550 No such user"
    post.deliver(a_letter({"a.cbr": a_log()}))
    poll(box)
    assert (outcomes(box), questions(box)) == ([("stored", "undelivered")], ["mail.ask_stored"])
    assert Letter.objects.get().answer_trouble == "550 No such user"


def test_several_pollers_at_once_handle_and_answer_each_letter_once(box, post):
    calls = [f"UA{number}AAA" for number in range(4)]
    for call in calls:
        post.deliver(a_letter({"a.cbr": a_log(call)}))
    together = threading.Barrier(3)

    def poll_regardless(_):
        """On a connection of its own, as if every process thought that it was its turn."""
        own = Mailbox.objects.get()
        together.wait()
        try:
            polling.poll(own, PORTAL)
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(poll_regardless, range(3)))
    assert (sorted(states(box)), len(post.answers)) == ([(call, 2, "current") for call in calls], 4)
