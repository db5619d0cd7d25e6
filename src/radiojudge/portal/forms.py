"""The base of every form, and the kinds of field that several use."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, Self

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpRequest

from radiojudge.logs.fields import read_call
from radiojudge.portal.pages import language, words
from radiojudge.rules.editions import YEARS
from radiojudge.texts import InputError, catalogue


class Form(forms.Form):
    """A field's label is the text `field_NAME` of the catalogue `section`, and its hint is `hint_NAME`, if any."""

    section = "desk"
    required_css_class = "required"

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.label_suffix = ""
        for name, field in self.fields.items():
            field.label = field.label or words(f"{self.section}.field_{name}")
            if f"hint_{name}" in catalogue(self.section):
                field.help_text = words(f"{self.section}.hint_{name}")
                if isinstance(field, forms.RegexField):
                    field.error_messages["invalid"] = words("portal.not_as_hinted")

    @classmethod
    def of(cls, request: HttpRequest, **options: Any) -> Self:
        """Filled with the post, if there is one."""
        return cls(request.POST, request.FILES, **options) if request.method == "POST" else cls(**options)

    def offer(self, name: str, choices: Iterable[tuple[object, str]]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(choices)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """An InputError inside undoes what was done there, and becomes the form's error."""
        try:
            with transaction.atomic():
                yield
        except InputError as error:
            for item in error.messages:
                place = f"{item.file}:{item.line}: " if item.file else ""
                self.add_error(None, place + item.text(language()))


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        moment = super().to_python(value)
        if moment and moment.year not in YEARS:
            raise forms.ValidationError(self.error_messages["invalid"])
        return moment.astimezone(UTC) if moment else None


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class LongText(forms.CharField):
    def __init__(self, rows: int = 3, max_length: int | None = 2000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)


class CallField(forms.CharField):
    def clean(self, value: Any) -> str:
        typed = super().clean(value)
        if typed and not (call := read_call(typed[:40])):
            raise forms.ValidationError(words("portal.not_a_call"))
        return str(call) if typed else ""


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Gives a list."""

    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        return [file for one in data or [None] if (file := clean_one(one, initial))]
