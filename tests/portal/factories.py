"""Contests, people and logs for the portal's tests. All need the fixture `portal`."""

import html
import re
from datetime import timedelta

from building import RAEM, contest_of, raem_air
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from radiojudge.portal import contests, jobs, working
from radiojudge.portal.intake.receiving import Arrival, examine, receive
from radiojudge.portal.judging import releasing
from radiojudge.portal.judging.drafts import latest_draft

PASSWORD = "seventy three and gl"
DAY = timedelta(days=1)


def a_contest(rules=RAEM, due_in=DAY, languages=("en",)):
    """`rules` is a bundled id, or what `building.rules` gives. With `due_in=None`, the rule file's deadline."""
    contest = contests.open_contest(contest_of(rules), "en", None if due_in is None else timezone.now() + due_in)
    contest.languages = list(languages)
    contest.save()
    return contest


def a_user(contest=None, role="chief", name=None, **fields):
    name = name or f"{role}{User.objects.count()}"
    user = User.objects.create_user(name, password=PASSWORD, first_name=name.title(), **fields)
    if contest:
        contest.members.create(user=user, role=role)
    return user


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def member(contest, role="chief"):
    """A test client, signed in."""
    return signed_in(a_user(contest, role))


def sign_in(page, server, user):
    """In a real browser, without the form."""
    page.context.add_cookies([{"name": "sessionid", "value": signed_in(user).session.session_key, "url": server.url}])


def upload(name, content):
    return SimpleUploadedFile(name, _bytes(content))


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def sent(contest, content, name="log.cbr", channel="web", **arrival):
    """The stored submission."""
    file = examine(contest, name, _bytes(content), channel)
    return receive(contest, [file], Arrival(channel, "127.0.0.1", **arrival))[0].submission


def send_all(contest, files, channel="web"):
    return {name: sent(contest, content, name, channel) for name, content in files.items()}


def three_logs():
    """UA3AAA miscopies UA1BBB's serial on line 3, and claims on line 5 a QSO that RK9CCC does not have."""
    air = raem_air("UA3AAA", "UA1BBB", "RK9CCC", "RA0ZZZ")
    air.work("UA3AAA", "UA1BBB", "0010").work("UA3AAA", "RK9CCC", "0020").work("UA1BBB", "RK9CCC", "0030")
    air.work("UA1BBB", "RA0ZZZ", "0040").work("RK9CCC", "RA0ZZZ", "0045").work("UA3AAA", "RK9CCC", "0150", khz=3512)
    air.spoil("UA3AAA", 0, "UA1BBB 001", "UA1BBB 007").lines["RK9CCC"].pop()
    return air.files(absent=["RA0ZZZ"])


def work(contest):
    """Does the queued work here and now, and fails if it does."""
    working.perform_queued()
    last = contest.runs.last()
    assert last.state == "done", last.outcome


def judged(contest):
    """The draft."""
    with contest.locked():
        jobs.judge_soon(contest)
    work(contest)
    return latest_draft(contest)


def released(contest, name="Results", **order):
    judged(contest)
    with contest.locked():
        releasing.release(contest, releasing.Order(name=name, **order))
    work(contest)
    return contest.latest_release


def body_of(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def text_of(response):
    """What a page says, without its markup."""
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body_of(response).decode())).split())
