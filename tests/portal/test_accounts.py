import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone
from portal.factories import PASSWORD, a_contest, a_user, member, signed_in, text_of

from radiojudge.portal import accounts
from radiojudge.portal.models import Event, Invitation
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")


def join(link, name="ua3aaa", password=PASSWORD):
    fields = {"full_name": "Orlov O. O.", "new_username": name, "new_password": password, "password_again": password}
    return Client().post(link, fields)


def sign_in(name, password=PASSWORD, address="127.0.0.1", **query):
    return Client(REMOTE_ADDR=address).post(url("sign_in", **query), {"username": name, "password": password})


def link_in(page):
    return re.search(r"/invitations/\w+/", page.content.decode())[0]


def test_the_first_link_makes_one_administrator_and_then_every_such_link_is_dead():
    first, second = (url("join", accounts.invite_first_judge()) for _ in range(2))
    assert join(first, password="password").status_code == 400
    assert join(first, "UA3AAA").status_code == 302
    assert [join(link, "other").status_code for link in (first, second)] == [404, 404]
    assert (User.objects.get().is_superuser, accounts.invite_first_judge()) == (True, None)
    assert sign_in("Ua3aaa").status_code == 302


def test_an_invitation_gives_one_person_one_role_until_it_expires():
    contest = a_contest()
    chief = member(contest)
    spent, expired = (link_in(chief.post(url("invite", contest), {"role": "secretary"})) for _ in range(2))
    assert "on this panel already" in text_of(chief.post(spent))
    assert [join(spent, name).status_code for name in ("chief0", "new", "newer")] == [400, 302, 404]
    assert (contest.members.get(user__username="new").role, User.objects.get(username="new").is_superuser) == (
        "secretary",
        False,
    )
    Invitation.objects.update(expires=timezone.now())
    assert join(expired).status_code == 404
    kept = str([*Event.objects.values(), *Invitation.objects.values()])
    assert not any(secret in kept for secret in (PASSWORD, spent[13:-1], expired[13:-1]))


def test_a_removed_judge_is_out_at_once_and_the_last_chief_stays():
    contest = a_contest()
    chief, judge = member(contest), member(contest, "judge")
    answers = [chief.post(url("change_role", contest, one.pk), {"role": ""}) for one in contest.members.order_by("pk")]
    assert [answer.status_code for answer in answers] == [409, 302]
    assert judge.get(url("overview", contest)).status_code == 403


def test_a_new_password_signs_the_account_out_elsewhere():
    user, admin = a_user(name="lost"), signed_in(a_user(is_superuser=True))
    elsewhere = signed_in(user)
    link = link_in(admin.post(url("reset_link", user.pk)))
    assert [join(link, password="a new long one").status_code for _ in range(2)] == [302, 404]
    assert (elsewhere.get(url("my_contests")).status_code, sign_in("lost", "a new long one").status_code) == (302, 302)


def test_changing_a_password_needs_the_old_one():
    client, new = signed_in(a_user(name="me")), {"new_password": "a new long one", "password_again": "a new long one"}
    assert [client.post(url("change_password"), new | {"password": old}).status_code for old in ("x", PASSWORD)] == [
        400,
        302,
    ]
    assert (sign_in("me").status_code, client.get(url("my_contests")).status_code) == (400, 200)


def test_guessing_is_throttled_but_does_not_lock_the_owner_out_elsewhere():
    a_user(name="chief")
    assert [sign_in("chief", f"guess {n}").status_code for n in range(6)] == [400] * 5 + [429]
    assert (sign_in("chief").status_code, sign_in("chief", address="127.0.0.2").status_code) == (429, 302)
    assert [sign_in(f"name{n}", "guess").status_code for n in range(26)] == [400] * 25 + [429]


def test_a_panel_behind_one_address_may_sign_in_often():
    a_user(name="chief")
    assert {sign_in("chief").status_code for _ in range(35)} == {302}


@pytest.mark.only_on("sqlite")
@pytest.mark.parametrize(
    ("wanted", "given"), [("/desk/new/", "/desk/new/"), ("//example.org/", "/desk/"), ("https://example.org", "/desk/")]
)
def test_signing_in_leads_only_to_our_own_pages(wanted, given):
    a_user(name="chief")
    assert sign_in("chief", next=wanted).url == given
