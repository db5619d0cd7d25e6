"""Who has which call: the public learns it only at the reveal, and a referee only of their own station."""

import re
from datetime import timedelta
from itertools import product

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone
from portal.factories import body_of, judged, released, sent, text_of, upload
from portal.onsite.event import CALLS, CODES, Event, logs_of

from radiojudge.portal.access import ANYONE
from radiojudge.portal.onsite.drawing import current_draw, write_roster
from radiojudge.portal.onsite.papers import PAPERS
from radiojudge.portal.pages import url
from radiojudge.texts import InputError

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]
NAMES = ("Москва", "Тверь")


def routes(patterns=None, namespace="", parameters=()):
    """Every route of the portal, whichever app made it: its name, its parameters, and whom it admits."""
    for pattern in patterns or get_resolver().url_patterns:
        found = (*parameters, *pattern.pattern.converters)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, pattern.namespace or namespace, found)
        else:
            yield f"{namespace}:{pattern.name}", found, pattern.callback.who


def everything_open_to(role, client, event, receipts):
    """A parameter that is not listed here fails the test, so that no new route goes untried."""
    stations = [event[name] for name in NAMES]
    values = {
        "contest": [event.contest.slug],
        "receipt": receipts,
        "key": [station.key for station in stations],
        "station": [station.pk for station in stations],
        "number": range(1, 12),
        "position": [0],
        "kind": list(PAPERS),
        "language": ["en"],
        "name": ["index.html"],
        "invitation": ["none"],
    }
    answers = {}
    for name, parameters, who in routes():
        if who == ANYONE or role in who:
            for arguments in product(*(values[parameter] for parameter in parameters)):
                for query in [{}, *({"station": other} for other in NAMES if role)]:
                    response = client.get(path := reverse(name, args=arguments, query=query))
                    body = re.sub(r'csrfmiddlewaretoken" value="\w+', "", body_of(response).decode())
                    answers[path] = f"{response.status_code} {response.get('Location')} {body}"
    return answers


def secrets_in(answers, secrets):
    return [(path, secret) for path, answer in answers.items() for secret in secrets if secret in answer]


def swap_the_calls(event):
    one, other = (event[name] for name in NAMES)
    one.calls, one.codes, other.calls, other.codes = other.calls, other.codes, one.calls, one.codes
    one.save()
    other.save()
    write_roster(event.contest)


def probe(event, files, call):
    """What a stranger is told on sending a log, and a score, under a drawn call."""
    api, public = url("logs_api", event.contest), Client()
    log = re.sub("OPERATORS:.*", "OPERATORS: Чужой", files[f"{call}.cbr"])
    answer = public.post(api, {"file": upload("probe.cbr", log)}).json()
    score = f"<dynamicresults><call>{call}</call><score>7</score></dynamicresults>"
    scored = public.post(url("live:post_score", event.contest, key=event["Москва"].feed.key), score, "text/xml")
    steady = {key: value for key, value in answer.items() if key not in ("receipt", "key", "link", "received")}
    return answer["key"], (steady, scored.json())


def test_no_public_route_reveals_the_draw_early():
    event, public = Event().draw(*NAMES), Client()
    event.do("publish_list")
    files = logs_of(*(event[name] for name in NAMES))
    sent(event.contest, files["UA4PBB.cbr"])
    for name in NAMES:
        event.do("interim_score", name, qsos=8, score=64, by=event.clear(name))
    # Only one station's logs are in, which must not show either.
    event.hand_in("Москва", files)
    judged(event.contest)
    call = event["Москва"].calls[0]
    stranger, told = probe(event, files, call)

    before = everything_open_to("", public, event, [stranger])
    assert sum(answer.startswith("200") for answer in before.values()) >= 15
    assert not secrets_in({path: answer for path, answer in before.items() if stranger in path}, NAMES)
    secrets = [*CALLS, *CODES, current_draw(event.contest).secret]
    assert not secrets_in({path: answer for path, answer in before.items() if stranger not in path}, secrets)
    with pytest.raises(InputError, match=r"onsite\.reveal_first"):
        released(event.contest)

    # Had the lots fallen the other way, the public would have seen the very same bytes.
    swap_the_calls(event)
    assert everything_open_to("", public, event, [stranger]) == before
    assert probe(event, files, call)[1] == told
    assert probe(event, files, event["Москва"].calls[0])[1][0]["state"] == told[0]["state"]

    event.do("reveal", early="A test")
    assert secrets_in(everything_open_to("", public, event, [stranger]), secrets)


def test_a_referee_sees_only_their_own_station():
    event = Event().draw(*NAMES)
    referee, other = event.referee("Москва"), event["Тверь"]
    event.hand_in("Тверь", logs_of(other))
    answers = everything_open_to("referee", referee, event, [])
    assert not secrets_in(answers, [*other.calls, *other.codes, other.feed.key])
    assert event["Москва"].calls[0] in answers[event.path("referee_page", "Москва")]
    for view in ("note_breach", "interim_score", "upload_logs", "receipt", "take_protest"):
        assert event.post(view, "Тверь", by=referee).status_code == 404
    assert referee.get(url("recordings:hand_in", event.contest, station="Москва")).status_code == 200
    assert referee.get(url("recordings:hand_in", event.contest, station="Тверь")).status_code == 404


def test_until_the_envelopes_open_a_referee_learns_no_call():
    later = f"{timezone.now() + timedelta(days=2):%Y-%m-%d}"
    event = Event(*["2019-07-20T", f"{later}T"] * 9).draw("Москва")
    referee, files = event.referee("Москва"), logs_of(event["Москва"])
    page = text_of(referee.get(event.path("referee_page", "Москва")))
    assert f"sealed until {later} 06:45" in page
    assert not [call for call in CALLS if call in page]
    tried = event.post("upload_logs", "Москва", logs=[upload(*next(iter(files.items())))], by=referee)
    assert "sealed until" in text_of(tried)
    assert "The contest is not over" in text_of(event.post("reveal"))
