"""A whole contest, in a real browser, by people who never open a terminal."""

import os
import re
from pathlib import Path

import pytest
from building import RAEM
from playwright.sync_api import expect
from portal.factories import PASSWORD, three_logs

from radiojudge.texts import say

# Set it to a folder to get a picture of every page.
PICTURES = os.environ.get("RADIOJUDGE_PICTURES")
# Words that are Latin in any language: names of formats and files, and the tags of a log.
_NOT_ENGLISH = (
    r"radiojudge|English|raem-2013|Cabrillo|\w+\.(csv|cbr|zip)|[0-9a-f]{64}|\b(orlov|id|Test)\b|[\w-]*[A-Z]{2}[\w-]*"
)


class Visitor:
    def __init__(self, page, language):
        self.page, self.language = page, language
        page.set_default_timeout(60_000)

    def words(self, code, **values):
        return say(code, self.language, **values)

    def click(self, code, role="link"):
        self.page.get_by_role(role, name=self.words(code), exact=True).first.click()

    def press(self, code):
        self.click(code, "button")

    def field(self, code):
        return self.page.get_by_label(self.words(code), exact=True)

    def choose_file(self, code, name, text):
        self.field(code).set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})

    def sees(self, text):
        expect(self.page.locator("body")).to_contain_text(text, timeout=90_000)

    def waits_for_the_run(self):
        expect(self.page.locator(".running")).to_have_count(0, timeout=90_000)

    def looks(self, name):
        """At a desk and on a phone: nothing sticks out, every field has a name, and Russian is Russian."""
        page = self.page
        page.wait_for_load_state()
        # Russian is the longer, so what fits in it fits in English.
        if self.language == "en" and not PICTURES:
            return
        for width in (390, 1200):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, name
            if PICTURES:
                page.screenshot(path=Path(PICTURES) / f"{self.language}-{width}-{name}.png", full_page=True)
        unnamed = "fields => fields.filter(one => one.type != 'hidden' && !one.labels.length && !one.ariaLabel).length"
        assert page.locator("input, select, textarea").evaluate_all(unnamed) == 0, name
        if self.language == "ru":
            quoted = "document.querySelectorAll('code, pre, textarea, #id_source').forEach(one => one.hidden = true)"
            shown = page.evaluate(f"() => {{ {quoted}; return document.body.innerText }}")
            page.evaluate(quoted.replace("true", "false"))
            assert re.findall("[A-Za-z]{3,}", re.sub(_NOT_ENGLISH, "", shown)) == [], name


@pytest.fixture
def visitor(page, database):
    return Visitor(page, "ru" if database == "sqlite" else "en")


def test_a_whole_contest(server, visitor):
    page, logs = visitor.page, three_logs()
    desk = open_the_contest(server, visitor)
    page.context.clear_cookies(name="sessionid")
    link = send_a_log(server, visitor, logs["UA3AAA"])
    page.goto(desk)
    visitor.looks("sign-in")
    visitor.field("accounts.field_username").fill("orlov")
    visitor.field("accounts.field_password").fill(PASSWORD)
    visitor.press("accounts.sign_in_button")
    take_the_other_logs(visitor, logs)
    decide(visitor)
    release(visitor, "preliminary")

    page.goto(link)
    visitor.click("portal.protest")
    visitor.looks("protest")
    visitor.field("portal.field_matter").fill("Связь в строке 5 была, прошу проверить.")
    visitor.press("portal.protest_button")
    visitor.sees(visitor.words("portal.protest_waits"))
    page.goto(desk)
    visitor.click("desk.tab_protests")
    visitor.looks("protests")
    visitor.click("desk.enter_protest")
    visitor.looks("protest-by-panel")
    page.go_back()
    visitor.click("desk.answer_protest")
    visitor.field("desk.field_outcome").select_option("rejected")
    visitor.field("desk.field_answer").fill("В отчёте корреспондента связи нет.")
    visitor.looks("protest-answer")
    visitor.press("desk.answer_protest")
    release(visitor, "final")
    look_round(visitor, desk)

    page.context.clear_cookies(name="sessionid")
    page.goto(link)
    visitor.sees("В отчёте корреспондента связи нет.")
    visitor.looks("receipt-final")
    with page.expect_download() as started:
        page.get_by_role("link", name="PDF").first.click()
    assert started.value.path().read_bytes().startswith(b"%PDF")
    visitor.click("portal.open_report")
    expect(page.locator("h1")).to_have_text("UA3AAA")
    page.goto(f"{server.url}/contests/{RAEM}/")
    visitor.looks("contest-final")
    visitor.click("portal.tab_results")
    visitor.looks("results")
    visitor.click("portal.what_changed")
    visitor.looks("changes")
    page.go_back()
    visitor.click("portal.open_results")
    visitor.sees(visitor.words("publishing.final"))


def open_the_contest(server, visitor):
    page = visitor.page
    page.goto(re.search(r"\S+/invitations/\S+", server.said)[0])
    if visitor.language == "ru":
        page.get_by_role("link", name="Русский").click()
    visitor.looks("first-judge")
    account = {
        "full_name": "Орлов О. О.",
        "new_username": "orlov",
        "new_password": PASSWORD,
        "password_again": PASSWORD,
    }
    for name, value in account.items():
        visitor.field(f"accounts.field_{name}").fill(value)
    visitor.press("accounts.create")
    visitor.click("desk.new_contest")
    visitor.field("desk.field_source").select_option(RAEM)
    visitor.field("desk.field_deadline").fill("2099-01-01T00:00")
    visitor.looks("new-contest")
    visitor.press("desk.new_contest_button")
    visitor.looks("overview-empty")
    return page.url


