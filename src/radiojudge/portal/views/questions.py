"""The panel works through its questions."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase

from radiojudge.portal.access import name_of
from radiojudge.portal.forms import Form
from radiojudge.portal.intake.reading import lines_of
from radiojudge.portal.intake.versions import for_the_panel
from radiojudge.portal.judging import deciding
from radiojudge.portal.judging.drafts import Draft, latest_draft
from radiojudge.portal.judging.matters import Matter, open_matters
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, show, url, words
from radiojudge.portal.views.decisions import decisions_on, described, value_field
from radiojudge.portal.views.evidence import both_logs, disputed_lines

MOST_LINES = 30


class AnswerForm(Form):
    reason = forms.CharField(max_length=500, widget=forms.TextInput({"list": "reasons", "autocomplete": "off"}))


def questions(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft = latest_draft(contest)
    matters, waiting = open_matters(contest, draft), for_the_panel(contest).count()
    return show(request, "desk/questions.html", contest=contest, draft=draft, matters=matters, waiting=waiting)


def question(request: HttpRequest, contest: Contest, matter: str) -> HttpResponseBase:
    draft = latest_draft(contest)
    matters = open_matters(contest, draft)
    position = next((position for position, one in enumerate(matters) if one.key == matter), None)
    if position is None:
        return done(request, url("questions", contest), "desk.question_is_closed")
    found, following = matters[position], [*matters[position + 1 :], *matters[:position]]
    form, proposal = _form(request, contest, found), found.question.proposal
    if form.is_valid():
        with form.reporting():
            _answer(request, contest, found, form)
            after = url("question", contest, following[0].key) if following else url("questions", contest)
            return done(request, after, "desk.decided")
    return show(
        request,
        "desk/question.html",
        contest=contest,
        matter=found,
        position=position + 1,
        count=len(matters),
        following=following[0] if following else None,
        form=form,
        described=described,
        alike=sum(_is_dismissed_with(found, other) for other in following),
        reasons=dict.fromkeys(contest.decisions.reverse().values_list("reason", flat=True)[:30]),
        **_evidence(contest, draft, proposal.entry, proposal.file, proposal.line),
    )


def answer_question(request: HttpRequest, contest: Contest, matter: str) -> HttpResponseBase:
    """A route of its own, since the secretary may look but not decide."""
    return question(request, contest, matter)


def _is_dismissed_with(matter: Matter, other: Matter) -> bool:
    """The engine dismisses an entry's, or a file's, questions of one kind together."""
    one, two = matter.question, other.question
    return matter.is_engines and (one.kind, *one.proposal[1:3]) == (two.kind, *two.proposal[1:3])


def _form(request: HttpRequest, contest: Contest, matter: Matter) -> AnswerForm:
    form, proposal = AnswerForm.of(request), matter.question.proposal
    if field := value_field(proposal.action, contest):
        field.initial, field.required, field.label = proposal.value, False, words(f"desk.value_{proposal.action}")
        form.fields = {"value": field, **form.fields}
    return form


def _answer(request: HttpRequest, contest: Contest, matter: Matter, form: AnswerForm) -> None:
    author, reason = name_of(request.user), form.cleaned_data["reason"]
    proposal = matter.question.proposal._replace(author=author, reason=reason)
    if request.POST.get("choice") == "accept" and proposal.action != "dismiss":
        deciding.decide(contest, proposal._replace(value=form.cleaned_data.get("value", "")), matter.key)
    elif matter.is_engines:
        dismissal = proposal._replace(action="dismiss", value=matter.question.kind, line=None, tour=None)
        deciding.decide(contest, dismissal, matter.key)
    else:
        deciding.leave_as_it_is(contest, matter.key, proposal.entry, author, reason)


def _evidence(contest: Contest, draft: Draft | None, entry: str, file: str, line: int | None) -> dict[str, Any]:
    if draft is None:
        return {"qso": None, "heads": [], "disputed": ([], []), "entry": None, "decisions": []}
    row = draft.entry(entry)
    qso = both_logs(draft, file, line) if file and line else None
    numbers = [draft.summary.files.get(file), *(row.files.values() if row else ())]
    files = [] if qso else contest.submissions.filter(pk__in=numbers).select_related("file")
    return {
        "entry": row,
        "qso": qso,
        "decisions": decisions_on(contest, row) if row else [],
        "heads": [(one, lines_of(one.file.read())[:MOST_LINES]) for one in files],
        "disputed": disputed_lines(draft, entry, MOST_LINES) if row and not qso else ([], []),
    }
