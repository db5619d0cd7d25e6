"""Every route, as every role."""

import re

import pytest
from building import CUP, RRTC
from django.test import Client
from django.urls import URLResolver, get_resolver
from portal.factories import a_contest, a_user, body_of, member, released, send_all, signed_in, three_logs

from radiojudge.portal import protests
from radiojudge.portal.judging.deciding import leave_as_it_is
from radiojudge.portal.models import Event
from radiojudge.portal.pages import url
from radiojudge.portal.routes import Route
from radiojudge.texts import wording

pytestmark = pytest.mark.usefixtures("portal")
VISITORS = ["public", "account", "other_chief", "referee", "secretary", "judge", "chief", "administrator"]
# The least of VISITORS that each core route admits, stated here apart from the routes themselves.
LEAST = {
    "public": """home contest_page send logs_received rule_file results release_changes release_file logs_api sign_in
        join receipt_page send_again own_log confirm complete_category complete_operators report protest""",
    "account": "sign_out my_contests change_password",
    "secretary": """overview judge progress audit_log logs upload_logs paper_log log_page log_file questions
        question entries entry_page qso_page draft_tables absent_stations working_paper decisions decision_page
        releases compare any_release_file protests enter_protest""",
    "judge": "export extend_deadline settle_log change_link answer_question decide undo answer_protest",
    "chief": "release contest_settings change_rules protocol_settings members invite cancel_invitations change_role",
    "administrator": "all_accounts reset_link portal_audit_log",
}
ADMITTED = {
    f"portal:{name}": set(VISITORS[VISITORS.index(least) :]) for least, names in LEAST.items() for name in names.split()
} | {"portal:new_contest": {"other_chief", "chief", "administrator"}}


def routes(patterns=None, prefix="/", app=""):
    for one in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(one, URLResolver):
            yield from routes(one.url_patterns, prefix + str(one.pattern), one.namespace or app)
        else:
            yield f"{app}:{one.name}", prefix + str(one.pattern), one.callback


def filled(pattern, **values):
    return re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(values.get(found[1], 1)), pattern)


def visitors(contest):
    clients = {role: member(contest, role) for role in ("referee", "secretary", "judge", "chief")}
    others = {"account": a_user(), "other_chief": a_user(a_contest(CUP)), "administrator": a_user(is_superuser=True)}
    return {"public": Client(), **clients, **{name: signed_in(user) for name, user in others.items()}}


def is_let_in(response):
    return response.status_code != 403 and not response.get("Location", "").startswith(url("sign_in"))


@pytest.mark.only_on("sqlite")
def test_each_route_admits_whom_it_should_and_nobody_else():
    contest = a_contest(RRTC)
    receipt, clients = contest.receipts.create(call="UA3AAA", trusted=True), visitors(contest)
    # Signing out comes last.
    for name, pattern, route in sorted(routes(), key=lambda found: found[0] == "portal:sign_out"):
        assert isinstance(route, Route), name
        path = filled(pattern, contest=contest.slug, receipt=receipt.key, number=10**6)
        for method in {"GET", "POST"}.intersection(route.methods):
            admitted = set()
            for visitor, client in clients.items():
                events = Event.objects.count()
                response = client.generic(method, path)
                body_of(response)
                if is_let_in(response):
                    admitted.add(visitor)
                else:
                    assert Event.objects.count() == events, name
            if name.startswith("portal:"):
                assert admitted == ADMITTED[name], (name, method)
            elif pattern.startswith("/desk/"):
                assert admitted.isdisjoint({"public", "account", "other_chief"}), (name, method)
                assert "administrator" in admitted, (name, method)


def test_a_number_from_another_contest_opens_nothing():
    theirs = a_contest()
    file = send_all(theirs, three_logs())["UA3AAA"]
    with theirs.locked():
        leave_as_it_is(theirs, "matter", "UA3AAA", "Orlov", "Fine")
        protests.file_protest(theirs, "UA3AAA", "Line 3")
    a_user(theirs)
    released(theirs)
    assert {file.pk, theirs.decisions.get().pk, theirs.protests.get().pk, theirs.members.get().pk} == {1}
    ours = a_contest(CUP)
    chief, receipt = member(ours), ours.receipts.create(call="UA3AAA", trusted=True)
    numbered = [found for found in routes() if re.search("<slug:(contest|receipt)>.*<int:", found[1])]
    assert len(numbered) > 10
    for name, pattern, route in numbered:
        path = filled(pattern, contest=ours.slug, receipt=receipt.key, language="en", name="index.html")
        assert chief.generic(route.methods[-1].replace("HEAD", "GET"), path).status_code == 404, name


@pytest.mark.only_on("sqlite")
def test_every_post_needs_its_forms_token_but_those_for_programs():
    contest = a_contest(RRTC)
    receipt, forger = contest.receipts.create(call="UA3AAA", trusted=True), Client(enforce_csrf_checks=True)
    forger.force_login(a_user(is_superuser=True))
    for name, pattern, route in routes():
        if "POST" in route.methods and not pattern.startswith("/api/"):
            assert forger.post(filled(pattern, contest=contest.slug, receipt=receipt.key)).status_code == 403, name


@pytest.mark.only_on("sqlite")
def test_every_post_has_words_in_the_audit_log():
    assert all(wording(name.replace(":", ".did_")) for name, _, route in routes() if "POST" in route.methods)


@pytest.mark.only_on("sqlite")
def test_private_pages_are_not_cached_framed_or_named_to_other_sites():
    receipt = a_contest().receipts.create(call="UA3AAA", trusted=True)
    headers = Client().get(url("receipt_page", receipt)).headers
    assert (headers["Cache-Control"], headers["Referrer-Policy"]) == ("private, no-store", "same-origin")
    assert all(part in headers["Content-Security-Policy"] for part in ("default-src 'self';", "frame-ancestors 'none'"))
    assert Client().get(url("receipt_page", receipt.key[:-1])).status_code == 404