def send_a_log(server, visitor, log):
    page, log = visitor.page, log.replace("SINGLE-OP ALL LOW", "")
    page.goto(server.url)
    visitor.looks("home")
    page.locator("main h2 a").click()
    visitor.looks("contest")
    visitor.field("portal.field_pasted").fill("Здравствуйте!")
    visitor.press("portal.send_button")
    visitor.sees(visitor.words("portal.state_refused"))
    visitor.looks("refused")
    visitor.field("portal.field_pasted").fill(re.sub("QSO: 3512.*\n", "", log))
    visitor.press("portal.send_button")
    link = visitor.field("portal.link").input_value()
    visitor.choose_file("portal.field_logs", "UA3AAA.cbr", log)
    visitor.press("portal.send_button")
    visitor.sees(visitor.words("portal.state_replaced"))
    visitor.looks("receipt")
    visitor.click("portal.complete_category")
    visitor.field("portal.field_category").select_option("MULTI-ONE")
    visitor.field("portal.field_power").select_option("LOW")
    visitor.looks("category")
    visitor.press("portal.complete_category_button")
    visitor.click("portal.complete_operators")
    visitor.field("portal.field_name").first.fill("Иванов Иван Иванович")
    visitor.field("portal.field_born").first.fill("1970")
    visitor.field("portal.field_rank").first.select_option("КМС")
    visitor.looks("operators")
    visitor.press("portal.complete_category_button")
    visitor.sees("Иванов Иван Иванович, 1970, КМС")
    visitor.click("portal.tab_logs_received")
    visitor.sees("MULTI-ONE")
    visitor.looks("logs-received")
    return link


def take_the_other_logs(visitor, logs):
    page = visitor.page
    visitor.click("desk.paper_log")
    visitor.looks("paper")
    visitor.field("desk.field_typed").fill(logs["RK9CCC"])
    visitor.field("desk.field_delivered").fill("2014-01-20")
    visitor.press("desk.save")
    visitor.click("desk.tab_logs")
    visitor.click("desk.upload_logs")
    visitor.looks("upload")
    files = {"UA1BBB.cbr": logs["UA1BBB"], "rival.cbr": logs["UA3AAA"].replace("0020", "0021")}
    uploads = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    visitor.field("desk.field_archives").set_input_files(uploads)
    visitor.press("desk.upload_logs_button")
    visitor.sees(visitor.words("desk.draft_tables"))
    visitor.looks("overview")
    visitor.click("desk.tab_logs")
    visitor.looks("logs")
    page.get_by_role("link", name="rival.cbr").click()
    visitor.looks("log")
    visitor.field("desk.field_reason").fill("Прислан не участником")
    visitor.press("desk.decline")
    visitor.sees("Прислан не участником")


def decide(visitor):
    page = visitor.page
    visitor.click("desk.tab_questions")
    visitor.looks("questions")
    page.get_by_role("link", name=visitor.words("desk.paper_among_leaders", places=10)).click()
    visitor.field("desk.field_reason").fill("По регламенту")
    visitor.looks("question")
    visitor.press("desk.action_status")
    visitor.click("desk.tab_entries")
    visitor.waits_for_the_run()
    visitor.sees(visitor.words("judging.status_out_of_competition"))
    visitor.looks("entries")
    page.get_by_role("searchbox").fill("гф3ф")
    expect(page.locator("tbody tr:visible")).to_have_count(1)
    page.get_by_role("link", name="UA3AAA").click()
    visitor.looks("entry")
    page.get_by_role("link", name="3", exact=True).click()
    visitor.sees("0010 UA1BBB 001")
    visitor.looks("qso")
    visitor.click("desk.action_restore")
    visitor.field("desk.field_reason").fill("На записи номер принят верно")
    visitor.looks("decide")
    visitor.press("desk.decide")
    visitor.looks("running")
    visitor.sees(visitor.words("portal.changed_verdicts"))
    visitor.looks("decision")


def release(visitor, kind):
    visitor.click("desk.tab_releases")
    visitor.click(f"desk.release_{kind}")
    if kind == "preliminary":
        visitor.sees(visitor.words("desk.intake_is_open"))
        visitor.field("desk.field_regardless").check()
    visitor.looks(f"release-{kind}")
    visitor.press("desk.release")
    expect(visitor.page.locator("header .stage")).to_have_text(visitor.words(f"portal.stage_{kind}"), timeout=90_000)


def look_round(visitor, desk):
    page = visitor.page
    pages = """decisions/ releases/ releases/compare/?before=1&after=draft entries/tables/ entries/absent/
        logs/extensions/ settings/ settings/rules/ settings/protocol/ audit/
        ../../ ../../accounts/ ../../password/ panel/"""
    for path in pages.split():
        assert page.goto(desk + path).ok
        visitor.looks("-".join(re.findall(r"\w+", path)) or "my-contests")
    visitor.press("accounts.make_a_link")
    visitor.looks("invitation")
    page.goto(f"{desk}nothing/")
    visitor.looks("not-found")
