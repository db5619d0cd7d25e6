import pytest
from audio.sounds import recording, written
from playwright.sync_api import expect
from portal.factories import a_user, judged, sign_in
from portal.recordings.stations import a_cup, names

from radiojudge.portal.pages import url
from radiojudge.texts import say

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


@pytest.fixture
def page(browser):
    """Unlike the common one, it lets a player drop a request when it moves on."""
    context, errors = browser.new_context(viewport={"width": 1200, "height": 800}), []
    opened = context.new_page()
    opened.on("pageerror", lambda error: errors.append(error))
    opened.on("console", lambda said: "Content Security Policy" in said.text and errors.append(said.text))
    yield opened
    context.close()
    assert not errors


def plays_from(page, second):
    audio = page.locator("audio")
    expect(audio).to_have_js_property("readyState", 4)
    expect(audio).to_have_js_property("paused", False)
    return audio.evaluate("audio => audio.currentTime") == pytest.approx(second + 4, abs=4.5)


def test_from_the_entrants_upload_to_the_panels_question(page, server, tmp_path):
    language = "ru"

    def named(role, code):
        return page.get_by_role(role, name=say(f"recordings.{code}", language), exact=True)

    contest, receipt = a_cup("missing_percent", "sample = 5\nmissing_percent")
    judged(contest)
    # Over 4 MB, so that it comes in two pieces.
    files = [
        written(tmp_path, "ua4azz-1.wav", recording("pcm.wav", 180, (70,))),
        written(tmp_path, "b.mp3", b"#EXTM3U"),
    ]
    page.goto(server.url + url("receipt_page", receipt, lang=language))
    page.locator("#recording_parts").set_input_files(files)
    page.locator("#recording_radios").select_option("2")
    named("button", "upload").click()
    expect(page.locator("#outcomes .bad")).to_have_text(f"b.mp3: {say('audio.not_audio', language)}")
    assert names() == ["ua4azz-1.wav"]

    sign_in(page, server, a_user(contest, "judge"))
    page.goto(server.url + url("overview", contest))
    named("link", "tab").click()
    page.get_by_role("link", name="UA4AZZ").click()
    page.locator("[name=second]").fill("0:01:05")
    named("button", "listen_here").click()
    assert plays_from(page, 30)
    page.locator("audio").evaluate("audio => { audio.pause(); audio.currentTime = 35.2 }")
    named("button", "take_position").click()
    expect(page.locator("[name=second]")).to_have_value("0:01:10")
    page.locator("[name=moment]").fill("2017-01-14T15:01:10")
    named("button", "align").click()

    page.goto(server.url + url("entry_page", contest, entry="UA4AZZ", all=1))
    named("link", "listen").nth(12).click()
    expect(page.locator("#playing")).to_contain_text("1501")
    assert plays_from(page, 0)
    expect(page.locator("#clock")).to_contain_text("15:00:3")
    expect(page.locator("#spectrogram img")).to_have_js_property("naturalWidth", 2400)
    box = page.locator("#spectrogram").bounding_box()
    page.locator("#spectrogram").click(position={"x": box["width"] * 0.75, "y": 20})
    assert plays_from(page, 90)
    page.keyboard.press("2")
    assert "channel=right" in page.locator("audio").get_attribute("src") and plays_from(page, 90)
    page.keyboard.press("Space")
    expect(page.locator("audio")).to_have_js_property("paused", True)

    named("link", "sample").click()
    page.wait_for_load_state()
    rows = page.locator("#qsos tbody tr")
    page.keyboard.press("ArrowDown")
    for number, (key, state) in enumerate([("h", "heard"), ("m", "missing"), ("h", "heard")]):
        expect(rows.nth(number)).to_have_attribute("aria-current", "true")
        expect(page.locator("#player")).to_have_attribute("aria-busy", "false")
        page.keyboard.press(key)
        expect(rows.nth(number)).to_contain_text(say(f"recordings.state_{state}", language))
    assert [made.action for made in contest.decisions.all()] == ["strike"]
    page.locator("#over a").click()
    expect(named("link", "ask_missing")).to_be_visible()
