"""The panel's pages on the draw."""

from django.http import HttpRequest, HttpResponseBase

from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import drawing
from radiojudge.portal.onsite.forms import PoolsForm, RevealForm, WordForm
from radiojudge.portal.onsite.views.finding import take_form
from radiojudge.portal.pages import done, show, url


def _desk(contest: Contest) -> str:
    return url("onsite:draw_desk", contest)


def draw_desk(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(
        request,
        "onsite/draw_desk.html",
        contest=contest,
        draw=drawing.current_draw(contest),
        stations=drawing.drawn(contest),
        next_up=drawing.yet_to_draw(contest),
        bars=list(drawing.bars_to_reveal(contest)),
        roster_differs=drawing.roster_differs(contest),
    )


def commit(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    earlier = drawing.current_draw(contest)
    pools = earlier.pools._asdict() if earlier else {}
    form = PoolsForm.of(request, initial={kind: " ".join(pool) for kind, pool in pools.items()})
    if drawing.code_field(contest) is None:
        del form.fields["codes"]
    return take_form(request, contest, form, "commit", _desk(contest), lambda **_: drawing.commit(contest, form.pools))


def draw_lots(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = WordForm.of(request)
    if drawing.sealed_draw(contest):
        del form.fields["word"]
    return take_form(
        request, contest, form, "draw_lots", _desk(contest), lambda word="": drawing.draw_lots(contest, word)
    )


def reveal(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = RevealForm.of(request)
    return take_form(request, contest, form, "reveal", _desk(contest), lambda early: drawing.reveal(contest, early))


def restore_roster(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if drawing.roster_differs(contest):
        drawing.write_roster(contest)
    return done(request, _desk(contest))
