"""The mailbox's settings, its connection, and who may see the mail."""

import socket
import time

import pytest
from building import CUP
from django.conf import settings
from django.test import Client
from portal.factories import a_contest, a_user, member, sign_in, signed_in, text_of
from portal.mail.letters import a_letter, a_log, a_mailbox, outcomes, poll, questions, settings_for, text_of_answer
from portal.mail.servers import PASSWORD, ROBOT
from portal.postgresql import free_port

from radiojudge.portal.mail import connecting, polling
from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.passwords import seal, unseal
from radiojudge.portal.models import Event
from radiojudge.portal.pages import url

once = pytest.mark.only_on("sqlite")


def administrator():
    return signed_in(a_user(is_superuser=True))


def troubles(box):
    polling.check_connection(box)
    stored = Mailbox.objects.get()
    return [stored.imap_trouble.get("en", ""), stored.smtp_trouble.get("en", "")]


def test_the_password_is_never_shown_logged_or_stored_as_it_is(portal, post):
    contest, client = a_contest(), administrator()
    page, given = url("mail:mailbox_settings", contest), settings_for(post) | {"login": ""}
    refused = client.post(page, given | {"password": "hunter-two", "imap_port": ""})
    saved = client.post(page, given | {"password": "hunter-two"}, follow=True)
    kept = f"{refused.content}{saved.content}{Event.objects.values()[:]}{Mailbox.objects.values()[:]}"
    assert "hunter" not in kept and b"hunter".hex() not in kept
    assert contest.events.first().action == "mail.did_mailbox_settings"
    assert client.post(page, given | {"is_on": ""}).status_code == 302
    box = Mailbox.objects.get()
    assert (unseal(box.sealed_password), box.login, box.is_on) == ("hunter-two", ROBOT, False)


@once
def test_bad_settings_are_refused_with_their_cause(box, post):
    client, other = administrator(), a_contest(CUP)
    for contest, changes, cause in [
        (box.contest, {"imap_host": "localhost"}, "Enter the password"),
        (box.contest, {"imap_host": "imap.example.org", "password": "x"}, "would cross the network in the open"),
        (box.contest, {"smtp_host": "smtp://example.org:465"}, "only the server's name"),
        (box.contest, {"password": "пароль"}, "keyboard's layout"),
        (box.contest, {"login": "a\r\nb LOGOUT"}, "Only Latin letters"),
        (box.contest, {"address": "a@example.org\nBcc: b@example.org"}, "Give one address"),
        (other, {"password": "x"}, "robot of another contest"),
    ]:
        response = client.post(url("mail:mailbox_settings", contest), settings_for(post) | changes)
        assert (response.status_code, cause in text_of(response)) == (400, True), changes


@once
@pytest.mark.parametrize("kind", ["tls", "starttls"])
def test_encryption_works_only_with_a_trusted_certificate_for_that_name(portal, post, kind, monkeypatch):
    box = a_mailbox(a_contest(), post, kind)
    post.deliver(a_letter({"a.cbr": a_log()}))
    poll(box)
    assert outcomes(box) == [("stored", "sent")]
    box.imap_host = box.smtp_host = "localhost"
    assert all("Hostname mismatch" in said for said in troubles(box))
    box.refresh_from_db()
    monkeypatch.delenv("SSL_CERT_FILE")
    assert all("certificate cannot be trusted" in said for said in troubles(box))


@once
def test_each_trouble_is_told_in_plain_words(box, post, monkeypatch):
    assert troubles(box) == ["", ""]
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for changes, cause in [
            ({"sealed_password": seal("wrong")}, "app password"),
            (dict.fromkeys(["imap_port", "smtp_port"], free_port()), "nothing answers at this port"),
            (dict.fromkeys(["imap_security", "smtp_security"], "tls"), "no encrypted connection"),
            (dict.fromkeys(["imap_port", "smtp_port"], silent.getsockname()[1]), "no answer in 0.1 s"),
        ]:
            changed = Mailbox.objects.get()
            vars(changed).update(changes)
            monkeypatch.setattr(connecting, "TIMEOUT_SECONDS", 0.1 if "no answer" in cause else 30)
            assert [cause in said for said in troubles(changed)] == [True, True], troubles(changed)
    monkeypatch.setattr(settings, "SECRET_KEY", "another")
    assert all("Enter the password again" in said for said in troubles(box))


