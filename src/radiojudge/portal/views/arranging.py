"""Opening a contest, and its settings."""

import io
import tempfile
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponseBase
from PIL import Image

from radiojudge.logs.sources import Source
from radiojudge.portal import contests
from radiojudge.portal.access import role_in
from radiojudge.portal.forms import DayField, FilesField, Form, LongText, MomentField
from radiojudge.portal.intake.names import safe_name
from radiojudge.portal.models import Contest, StoredFile, rules_from
from radiojudge.portal.pages import done, language, show, url, words
from radiojudge.rules.contest import Contest as Rules
from radiojudge.rules.editions import YEARS, moved_to
from radiojudge.rules.loading import bundled_ids, load_rules
from radiojudge.texts import InputError, message, printable

_OFFICIAL = ("post", "name", "qualification", "city")
_MOST_PIXELS = 40_000_000
_bundled = cache(load_rules)


class NewContestForm(Form):
    source = forms.ChoiceField(required=False)
    rule_files = FilesField(required=False)
    first_day = DayField(required=False)
    deadline = MomentField(required=False)


class SettingsForm(Form):
    deadline = MomentField(required=False)
    languages = forms.ChoiceField()
    roster = forms.FileField(required=False)
    drop_roster = forms.BooleanField(required=False)
    norms = forms.FileField(required=False)
    drop_norms = forms.BooleanField(required=False)


class RulesForm(Form):
    text = LongText(rows=28, max_length=2**20, strip=False)
    rule_files = FilesField(required=False)


class PictureField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        if not (file := super().clean(data, initial)):
            return None
        picture: bytes = file.read()
        try:
            with Image.open(io.BytesIO(picture), formats=["PNG", "JPEG"]) as opened:
                if opened.width * opened.height <= _MOST_PIXELS and opened.load():
                    return picture
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            pass
        raise forms.ValidationError(words("desk.not_a_picture"))


class ProtocolForm(Form):
    organisers = LongText(rows=2, required=False)
    discipline = forms.CharField(max_length=200, required=False)
    place = forms.CharField(max_length=200, required=False)
    panel = LongText(rows=5, required=False)
    logo = PictureField(required=False)
    drop_logo = forms.BooleanField(required=False)
    background = PictureField(required=False)
    drop_background = forms.BooleanField(required=False)


def _uploaded_rules(files: list[UploadedFile]) -> Rules:
    """A rule file, with the country files that it names."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch) / safe_name(file.name or "", ()) for file in files]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(file.read())
        main = max(paths, key=lambda path: ".toml" in path.name.lower())
        try:
            return load_rules(main)
        except InputError as error:
            raise InputError(
                *(message(one.code, Path(one.file).name, one.line, **one.values) for one in error.messages)
            ) from None


def _edition(rules: Rules, first_day: date) -> Rules:
    if first_day.year not in YEARS:
        raise InputError(message("desk.bad_first_day"))
    return rules_from(moved_to(rules, first_day, language()), rules.origin.files)


def new_contest(request: HttpRequest) -> HttpResponseBase:
    own = {f"own:{one.slug}": one for one in Contest.objects.order_by("-created") if role_in(one, request.user)}
    sources = {key: one.rules for key, one in own.items()} | {name: _bundled(name) for name in bundled_ids()}
    form = NewContestForm.of(request)
    titles = {key: rules.title.text(language()) for key, rules in sources.items()}
    form.offer(
        "source",
        [
            ("", "—"),
            *((key, words("desk.own_source", title=title) if key in own else title) for key, title in titles.items()),
        ],
    )
    if form.is_valid():
        with form.reporting():
            given = form.cleaned_data
            if bool(given["source"]) == bool(given["rule_files"]):
                raise InputError(message("desk.one_source"))
            rules = sources[given["source"]] if given["source"] else _uploaded_rules(given["rule_files"])
            rules = _edition(rules, given["first_day"]) if given["first_day"] else rules
            contest = contests.open_contest(rules, language(), given["deadline"])
            if earlier := own.get(given["source"]):
                contests.carry_over(earlier, contest)
            assert isinstance(request.user, User)
            contest.members.create(user=request.user, role="chief")
            return done(request, url("overview", contest))
    return show(request, "form.html", form=form, page="desk.new_contest")


def contest_settings(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = SettingsForm.of(request, initial={"deadline": contest.deadline, "languages": "_".join(contest.languages)})
    form.offer("languages", [(choice, words(f"desk.languages_{choice}")) for choice in ("ru_en", "en_ru", "ru", "en")])
    _offer_to_drop(form, contest, "roster", "norms")
    if not any(category.roster for category in contest.rules.categories):
        del form.fields["roster"]
    if form.is_valid():
        with form.reporting():
            given = form.cleaned_data
            contest.deadline, contest.languages = given["deadline"], given["languages"].split("_")
            contest.save()
            for name in ("roster", "norms"):
                if (file := given.get(name)) or given.get(f"drop_{name}"):
                    contests.set_table(contest, name, Source.of(printable(file.name), file.read()) if file else None)
            return done(request, request.path, "desk.saved")
    return show(request, "desk/settings.html", contest=contest, form=form, page="desk.contest_settings")


def _offer_to_drop(form: Form, contest: Contest, *names: str) -> None:
    for name in names:
        if getattr(contest, f"{name}_id") is None:
            del form.fields[f"drop_{name}"]


def change_rules(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = RulesForm.of(request, initial={"text": contest.rules_text})
    if form.is_valid():
        with form.reporting():
            files, text = form.cleaned_data["rule_files"], form.cleaned_data["text"].replace("\r\n", "\n")
            rules = _uploaded_rules(files) if files else rules_from(text, contest.rule_files)
            contests.change_rules(contest, rules)
            return done(request, url("overview", contest), "desk.saved")
    return show(request, "desk/settings.html", contest=contest, form=form, page="desk.change_rules")


def protocol_settings(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    kept = contest.publication
    panel = "\n".join(
        "; ".join(official[key] for key in _OFFICIAL if key in official) for official in kept.get("panel", [])
    )
    form = ProtocolForm.of(
        request, initial=kept | {"organisers": "\n".join(kept.get("organisers", [])), "panel": panel}
    )
    _offer_to_drop(form, contest, "logo", "background")
    if form.is_valid():
        given = form.cleaned_data
        officials = (map(str.strip, line.split(";", len(_OFFICIAL) - 1)) for line in _lines(given["panel"]))
        contest.publication = {
            "organisers": _lines(given["organisers"]),
            "discipline": printable(given["discipline"]),
            "place": printable(given["place"]),
            "panel": [dict(zip(_OFFICIAL, official, strict=False)) for official in officials],
        }
        for name in ("logo", "background"):
            if given[name] or given.get(f"drop_{name}"):
                setattr(contest, name, StoredFile.keep(given[name]) if given[name] else None)
        contest.save()
        return done(request, request.path, "desk.saved")
    return show(request, "desk/settings.html", contest=contest, form=form, page="desk.protocol_settings")


def _lines(text: str) -> list[str]:
    return [printable(line).strip() for line in text.splitlines() if line.strip()]
