"""The questions before the panel: the engine's, and those that only the portal can know."""

from collections.abc import Iterator
from typing import NamedTuple

from radiojudge.judging.decisions import Decision
from radiojudge.judging.questions import Question
from radiojudge.portal.intake.fates import BY_THE_PANEL
from radiojudge.portal.judging.drafts import Draft
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import url
from radiojudge.portal.plugins import plugins
from radiojudge.texts import message


class Matter(NamedTuple):
    # Lasts from run to run, in letters, digits and hyphens. A decision that carries it closes the matter.
    key: str
    question: Question
    # A page with more of the evidence.
    link: str = ""
    # The engine's own, whose dismissal is a row of the decisions table.
    is_engines: bool = False


def open_matters(contest: Contest, draft: Draft | None) -> list[Matter]:
    standing = [
        made
        for made in contest.decisions.filter(undone=None).exclude(matter="").select_related("submission")
        if not made.has_lapsed
    ]
    answered = {made.matter for made in standing}
    # Once a run has seen a decision, the engine alone knows whether its question is settled, penalties aside.
    unseen = {made.matter for made in standing if not (draft and made.run_id and made.run_id <= draft.run.pk)}
    own = [
        *_on_seated_logs(contest),
        *(_on_paper_logs(contest, draft) if draft else ()),
        *(one for app in plugins() for one in app.matters(contest)),
    ]
    engines = [
        Matter(
            asked.key, Question(asked.kind, asked.text, asked.evidence, asked.proposal, asked.clause), is_engines=True
        )
        for asked in (draft.summary.questions if draft else ())
        if asked.key not in (answered if asked.proposal.action == "penalty" else unseen)
    ]
    return [*(matter for matter in own if matter.key not in answered), *engines]


def _on_seated_logs(contest: Contest) -> Iterator[Matter]:
    """The roster, loaded after a stranger's file came, may seat it by the call in its lines."""
    from_the_public = contest.submissions.filter(state="current").exclude(channel__in=BY_THE_PANEL)
    for file in from_the_public.exclude(judged_as="").exclude(decisions__action="header"):
        evidence = message("desk.sent_and_judged", call=file.call, judged_as=file.judged_as, sender=file.sender)
        question = Question("seated", message("desk.judged_as_another"), evidence, Decision("dismiss", file=file.name))
        yield Matter(f"seated-{file.pk}", question, url("log_page", contest, file.pk))


def _on_paper_logs(contest: Contest, draft: Draft) -> Iterator[Matter]:
    rule = contest.rules.logs
    on_paper = set(contest.submissions.filter(state="current", channel="paper").values_list("pk", flat=True))
    if not on_paper or not rule.paper_not_for_places:
        return
    standings = draft.table("standings")
    for entry in draft.summary.entries:
        if found := on_paper.intersection(entry.files.values()):
            rows = (row for row in standings if row["name"] == entry.name and row["place"])
            places = [
                f"{row['table']}: {row['place']}" for row in rows if int(row["place"]) <= rule.paper_not_for_places
            ]
            if places:
                text = message("desk.paper_among_leaders", places=rule.paper_not_for_places)
                proposal = Decision("status", entry.name, value="out_of_competition")
                evidence = message("desk.places_taken", places=places)
                yield Matter(f"paper-{min(found)}", Question("paper", text, evidence, proposal, rule.clause))
