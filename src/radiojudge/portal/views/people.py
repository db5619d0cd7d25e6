"""Who is on which panel."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone

from radiojudge.portal import accounts
from radiojudge.portal.access import role_in
from radiojudge.portal.forms import Form
from radiojudge.portal.models import ROLES, Contest
from radiojudge.portal.pages import absolute, done, show, url, words
from radiojudge.texts import InputError, message


class RoleForm(Form):
    section = "accounts"
    role = forms.ChoiceField(required=False, initial="judge")

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.offer("role", [(role, words(f"accounts.role_{role}")) for role in ROLES])


def _role(request: HttpRequest) -> str:
    form = RoleForm.of(request)
    if not form.is_valid():
        raise InputError(message("portal.bad_request"))
    return str(form.cleaned_data["role"])


def my_contests(request: HttpRequest) -> HttpResponseBase:
    roles = ((contest, role_in(contest, request.user)) for contest in Contest.objects.order_by("-created"))
    return show(request, "desk/my_contests.html", contests=[(contest, role) for contest, role in roles if role])


def members(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(
        request,
        "desk/members.html",
        contest=contest,
        members=contest.members.select_related("user").order_by("pk"),
        invitations=contest.invitations.filter(expires__gt=timezone.now()).count(),
        roles=ROLES,
        form=RoleForm(),
    )


def invite(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    role = _role(request) or "judge"
    return _link(request, accounts.invite(contest, role), words(f"accounts.role_{role}"), url("members", contest))


def cancel_invitations(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    contest.invitations.all().delete()
    return done(request, url("members", contest), "desk.saved")


def change_role(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    member = get_object_or_404(contest.members, pk=number)
    accounts.set_role(member, _role(request))
    is_still_chief = role_in(contest, request.user) == "chief"
    return done(request, url("members", contest) if is_still_chief else url("my_contests"), "desk.saved")


def all_accounts(request: HttpRequest) -> HttpResponseBase:
    users = User.objects.prefetch_related("memberships__contest").order_by("username")
    return show(request, "accounts/all.html", users=users)


def reset_link(request: HttpRequest, number: int) -> HttpResponseBase:
    user = get_object_or_404(User, pk=number)
    return _link(request, accounts.invite_to_reset(user), user.username, url("all_accounts"))


def _link(request: HttpRequest, key: str, whose: str, back: str) -> HttpResponseBase:
    link = absolute(request, url("join", key))
    return show(request, "accounts/link.html", 201, link=link, whose=whose, back=back, days=accounts.INVITATION_DAYS)
