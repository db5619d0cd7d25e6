"""A mailbox's settings."""

import re
from typing import Any

from django import forms
from django.utils import timezone

from radiojudge.portal.forms import Form, MomentField
from radiojudge.portal.mail.headers import ADDRESS
from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.passwords import seal
from radiojudge.portal.pages import words

_HOST = re.compile(r"(?:[a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}")
_THIS_COMPUTER = ("localhost", "127.0.0.1")
_SIDES = ("imap", "smtp")
# Where the password goes. Else a stored one could be had by pointing the robot at another server.
_GUARDED = ("login", *(f"{side}_{name}" for side in _SIDES for name in ("host", "port", "security")))


class _Host(forms.CharField):
    def clean(self, value: Any) -> str:
        host = str(super().clean(value)).lower()
        if len(host) > 253 or not _HOST.fullmatch(host):
            raise forms.ValidationError(words("mail.not_a_host"))
        return host


def _is_latin(value: str) -> None:
    if not (value.isascii() and value.isprintable()):
        raise forms.ValidationError(words("mail.not_latin"))


def _is_address(value: str) -> None:
    if not ADDRESS.fullmatch(value):
        raise forms.ValidationError(words("mail.not_an_address"))


class MailboxForm(Form):
    section = "mail"
    address = forms.CharField(validators=[_is_address])
    login = forms.CharField(max_length=200, required=False, validators=[_is_latin])
    password = forms.CharField(
        max_length=200,
        required=False,
        validators=[_is_latin],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    imap_host = _Host()
    imap_port = forms.IntegerField(min_value=1, max_value=65535, initial=993)
    imap_security = forms.ChoiceField()
    smtp_host = _Host()
    smtp_port = forms.IntegerField(min_value=1, max_value=65535, initial=465)
    smtp_security = forms.ChoiceField()
    since = MomentField(required=False)
    is_on = forms.BooleanField(required=False, initial=True)

    def __init__(self, *arguments: Any, box: Mailbox, **options: Any) -> None:
        """`box` may be a new one."""
        stored = {name: getattr(box, name) for name in self.base_fields if name != "password" and box.pk}
        super().__init__(*arguments, initial=stored, **options)
        self.box = box
        for side in _SIDES:
            self.offer(
                f"{side}_security", [(one, words(f"mail.security_{one}")) for one in ("tls", "starttls", "none")]
            )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        given["login"] = given["login"] or given["address"]
        if not given["password"] and any(given[name] != getattr(self.box, name) for name in _GUARDED):
            self.add_error("password", words("mail.password_wanted"))
        for side in _SIDES:
            if given[f"{side}_security"] == "none" and given[f"{side}_host"] not in _THIS_COMPUTER:
                self.add_error(f"{side}_security", words("mail.must_be_encrypted"))
        others = Mailbox.objects.filter(is_on=True).exclude(contest=self.box.contest)
        same = others.filter(address__iexact=given["address"]) | others.filter(
            imap_host=given["imap_host"], login__iexact=given["login"]
        )
        if given["is_on"] and (other := same.first()):
            raise forms.ValidationError(words("mail.box_is_taken", contest=other.contest.rules.title))
        return given

    def save(self) -> None:
        settings = dict(self.cleaned_data)
        if password := settings.pop("password"):
            settings["sealed_password"] = seal(password)
        fresh_start = {"due": timezone.now(), "imap_trouble": {}, "smtp_trouble": {}}
        Mailbox.objects.update_or_create(contest=self.box.contest, defaults=settings | fresh_start)