@once
def test_each_role_may_do_only_its_own(box, post):
    post.deliver(a_letter({"a.cbr": a_log()}))
    poll(box)
    contest, number, order = box.contest, [box.letters.get().pk], ["referee", "secretary", "judge", "chief"]
    clients = [*(member(contest, role) for role in order), administrator()]
    for method, name, arguments, first_admitted in [
        ("GET", "letters", [], 1),
        ("GET", "letter_page", number, 1),
        ("GET", "letter_file", number, 1),
        ("POST", "poll_now", [], 1),
        ("POST", "take_logs", number, 2),
        ("POST", "send_answer", number, 2),
        ("GET", "mailbox_settings", [], 4),
        ("POST", "mailbox_settings", [], 4),
        ("POST", "check_connection", [], 4),
    ]:
        path = url(f"mail:{name}", contest, *arguments)
        refusals = [client.generic(method, path).status_code == 403 for client in clients]
        assert refusals == [place < first_admitted for place in range(5)], name
    other = a_contest(CUP)
    assert member(other).get(url("mail:letter_page", other, *number)).status_code == 404


def test_the_panel_sees_a_letter_as_text_and_closes_its_question(box, post):
    post.deliver(a_letter({"<i>.cbr": a_log()}, "<script>x</script>", Subject="<b>Log</b>", Precedence="bulk"))
    poll(box)
    contest, judge, letter = box.contest, member(box.contest, "judge"), box.letters.get()
    page = judge.get(url("mail:letter_page", contest, letter.pk)).content.decode()
    assert all(f"&lt;{tag}&gt;" in page for tag in ("i", "b", "script")) and "<script>x" not in page
    listed = [text_of(judge.get(url("mail:letters", contest, q=wanted))) for wanted in ("ua3aaa", "UA9ZZZ")]
    assert [text.count("<b>Log</b>") for text in listed] == [2, 1]
    key = f"mail-{letter.pk}-stored"
    assert "has no receipt" in text_of(judge.get(url("question", contest, key)))
    judge.post(url("answer_question", contest, key), {"choice": "dismiss", "reason": "Told by phone"})
    assert questions(box) == []
    assert "need a judge" not in text_of(judge.get(url("mail:letters", contest)))


@once
def test_the_box_is_polled_once_a_minute_and_named_in_public_while_the_robot_is_on(box, post):
    poll(box)
    post.deliver(a_letter({"a.cbr": a_log()}))
    polling.poll_those_due("")
    assert ROBOT in text_of(Client().get(url("contest_page", box.contest)))
    box.note(is_on=False)
    poll(box)
    assert outcomes(box) == []
    assert ROBOT not in text_of(Client().get(url("contest_page", box.contest)))


@once
def test_a_judge_sets_it_up_in_a_browser_and_the_real_server_answers(portal, post, server, page):
    contest = a_contest()
    sign_in(page, server, a_user(is_superuser=True))
    page.goto(server.url + url("mail:letters", contest))
    page.get_by_role("link", name="Mailbox settings").click()
    page.get_by_label("The robot's address").fill(ROBOT)
    page.get_by_label("Password").fill(PASSWORD)
    for side in ("imap", "smtp"):
        page.fill(f"[name={side}_host]", "127.0.0.1")
        page.fill(f"[name={side}_port]", str(post.ports[side, "tls"]))
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Check the connection").click()
    page.get_by_text("Both servers let the robot in.").wait_for()
    post.deliver(a_letter({"a.cbr": a_log()}))
    page.get_by_role("link", name="Mail", exact=True).click()
    page.get_by_role("button", name="Poll now").click()
    page.get_by_text("The robot will do it").wait_for()
    end = time.monotonic() + 40
    while not post.envelopes and time.monotonic() < end:
        time.sleep(0.05)
    page.goto(server.url + url("mail:letters", contest))
    assert page.get_by_text("log received").count() == 1
    page.goto(next(line for line in text_of_answer(post.answers[0]).splitlines() if "/receipts/" in line))
    assert page.get_by_role("heading", name="The receipt of UA3AAA").count() == 1
