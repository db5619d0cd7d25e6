"""Signing in and out, one-time links, passwords."""

from typing import Any

from django import forms
from django.contrib import auth
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest, HttpResponseBase
from django.utils.http import url_has_allowed_host_and_scheme

from radiojudge.portal import accounts
from radiojudge.portal.forms import Form
from radiojudge.portal.limits import address_of
from radiojudge.portal.models import Invitation
from radiojudge.portal.pages import done, refusal, show, url, words
from radiojudge.texts import message


def _password(kind: str) -> forms.CharField:
    return forms.CharField(max_length=200, strip=False, widget=forms.PasswordInput({"autocomplete": kind}))


class SignInForm(Form):
    section = "accounts"
    username = forms.CharField(max_length=60, widget=forms.TextInput({"autocomplete": "username"}))
    password = _password("current-password")


class NewPasswordForm(Form):
    section = "accounts"
    new_password = _password("new-password")
    password_again = _password("new-password")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors:
            if given["new_password"] != given["password_again"]:
                raise forms.ValidationError(words("accounts.passwords_differ"))
            validate_password(given["new_password"], User(username=given.get("new_username", "")))
        return given


class NewAccountForm(NewPasswordForm):
    full_name = forms.CharField(max_length=100)
    new_username = forms.RegexField(r"^[\w.@+-]+$", max_length=60, strip=True)
    field_order = ["full_name", "new_username"]


class ChangePasswordForm(NewPasswordForm):
    password = _password("current-password")
    field_order = ["password"]


def sign_in(request: HttpRequest) -> HttpResponseBase:
    form = SignInForm.of(request)
    if form.is_valid():
        given = form.cleaned_data
        if user := accounts.check_password(given["username"].casefold(), given["password"], address_of(request)):
            auth.login(request, user)
            wanted = request.GET.get("next", "")
            is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
            return done(request, wanted if is_ours else url("my_contests"))
        form.add_error(None, words("accounts.wrong_password"))
    return show(request, "form.html", form=form, page="accounts.sign_in")


def sign_out(request: HttpRequest) -> HttpResponseBase:
    auth.logout(request)
    return done(request, url("home"))


def join(request: HttpRequest, invitation: str) -> HttpResponseBase:
    found = accounts.invitation_for(invitation)
    if found is None:
        return refusal(request, 404, message("accounts.link_is_spent"))
    if found.user:
        return _reset_password(request, found, found.user)
    member = request.user if isinstance(request.user, User) and found.contest else None
    form = Form.of(request) if member else NewAccountForm.of(request)
    if form.is_valid():
        with form.reporting():
            if member:
                accounts.accept(found, member)
            else:
                given = form.cleaned_data
                names = (given["new_username"].casefold(), given["full_name"])
                auth.login(request, accounts.create_account(found, *names, given["new_password"]))
            return done(request, url("my_contests"))
    return show(request, "accounts/join.html", form=form, invitation=found, member=member)


def _reset_password(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponseBase:
    form = NewPasswordForm.of(request)
    if form.is_valid():
        accounts.reset_password(invitation, user, form.cleaned_data["new_password"])
        auth.login(request, user)
        return done(request, url("my_contests"), "accounts.password_is_changed")
    return show(request, "form.html", form=form, page="accounts.change_password", subject=user.username)


def change_password(request: HttpRequest) -> HttpResponseBase:
    form = ChangePasswordForm.of(request)
    if form.is_valid():
        given = form.cleaned_data
        if user := accounts.check_password(request.user.get_username(), given["password"], address_of(request)):
            user.set_password(given["new_password"])
            user.save()
            auth.login(request, user)
            return done(request, url("my_contests"), "accounts.password_is_changed")
        form.add_error("password", words("accounts.wrong_password"))
    return show(request, "form.html", form=form, page="accounts.change_password")
