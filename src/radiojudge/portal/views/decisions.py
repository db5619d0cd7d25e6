"""The panel's decisions: the list, a new one, what each changed, and undoing."""

from typing import cast, get_args

from django import forms
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.judging.decisions import Action, Decision
from radiojudge.portal.access import name_of
from radiojudge.portal.forms import Form
from radiojudge.portal.judging import deciding
from radiojudge.portal.judging.drafts import EntryRow, latest_draft
from radiojudge.portal.judging.inputs import Snapshot, as_row
from radiojudge.portal.models import Contest
from radiojudge.portal.models import Decision as StoredDecision
from radiojudge.portal.pages import done, language, show, url, words
from radiojudge.publish.phrases import ruling
from radiojudge.radio.subjects import subjects
from radiojudge.rules.base import Status
from radiojudge.texts import InputError, message

ON_AN_ENTRY = ("status", "category", "penalty", "subject", "region", "sex", "name", "header", "unreliable")
ON_A_LINE = ("strike", "restore")


class DecisionForm(Form):
    entry = forms.CharField(max_length=200, widget=forms.HiddenInput)
    file = forms.CharField(max_length=200, required=False, widget=forms.HiddenInput)
    line = forms.IntegerField(min_value=1, max_value=10**9, required=False, widget=forms.HiddenInput)
    # The version of the file in which the judge saw that line.
    submission = forms.IntegerField(required=False, widget=forms.HiddenInput)
    tour = forms.TypedChoiceField(coerce=int, empty_value=None, required=False)
    reason = forms.CharField(max_length=500)


def value_field(action: str, contest: Contest) -> forms.Field | None:
    """None for an action that takes no value."""
    choices: dict[str, str]
    match action:
        case "status":
            choices = {status: words(f"judging.status_{status}") for status in get_args(Status)}
        case "category":
            choices = {code: code for code in contest.rules.category_codes}
        case "sex":
            choices = {sex: words(f"standings.{sex}") for sex in ("men", "women")}
        case "subject":
            names = {code: f"{subject.name.text(language())} ({code})" for code, subject in subjects().items()}
            choices = dict(sorted(names.items(), key=lambda pair: pair[1]))
        case "penalty" | "region" | "name" | "header":
            return forms.CharField(max_length=300)
        case _:
            return None
    return forms.ChoiceField(choices=[("", "—"), *choices.items()])


def described(made: StoredDecision) -> str:
    return words("desk.left_as_it_is") if made.action == "dismiss" else ruling(as_row(made), language())


def decisions_on(contest: Contest, entry: EntryRow) -> QuerySet[StoredDecision]:
    about_it = Q(entry=entry.name) | Q(submission__in=entry.files.values())
    return contest.decisions.filter(about_it, undone=None).select_related("submission")


def decisions(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(
        request,
        "desk/decisions.html",
        contest=contest,
        decisions=contest.decisions.select_related("submission").reverse(),
        at_intake=[(row, ruling(row, language())) for row in Snapshot.of(contest).decisions if not row.row],
        described=described,
    )


def decide(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    action, tours = request.GET.get("action", ""), contest.rules.tours
    if action not in (*ON_AN_ENTRY, *ON_A_LINE):
        raise Http404
    form = DecisionForm.of(request, initial=request.GET.dict())
    form.offer(
        "tour", [("", words("desk.whole_contest")), *((number + 1, str(number + 1)) for number in range(len(tours)))]
    )
    if action != "penalty" or len(tours) == 1:
        del form.fields["tour"]
    if field := value_field(action, contest):
        field.label = words(f"desk.value_{action}")
        form.fields = {"value": field, **form.fields}
    if form.is_valid():
        with form.reporting():
            seen, draft = form.cleaned_data.pop("submission"), latest_draft(contest)
            if seen and draft and draft.summary.files.get(form.cleaned_data["file"]) != seen:
                raise InputError(message("desk.file_not_in_use", file=form.cleaned_data["file"]))
            decision = Decision(cast(Action, action), author=name_of(request.user), **form.cleaned_data)
            return done(request, url("decision_page", contest, deciding.decide(contest, decision).pk))
    subject = " · ".join(filter(None, (form[name].value() for name in ("entry", "file", "line"))))
    return show(request, "desk/decide.html", contest=contest, form=form, action=action, subject=subject)


def decision_page(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    made = get_object_or_404(contest.decisions, pk=number)
    run = made.run if made.run and made.run.state == "done" else None
    others = run.decisions.exclude(number=made.number) if run else []
    return show(request, "desk/decision.html", contest=contest, made=made, run=run, others=others, described=described)


def undo(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    deciding.undo(get_object_or_404(contest.decisions, pk=number))
    return done(request, url("decision_page", contest, number))
