"""Every route of the core, with whom it admits."""

from importlib.util import find_spec

from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path

from radiojudge.portal.access import ADMINISTRATOR, ANYONE, CHIEF, JUDGES, ORGANISERS, PANEL, SIGNED_IN
from radiojudge.portal.routes import action, form, page
from radiojudge.portal.views import (
    accounts,
    api,
    arranging,
    auditing,
    completing,
    decisions,
    entries,
    errors,
    logs,
    overview,
    people,
    public,
    questions,
    receipts,
    releases,
    sending,
)

# A log's 20 MB, and room for the form around it.
_LOGS = {"most_bytes": 21 * 2**20, "slow": True}
_ARCHIVE = {"most_bytes": 200 * 2**20, "slow": True}
_FILES = {"most_bytes": 21 * 2**20}

_contest = [
    page("", public.contest_page, ANYONE),
    form("send/", sending.send, ANYONE, **_LOGS),
    page("logs/", public.logs_received, ANYONE),
    page("rules.toml", public.rule_file, ANYONE),
    page("results/", public.results, ANYONE),
    page("results/<int:number>/changes/", public.release_changes, ANYONE),
    page("results/<int:number>/<slug:language>/<path:name>", public.release_file, ANYONE),
]
_receipt = [
    page("", receipts.receipt_page, ANYONE),
    form("send/", sending.send_again, ANYONE, **_LOGS),
    page("files/<int:number>/", receipts.own_log, ANYONE),
    action("files/<int:number>/confirm/", receipts.confirm, ANYONE),
    form("files/<int:number>/category/", completing.complete_category, ANYONE, slow=True),
    form("files/<int:number>/operators/", completing.complete_operators, ANYONE, slow=True),
    page("report/<int:position>/", receipts.report, ANYONE),
    form("protest/", receipts.protest, ANYONE),
]
_desk = [
    page("", overview.overview, PANEL),
    action("judge/", overview.judge, PANEL),
    page("progress/", overview.progress, PANEL),
    page("audit/", auditing.audit_log, PANEL),
    page("export.zip", overview.export, JUDGES),
    page("logs/", logs.logs, PANEL),
    form("logs/upload/", logs.upload_logs, PANEL, **_ARCHIVE),
    form("logs/paper/", logs.paper_log, PANEL, **_LOGS),
    form("logs/extensions/", logs.extend_deadline, JUDGES),
    page("logs/<int:number>/", logs.log_page, PANEL),
    page("logs/<int:number>/file/", logs.log_file, PANEL),
    action("logs/<int:number>/settle/", logs.settle_log, JUDGES),
    action("logs/<int:number>/link/", logs.change_link, JUDGES),
    page("questions/", questions.questions, PANEL),
    page("questions/<slug:matter>/", questions.question, PANEL),
    action("questions/<slug:matter>/answer/", questions.answer_question, JUDGES),
    page("entries/", entries.entries, PANEL),
    page("entries/one/", entries.entry_page, PANEL),
    page("entries/qso/", entries.qso_page, PANEL),
    page("entries/tables/", entries.draft_tables, PANEL),
    page("entries/absent/", entries.absent_stations, PANEL),
    page("entries/papers/<slug:name>.csv", entries.working_paper, PANEL),
    page("decisions/", decisions.decisions, PANEL),
    form("decisions/new/", decisions.decide, JUDGES),
    page("decisions/<int:number>/", decisions.decision_page, PANEL),
    action("decisions/<int:number>/undo/", decisions.undo, JUDGES),
    page("releases/", releases.releases, PANEL),
    form("releases/new/<slug:kind>/", releases.release, CHIEF),
    page("releases/compare/", releases.compare, PANEL),
    page("releases/<int:number>/<slug:language>/<path:name>", releases.any_release_file, PANEL),
    page("protests/", releases.protests, PANEL),
    form("protests/new/", releases.enter_protest, PANEL),
    form("protests/<int:number>/", releases.answer_protest, JUDGES),
    form("settings/", arranging.contest_settings, CHIEF, **_FILES),
    form("settings/rules/", arranging.change_rules, CHIEF, **_FILES),
    form("settings/protocol/", arranging.protocol_settings, CHIEF, **_FILES),
    page("panel/", people.members, CHIEF),
    action("panel/invite/", people.invite, CHIEF),
    action("panel/invitations/cancel/", people.cancel_invitations, CHIEF),
    action("panel/<int:number>/", people.change_role, CHIEF),
]
_core: list[URLPattern | URLResolver] = [
    page("", public.home, ANYONE),
    path("contests/<slug:contest>/", include(_contest)),
    path("receipts/<slug:receipt>/", include(_receipt)),
    form("api/contests/<slug:contest>/logs", api.logs_api, ANYONE, csrf_exempt=True, **_LOGS),
    form("sign-in/", accounts.sign_in, ANYONE, slow=True),
    action("sign-out/", accounts.sign_out, SIGNED_IN),
    form("invitations/<slug:invitation>/", accounts.join, ANYONE),
    page("desk/", people.my_contests, SIGNED_IN),
    form("desk/password/", accounts.change_password, SIGNED_IN, slow=True),
    form("desk/new/", arranging.new_contest, ORGANISERS, **_FILES),
    page("desk/accounts/", people.all_accounts, ADMINISTRATOR),
    action("desk/accounts/<int:number>/reset/", people.reset_link, ADMINISTRATOR),
    page("desk/audit/", auditing.portal_audit_log, ADMINISTRATOR),
    path("desk/contests/<slug:contest>/", include(_desk)),
]
urlpatterns = [
    path("", include((_core, "portal"))),
    *(
        path("", include((module, name)))
        for name in settings.PLUGINS
        if find_spec(module := f"radiojudge.portal.{name}.urls")
    ),
]
handler400, handler404, handler500 = errors.bad_request, errors.not_found, errors.our_fault
