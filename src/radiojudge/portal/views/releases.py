"""Releases, and the protests against them."""

from pathlib import Path
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal import audit
from radiojudge.portal import protests as protesting
from radiojudge.portal.access import name_of
from radiojudge.portal.forms import Form, LongText, MomentField
from radiojudge.portal.judging import releasing
from radiojudge.portal.judging.comparing import compared
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.released import file_of, folder_of, language_of
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, own_file, show, url, words
from radiojudge.portal.stages import stage_of
from radiojudge.texts import InputError, message, say


class ReleaseForm(Form):
    name = forms.CharField(max_length=100)
    protests_until = MomentField(required=False)
    public_reports = forms.BooleanField(required=False)
    public_protocol = forms.BooleanField(required=False)
    # Of the draft that was the latest when the form was opened.
    digest = forms.CharField(widget=forms.HiddenInput)
    regardless = forms.BooleanField()


class ProtestForm(Form):
    by = forms.CharField(max_length=200)
    matter = LongText(rows=6)


class AnswerForm(Form):
    outcome = forms.ChoiceField()
    answer = LongText(rows=4)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.offer("outcome", [("", "—"), *((one, words(f"portal.protest_{one}")) for one in protesting.OUTCOMES)])


def releases(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    found, draft = contest.releases.select_related("run").reverse(), latest_draft(contest)
    return show(request, "desk/releases.html", contest=contest, releases=found, draft=draft, language_of=language_of)


def release(request: HttpRequest, contest: Contest, kind: str) -> HttpResponseBase:
    if kind not in ("preliminary", "final"):
        raise Http404
    final, draft, latest = kind == "final", latest_draft(contest), contest.latest_release
    cautions = list(releasing.cautions(contest, draft, final))
    earlier = contest.releases.filter(final=final).count()
    name = say(f"publishing.{kind}", contest.language) + (f" ({earlier + 1})" if earlier else "")
    shown = {"public_reports": latest.public_reports, "public_protocol": latest.public_protocol} if latest else {}
    digest = draft.run.outcome["digest"] if draft else ""
    form = ReleaseForm.of(request, initial={"name": name, "digest": digest, **shown})
    if final:
        del form.fields["protests_until"]
    if not cautions:
        del form.fields["regardless"]
    if form.is_valid():
        with form.reporting():
            if form.cleaned_data["digest"] != digest:
                raise InputError(message("desk.draft_has_changed"))
            releasing.release(contest, releasing.Order.model_validate(form.cleaned_data | {"final": final}))
            return done(request, url("releases", contest))
    bars = list(releasing.bars(contest, draft, final))
    return show(request, "desk/release.html", contest=contest, form=form, kind=kind, bars=bars, cautions=cautions)


def compare(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    """Two releases, or a release and the draft."""
    sides: dict[str, tuple[str, Path]] = {
        str(one.number): (one.name, folder_of(one, "")) for one in contest.releases.all()
    }
    if draft := latest_draft(contest):
        sides["draft"] = (words("desk.draft"), draft.results)
    before, after = (sides.get(request.GET.get(name, "")) for name in ("before", "after"))
    if before is None or after is None:
        raise Http404
    groups = compared(before[1], after[1])
    return show(request, "desk/compare.html", contest=contest, before=before[0], after=after[0], groups=groups)


def any_release_file(request: HttpRequest, contest: Contest, number: int, language: str, name: str) -> HttpResponseBase:
    path = file_of(get_object_or_404(contest.releases, number=number), language, name, for_the_panel=True)
    if path is None:
        raise Http404
    return own_file(path)


def protests(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(request, "desk/protests.html", contest=contest, is_open=protesting.window_is_open(contest))


def enter_protest(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if stage_of(contest) == "final":
        raise InputError(message("portal.protests_closed"))
    form = ProtestForm.of(request)
    if form.is_valid():
        protesting.file_protest(contest, **form.cleaned_data)
        return done(request, url("protests", contest), "desk.saved")
    return show(request, "desk/form.html", contest=contest, form=form, page="desk.enter_protest")


def answer_protest(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    protest, draft = get_object_or_404(contest.protests, pk=number), latest_draft(contest)
    form = AnswerForm.of(request, initial={"outcome": protest.outcome, "answer": protest.answer})
    if form.is_valid():
        protesting.answer(protest, form.cleaned_data["outcome"], form.cleaned_data["answer"], name_of(request.user))
        audit.record(contest, "portal.did_answer_protest", number=protest.number, **form.cleaned_data)
        return done(request, url("protests", contest), "desk.saved")
    entries = [entry for entry in (draft.summary.entries if draft else ()) if protest.by in (entry.name, *entry.calls)]
    return show(request, "desk/protest.html", contest=contest, form=form, protest=protest, entries=entries)
