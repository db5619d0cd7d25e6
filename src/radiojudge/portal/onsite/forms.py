"""The forms of the panel and of referees."""

from decimal import Decimal
from typing import Any, get_args

from django import forms
from django.http import HttpRequest

from radiojudge.portal.forms import FilesField, Form, LongText, MomentField
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite.applying import WAYS_OUT
from radiojudge.portal.onsite.checklists import PASSED
from radiojudge.portal.onsite.eligibility import with_clause
from radiojudge.portal.onsite.ledger import Movement
from radiojudge.portal.onsite.lots import Pools, read_pool
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.pages import language, words
from radiojudge.rules.on_site import applying
from radiojudge.texts import plain_number, printable


def category_title(contest: Contest, code: str) -> str:
    category = contest.rules.category(code)
    return f"{code}: {category.title.text(language())}" if category and category.title else code


def cited(title: object, clause: str) -> str:
    return with_clause(title, clause).text(language())


class OnSiteForm(Form):
    section = "onsite"


class Line(forms.CharField):
    """One line of plain words."""

    def __init__(self, max_length: int = 300, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return " ".join(printable(super().to_python(value) or "").split())


class Amount(forms.DecimalField):
    """Takes a decimal comma and spaces between thousands, in either language."""

    widget = forms.TextInput({"inputmode": "decimal"})

    def __init__(self, least: str, **options: Any) -> None:
        super().__init__(min_value=Decimal(least), max_digits=11, decimal_places=2, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python("".join(str(value or "").split()).replace(",", "."))


class DeadlineForm(OnSiteForm):
    deadline = MomentField(required=False)


class PriorityForm(OnSiteForm):
    priority = forms.IntegerField(min_value=1, max_value=10**6)


class PlaceForm(OnSiteForm):
    state = forms.ChoiceField()
    reason = Line()

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.offer("state", [(state, words(f"onsite.state_{state}")) for state in (*WAYS_OUT, "waiting")])


class MoneyForm(OnSiteForm):
    account = forms.ChoiceField()
    movement = forms.ChoiceField()
    amount = Amount("0.01")
    note = Line(required=False)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.offer("movement", [(movement, words(f"onsite.{movement}")) for movement in get_args(Movement)])


class RefundForm(OnSiteForm):
    refund = forms.ChoiceField(required=False)


class AdmissionForm(OnSiteForm):
    papers = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)
    force_majeure = Line(required=False)


class InspectionForm(OnSiteForm):
    referee_present = forms.ChoiceField(widget=forms.RadioSelect)
    conclusion = LongText(required=False)
    recheck = MomentField(required=False)

    @classmethod
    def for_station(cls, request: HttpRequest, station: Station) -> "InspectionForm":
        """A re-check starts from what was found before."""
        last, checks = station.last_inspection, applying(station.rules.inspection, station.category)
        form = cls.of(request, initial={f"check-{name}": mark for name, mark in last.marks.items()} if last else {})
        form.offer("referee_present", [("yes", words("onsite.yes")), ("no", words("onsite.no"))])
        # Under "No skimmer", the answer "no" could mean either.
        answers = [(PASSED, words("onsite.in_order")), ("no", words("onsite.fault"))]
        fields: dict[str, forms.Field] = {}
        for check in checks:
            name, label = f"check-{check.name}", cited(check.title, check.clause)
            if check.most is None:
                fields[name] = forms.ChoiceField(label=label, choices=answers, widget=forms.RadioSelect)
            else:
                fields[name] = Amount("0", label=label, help_text=words("onsite.at_most", most=check.most))
        form.fields = fields | form.fields
        return form

    @property
    def marks(self) -> dict[str, str]:
        return {
            name.removeprefix("check-"): plain_number(mark) if isinstance(mark, Decimal) else mark
            for name, mark in self.cleaned_data.items()
            if name.startswith("check-")
        }

    def clean(self) -> None:
        if self.cleaned_data.get("recheck") and not self.cleaned_data.get("conclusion"):
            self.add_error("conclusion", words("onsite.describe_the_faults"))


class PoolsForm(OnSiteForm):
    calls = LongText(rows=5, max_length=50_000)
    codes = LongText(max_length=50_000, required=False)
    positions = LongText(rows=2, max_length=50_000, required=False)

    @property
    def pools(self) -> Pools:
        return Pools(*(read_pool(self.cleaned_data.get(kind, "")) for kind in Pools._fields))


class WordForm(OnSiteForm):
    word = Line(max_length=100)


class RevealForm(OnSiteForm):
    early = Line(required=False)


class RefereeForm(OnSiteForm):
    referee = forms.TypedChoiceField(coerce=int, empty_value=None, required=False)
    qualified = forms.BooleanField(required=False)

    def clean(self) -> None:
        if self.cleaned_data.get("referee") and self.cleaned_data.get("qualified") is False:
            self.add_error("qualified", words("onsite.confirm_qualification"))


class BreachForm(OnSiteForm):
    kind = forms.ChoiceField(required=False)
    at = MomentField()
    details = LongText(rows=2, required=False)
    clause = Line(max_length=40, required=False)


class ScoreForm(OnSiteForm):
    qsos = forms.IntegerField(min_value=0, max_value=10**6)
    score = forms.IntegerField(min_value=0, max_value=10**12)


class LogsForm(OnSiteForm):
    logs = FilesField(allow_empty_file=True)


class HandInForm(OnSiteForm):
    things = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)


class ProtestForm(OnSiteForm):
    matter = LongText(rows=4)
    deposit = forms.BooleanField()
