"""A real browser and the real server, from the applications to the final protocol, with no other network.

Тверь takes every step in the browser; the other stations repeat them by the faster test client.
"""

import io
import re
from datetime import timedelta

import pytest
from building import write_files
from django.utils import timezone
from playwright.sync_api import expect
from portal.factories import a_user, sign_in
from portal.onsite.event import CALLS, Event, application, logs_of
from pypdf import PdfReader

from radiojudge.portal.pages import url

DESK, PHONE = {"width": 1200, "height": 800}, {"width": 360, "height": 700}
CHOSEN = ("category", "subject", "rank", "referee", "kind", "outcome")


class Visitor:
    def __init__(self, page, server, contest):
        self.page, self.server, self.contest = page, server, contest

    def become(self, user, view, screen=DESK):
        self.page.context.clear_cookies()
        if user:
            sign_in(self.page, self.server, user)
        self.page.set_viewport_size(screen)
        self.go(view)

    def go(self, view):
        self.page.goto(self.server.url + url(view, self.contest))

    def click(self, *names):
        for name in names:
            self.follow(self.page.locator("a, button").get_by_text(name, exact=True).first)

    def follow(self, target):
        """Waits for the whole page: leaving it sooner would count as a failed request."""
        with self.page.expect_navigation():
            target.click()

    def fill(self, **fields):
        for name, value in fields.items():
            field = self.page.locator(f"[name='{name}']")
            if name.endswith(CHOSEN):
                field.select_option(value)
            else:
                field.fill(value)

    def save(self, **fields):
        """Also ticks every box."""
        self.fill(**fields)
        self.page.evaluate("document.querySelectorAll('main [type=checkbox], [value=yes]').forEach(box => box.click())")
        self.follow(self.page.locator("main form.card button").first)

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text, timeout=60_000)

    def pdf_at(self, path):
        pages = PdfReader(io.BytesIO(self.page.request.get(self.server.url + path).body())).pages
        return " ".join(word for page in pages for word in page.extract_text().split())


def apply(visitor, name):
    visitor.become(None, "onsite:event_page")
    visitor.click("Apply")
    person = {"full_name": f"Оператор {name}", "born": "1980-05-06", "rank": "МС"}
    visitor.fill(**{f"operator-1-{key}": value for key, value in person.items()}, **{"referee-1-full_name": "Судьин"})
    visitor.fill(name=name, category="CH-ONE", subject="Tver Oblast", contact="team@example.org")
    visitor.page.check("[name=operator-1-citizen]")
    visitor.click("Save")
    visitor.sees("The application is received")


def admit(visitor, name):
    visitor.go("onsite:board")
    visitor.click(name)
    for account in (0, 1):
        visitor.follow(visitor.page.get_by_text("Record", exact=True).nth(account))
        visitor.save()
    visitor.click("Admission commission")
    visitor.save()
    visitor.sees("Admitted at")


def clear(visitor, name, referee):
    visitor.go("onsite:board")
    visitor.click(name, "Assign a referee")
    visitor.save(referee=referee.first_name)
    visitor.click("Technical inspection")
    visitor.page.locator("[inputmode=decimal]").evaluate_all("fields => fields.forEach(field => field.value = 1)")
    visitor.save()
    visitor.click("Approve the conclusion")


def release(visitor):
    visitor.go("overview")
    visitor.follow(visitor.page.locator("form[action$='/judge/'] button").first)
    expect(visitor.page.locator("[data-progress]")).to_have_count(0, timeout=60_000)
    visitor.page.wait_for_load_state()
    visitor.page.goto(visitor.server.url + url("release", visitor.contest, "final"))
    visitor.save(name="The final results")
    visitor.sees("The final results")


@pytest.mark.only_on("sqlite")
def test_a_small_championship(server, page, tmp_path):
    event = Event("number = 24", "number = 2")
    contest = event.contest
    chief, referee = a_user(contest), a_user(contest, "referee")
    visitor, requested = Visitor(page, server, contest), set()
    # Filtering requests turns the browser's cache off, which is slow over so many pages; they are checked at the end.
    page.context.unroute("**/*")
    page.on("request", lambda request: requested.add(request.url))

    visitor.become(chief, "onsite:applications")
    visitor.click("Move the deadline")
    visitor.save(deadline=f"{timezone.now() + timedelta(days=1):%Y-%m-%dT%H:%M}")
    apply(visitor, "Тверь")
    for name in ("Москва", "Омск"):
        event.do("enter", **application(name))
    visitor.become(chief, "onsite:applications")
    visitor.click("Fill the free places", "Publish the list")
    visitor.go("onsite:event_page")
    visitor.sees("Waiting list: 1")

    admit(visitor, "Тверь")
    event.admit("Москва")
    visitor.click("The draw", "Seal the pools")
    visitor.save(calls=" ".join(CALLS))
    visitor.click("Draw")
    visitor.save(word="поле")
    expect(page.locator("tbody th b")).to_have_text(["Тверь", "Москва"])
    clear(visitor, "Тверь", referee)
    event.clear("Москва")
    visitor.click("Who may start")
    visitor.sees("Stations that may start: 2 of 2")
    stations = [event["Москва"], event["Тверь"]]
    assert stations[0].calls[0] in visitor.pdf_at(page.get_by_text("Envelope sheet").get_attribute("href"))

    logs = write_files(tmp_path / "logs", logs_of(*stations))
    event.hand_in("Москва", logs_of(*stations))
    event.do("interim_score", "Москва", qsos=8, score=96)
    visitor.become(referee, "onsite:own_station", PHONE)
    visitor.click("Interim score")
    visitor.save(qsos="8", score="96")
    visitor.click("Upload the logs")
    page.set_input_files("[name=logs]", [logs / f"{call}.cbr" for call in stations[1].calls])
    visitor.click("Save", "Mark what is received")
    visitor.save()
    for kind, time in (("over_power", "07:30"), ("self_identification", "08:00")):
        visitor.click("Note a breach")
        visitor.save(kind=kind, at=f"2019-07-20T{time}")
    visitor.sees("stop the station for 20 minutes")
    visitor.click("Take a protest")
    visitor.save(matter="The neighbours splatter")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    visitor.become(None, "live:scoreboard")
    expect(page.locator("tbody th b")).to_have_text(["Москва", "Тверь"])
    visitor.go("contest_page")
    page.set_input_files("[name=logs]", logs / "UA4PBB.cbr")
    visitor.save()
    visitor.sees("UA4PBB")

    visitor.become(chief, "onsite:draw_desk")
    visitor.click("Reveal the draw")
    visitor.save()
    visitor.sees(stations[1].calls[3])
    visitor.go("questions")
    visitor.follow(page.locator("tr, li").filter(has_text="Revealing who one is").locator("a[href*='breach-']").first)
    visitor.save(reason="Heard on the recording")
    visitor.go("protests")
    visitor.follow(page.locator("main .card a.button"))
    visitor.save(outcome="rejected", answer="No splatter was heard")
    release(visitor)

    visitor.become(None, "results")
    protocol = visitor.pdf_at(url("release_file", contest, 1, "en", "protocol.pdf"))
    # 8 QSOs, and in each tour Tatarstan, zone 29 and European Russia: 96, less 10% for the breach.
    assert re.search(r"1 Москва .* 96 .*2 Тверь .* 86\.4", protocol)
    assert "No splatter was heard" in protocol
    assert all(address.startswith(server.url) for address in requested)
