"""Every route of the event and of the scoreboard, as every role."""

import pytest
from portal.onsite.event import Event
from portal.test_access import VISITORS, filled, is_let_in, routes, visitors

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]
# The least of VISITORS that each route admits, stated here apart from the routes themselves.
LEAST = {
    "public": "event_page apply own_application amend_own withdraw public_draw sealed_file scoreboard post_score",
    "referee": "referee_page note_breach strike_breach interim_score upload_logs receipt take_protest",
    "secretary": """board all_papers applications enter ledger draw_desk station_page station_paper amend record_money
        strike_payment admission keys renew_key remove_key""",
    "judge": "fill_places set_priority change_place grant_refund undo_admission assign_referee inspection",
    "chief": "set_deadline publish_list commit draw_lots reveal restore_roster approve",
}
ADMITTED = {
    name: set(VISITORS[VISITORS.index(least) :]) for least, names in LEAST.items() for name in names.split()
} | {"own_station": {"referee", "administrator"}}


def test_each_route_admits_whom_it_should_and_nobody_else():
    contest, admitted = Event().contest, {}
    clients = visitors(contest)
    for name, pattern, route in routes():
        app, view = name.split(":")
        if app in ("onsite", "live"):
            path, method = filled(pattern, contest=contest.slug), "POST" if "POST" in route.methods else "GET"
            admitted[view] = {visitor for visitor, client in clients.items() if is_let_in(client.generic(method, path))}
    assert admitted == ADMITTED
