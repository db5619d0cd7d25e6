"""The application: one form for the station, and one for each person whom it may name."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.http import HttpRequest

from radiojudge.logs.operators import SPORT_RANKS
from radiojudge.portal.access import JUDGES, admits
from radiojudge.portal.forms import CallField, DayField
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite.applying import Application
from radiojudge.portal.onsite.eligibility import Person
from radiojudge.portal.onsite.forms import Line, OnSiteForm, category_title
from radiojudge.portal.onsite.models import Station, rules_of
from radiojudge.portal.pages import language, words
from radiojudge.radio.subjects import subjects
from radiojudge.rules.on_site import OPERATOR, Eligibility


class PersonForm(OnSiteForm):
    full_name = Line(max_length=100, required=False)
    call = CallField(required=False)
    born = DayField(required=False)
    rank = forms.ChoiceField(choices=[("", "—"), *((rank, rank) for rank in SPORT_RANKS)], required=False)
    rank_given = DayField(required=False)
    address = Line(required=False)
    citizen = forms.BooleanField(required=False)

    def __init__(self, *arguments: Any, role: str, heading: str, is_needed: bool, asks: Eligibility, **options: Any):
        super().__init__(*arguments, **options)
        self.role, self.heading, self.is_needed = role, heading, is_needed
        if role == OPERATOR and asks.citizenship:
            self.fields["citizen"].label = asks.citizenship.text(language())
        else:
            del self.fields["citizen"]
        if role != OPERATOR or not asks.rank_years:
            del self.fields["rank_given"]

    def clean(self) -> None:
        if any(self.cleaned_data.values()) and self.cleaned_data.get("full_name") == "":
            self.add_error("full_name", words("onsite.name_the_person"))

    @property
    def person(self) -> Person:
        return Person(role=self.role, name=self.cleaned_data["full_name"], **self.cleaned_data)


class ApplicationForm(OnSiteForm):
    name = Line(max_length=40)
    category = forms.ChoiceField()
    subject = forms.ChoiceField()
    contact = Line()
    discounts = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)
    waiver = Line(required=False)
    people: list[PersonForm]

    @classmethod
    def for_station(
        cls, request: HttpRequest, contest: Contest, station: Station | None, by_panel: bool
    ) -> "ApplicationForm":
        rules = rules_of(contest)
        form = cls.of(request, initial={name: getattr(station, name) for name in cls.base_fields} if station else {})
        # It becomes a spreadsheet's cell and a file's name.
        plain = RegexValidator(r"^[^\W_][\w .()№-]*$", words("onsite.name_is_not_plain"))
        form.fields["name"].validators = [*form.fields["name"].validators, plain]
        form.offer("category", [(code, category_title(contest, code)) for code in rules.categories])
        by_name = sorted((subject.name.text(language()), code) for code, subject in subjects().items())
        form.offer("subject", [("", "—"), *((code, name) for name, code in by_name)])
        form.offer("discounts", [(one.name, one.title.text(language())) for one in rules.discounts])
        if not rules.discounts:
            del form.fields["discounts"]
        form.fields["waiver"].disabled = not admits(JUDGES, request.user, contest)
        if not by_panel:
            del form.fields["waiver"]
        form.people = _people_forms(request, contest, station.people if station else [])
        return form

    def clean(self) -> None:
        if not all(person.is_valid() for person in self.people):
            raise forms.ValidationError(words("onsite.see_people_below"))

    @property
    def application(self) -> Application:
        people = [form.person for form in self.people if form.cleaned_data["full_name"]]
        given: dict[str, Any] = {"discounts": [], **self.cleaned_data}
        return Application(**given, people=people)


def _people_forms(request: HttpRequest, contest: Contest, known: list[Person]) -> list[PersonForm]:
    rules = rules_of(contest)
    operators = max(crew.operators for crew in rules.crews)
    roles = [(OPERATOR, words("onsite.operator"), operators, operators)]
    roles += [(role.name, role.title.text(language()), role.least, role.most) for role in rules.roles]
    made = []
    for role, title, least, most in roles:
        named = [person.model_dump() | {"full_name": person.name} for person in known if person.role == role]
        for index in range(max(most, len(named))):
            made.append(
                PersonForm.of(
                    request,
                    prefix=f"{role}-{index + 1}",
                    initial=named[index] if index < len(named) else {},
                    role=role,
                    heading=f"{title} {index + 1}" if most > 1 else title,
                    is_needed=index < max(least, len(named)),
                    asks=rules.eligibility,
                )
            )
    return made
