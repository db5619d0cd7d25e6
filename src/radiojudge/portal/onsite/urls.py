from django.urls import include, path

from radiojudge.portal.access import ANYONE, CHIEF, JUDGES, PANEL, PANEL_AND_REFEREES
from radiojudge.portal.onsite.views import accounting, draw, enrolling, public, referee, stations
from radiojudge.portal.onsite.views.finding import of_the_event as _event
from radiojudge.portal.routes import action, form, page

_public = [
    page("on-site/", _event(public.event_page), ANYONE),
    form("on-site/apply/", _event(public.apply), ANYONE),
    page("on-site/applications/<slug:key>/", _event(public.own_application), ANYONE),
    form("on-site/applications/<slug:key>/change/", _event(public.amend_own), ANYONE),
    action("on-site/applications/<slug:key>/withdraw/", _event(public.withdraw), ANYONE),
    page("draw/", _event(public.public_draw), ANYONE),
    page("draw/draw.txt", _event(public.sealed_file), ANYONE),
]
_desk = [
    page("", _event(stations.board), PANEL),
    page("papers/<slug:kind>.pdf", _event(stations.all_papers), PANEL),
    page("applications/", _event(enrolling.applications), PANEL),
    form("applications/deadline/", _event(enrolling.set_deadline), CHIEF),
    form("applications/new/", _event(enrolling.enter), PANEL),
    action("applications/select/", _event(enrolling.fill_places), JUDGES),
    action("applications/publish/", _event(enrolling.publish_list), CHIEF),
    page("ledger/", _event(accounting.ledger), PANEL),
    page("draw/", _event(draw.draw_desk), PANEL),
    form("draw/commit/", _event(draw.commit), CHIEF),
    form("draw/lots/", _event(draw.draw_lots), CHIEF),
    form("draw/reveal/", _event(draw.reveal), CHIEF),
    action("draw/roster/", _event(draw.restore_roster), CHIEF),
]
_station = [
    page("", _event(stations.station_page), PANEL),
    page("<slug:kind>.pdf", _event(stations.station_paper), PANEL),
    form("application/", _event(enrolling.amend), PANEL),
    form("priority/", _event(enrolling.set_priority), JUDGES),
    form("place/", _event(enrolling.change_place), JUDGES),
    form("money/", _event(accounting.record_money), PANEL),
    action("money/<int:number>/strike/", _event(accounting.strike_payment), PANEL),
    form("refund/", _event(accounting.grant_refund), JUDGES),
    form("admission/", _event(stations.admission), PANEL),
    action("admission/undo/", _event(stations.undo_admission), JUDGES),
    form("referee/", _event(stations.assign_referee), JUDGES),
    form("inspection/", _event(stations.inspection), JUDGES),
    action("inspection/<int:number>/approve/", _event(stations.approve), CHIEF),
]
_referee = [
    page("", _event(referee.referee_page), PANEL_AND_REFEREES),
    form("breach/", _event(referee.note_breach), PANEL_AND_REFEREES),
    action("breach/<int:number>/strike/", _event(referee.strike_breach), PANEL_AND_REFEREES),
    form("score/", _event(referee.interim_score), PANEL_AND_REFEREES),
    form("logs/", _event(referee.upload_logs), PANEL_AND_REFEREES, most_bytes=21 * 2**20, slow=True),
    form("receipt/", _event(referee.receipt), PANEL_AND_REFEREES),
    form("protest/", _event(referee.take_protest), PANEL_AND_REFEREES),
]
urlpatterns = [
    path("contests/<slug:contest>/", include(_public)),
    path("desk/contests/<slug:contest>/on-site/", include(_desk)),
    path("desk/contests/<slug:contest>/on-site/stations/<int:station>/", include(_station)),
    page("desk/contests/<slug:contest>/referee/", _event(referee.own_station), PANEL_AND_REFEREES - PANEL),
    path("desk/contests/<slug:contest>/referee/<int:station>/", include(_referee)),
]
