"""The forms that complete a log's header."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.judging.declaring import POWERS
from radiojudge.logs.operators import SPORT_RANKS, Operator
from radiojudge.portal.forms import CallField, Form
from radiojudge.portal.intake.completing import Completer, may_complete
from radiojudge.portal.intake.quotas import COMPLETIONS
from radiojudge.portal.models import Receipt
from radiojudge.portal.pages import done, language, show, url, words
from radiojudge.standings.tables import part_title
from radiojudge.texts import InputError, message, spell

MOST_OPERATORS = 9


class CategoryForm(Form):
    section = "portal"
    category = forms.ChoiceField()
    power = forms.ChoiceField()


class OperatorForm(Form):
    section = "portal"
    name = forms.RegexField(r"^[^\W\d_]+([ .'’-]+[^\W\d_]+)+\.?$", max_length=100)
    born = forms.IntegerField(min_value=1900, max_value=2099)
    rank = forms.ChoiceField()
    call = CallField(required=False)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.offer("rank", [("", "—"), *zip(SPORT_RANKS, words("publishing.ranks").split(","), strict=True)])


def _completer(receipt: Receipt, number: int, what: str) -> Completer:
    submission = get_object_or_404(receipt.submissions, pk=number)
    if not may_complete(submission, what):
        raise InputError(message("intake.nothing_to_complete"))
    COMPLETIONS.spend(receipt.key)
    return Completer(submission)


def complete_category(request: HttpRequest, receipt: Receipt, number: int) -> HttpResponseBase:
    completer, rules = _completer(receipt, number, "category"), receipt.contest.rules
    if not (codes := completer.open_categories()):
        raise InputError(message("intake.no_category_is_open"))
    form = CategoryForm.of(request, initial={"power": completer.power})
    titles = [(code, spell(part_title("category", code, rules), language())) for code in codes]
    form.offer("category", [("", "—"), *((code, f"{code} — {title}") for code, title in titles)])
    form.offer("power", [("", "—"), *((power, words(f"portal.power_{power.lower()}")) for power in POWERS)])
    if form.is_valid():
        with form.reporting():
            line = completer.category_line(form.cleaned_data["category"], form.cleaned_data["power"])
        if not form.errors:
            completer.complete("category", [line])
            return done(request, url("receipt_page", receipt), "portal.completed")
    return show(request, "form.html", contest=receipt.contest, form=form, page="portal.complete_category")


def complete_operators(request: HttpRequest, receipt: Receipt, number: int) -> HttpResponseBase:
    completer = _completer(receipt, number, "operators")
    known = [person._asdict() for person in completer.submission.reading.operators if not person.coach]
    rows = min(MOST_OPERATORS, max(3, len(known) + 1))
    people = [
        OperatorForm.of(
            request, prefix=f"operator{row}", initial=[*known, *[{}] * rows][row], use_required_attribute=False
        )
        for row in range(rows)
    ]
    # A row whose name is rubbed out is left out.
    filled = [one for row, one in enumerate(people) if not row or request.POST.get(one.add_prefix("name"), "").strip()]
    if request.method == "POST" and all([one.is_valid() for one in filled]):  # noqa: C419
        completer.complete(
            "operators", list(completer.operator_lines([Operator(**one.cleaned_data) for one in filled]))
        )
        return done(request, url("receipt_page", receipt), "portal.completed")
    for one in people:
        if one not in filled:
            one.errors.clear()
    status = 400 if request.method == "POST" else 200
    return show(request, "public/operators.html", status, contest=receipt.contest, people=people)
