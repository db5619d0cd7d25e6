import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from publishing.sample import HOSTILE, publish

ENTRANT = "site/entrants/UA3AAA.html"


def calls(page, where="main"):
    return page.locator(f"{where} tbody th > a:visible").all_inner_texts()


def rows(page, section):
    return [" ".join(text.split()) for text in page.locator(f"{section} tbody tr").all_inner_texts()]


@pytest.mark.parametrize(
    ("typed", "found"),
    [("ua1b", "UA1BBB"), ("RК9ССС/Р", "RK9CCC/P"), ("ГФ3ФФФ", "UA3AAA"), ("сидоров", "RK9CCC/P"), ("ua4", "UA4EEE")],
)
def test_search_finds_a_call_however_it_is_typed(page, english, typed, found):
    page.goto((english / "index.html").as_uri())
    page.get_by_role("searchbox").fill(typed)
    assert calls(page) == [found]


def test_search_says_when_nobody_is_found_and_clears(page, english):
    page.goto((english / "index.html").as_uri())
    page.get_by_role("searchbox").fill("ZZ9ZZ")
    expect(page.get_by_role("status")).to_contain_text("Nobody is found")
    expect(page.locator("main h2:visible")).to_have_count(0)
    page.get_by_role("searchbox").fill("")
    assert len(calls(page)) == 6


def test_keyboard_alone_leads_from_a_hosted_page_to_an_entrant(page, english):
    handler = partial(SimpleHTTPRequestHandler, directory=english.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page.goto(f"http://127.0.0.1:{server.server_port}/out/site/awards.html")
            for _ in ("skip", "results", "awards", "statistics", "judging", "search"):
                page.keyboard.press("Tab")
            page.keyboard.type("rk9ccc/p\n")
            expect(page.get_by_role("status")).to_contain_text("2")
            page.get_by_role("searchbox").press("Enter")
            expect(page.locator("h1")).to_have_text("RK9CCC/P")
            page.wait_for_load_state()
        finally:
            server.shutdown()


def test_tables_sort_by_number_and_by_word(page, english):
    page.goto((english / "index.html").as_uri())
    table = page.locator("#table-SO")
    assert calls(page, "#table-SO") == ["UA3AAA", "UA1BBB", "DL1DDD"]
    table.get_by_role("button", name="Entrant").press("Enter")
    assert calls(page, "#table-SO") == ["DL1DDD", "UA1BBB", "UA3AAA"]
    # As words, 225 would come after 90 and 40.
    table.get_by_role("button", name="Score").click()
    assert calls(page, "#table-SO") == ["UA3AAA", "UA1BBB", "DL1DDD"]
    table.get_by_role("button", name="Score").click()
    assert calls(page, "#table-SO") == ["DL1DDD", "UA1BBB", "UA3AAA"]
    expect(table.locator("[aria-sort=ascending]")).to_have_text("Score")


def test_entrant_sees_where_the_score_went(page, english):
    page.goto((english / ENTRANT).as_uri())
    assert (page.inner_text("#claimed"), page.inner_text("#final")) == ("640", "225")
    assert rows(page, "#score")[1:] == [
        "Points: QSOs 80 50 −30",
        "Multiplier: Squares 8 5 −3",
        "Score 640 250 −390",
        "A penalty of 10% −25 −25",
        "Score after judging 640 225 −415",
    ]
    assert rows(page, "#causes") == [
        "Exchange miscopied 1 −10 −1",
        "Times differ 1 −10 −1",
        "The other side miscopied the call 1 −10 −1",
        "Dupe 1 — —",
    ]
    assert rows(page, "#miscopied") == ["UA1BBB 06.03 17:05 40 m call UA3AAA UA3AAB"]
    assert rows(page, "#no-log") == ["UA6NNN 12 1"]
    assert rows(page, ".extras") == ["80 m 4 JO62 KN95 KO59 MO06", "40 m 1 LO45 Lost: JO62 KO59 MO06"]
    expect(page.locator("#decisions")).to_contain_text("A penalty of 10%. Нет аудиозаписи")
    page.locator("#rate summary").click()
    assert rows(page, "#rate") == ["06.03 16:00 4 0", "06.03 17:00 0 2", "06.03 18:00 0 1", "06.03 19:00 1 1"]


def test_lost_qsos_show_both_lines_with_the_difference_marked(page, english):
    page.goto((english / ENTRANT).as_uri())
    serial, call, time, dupe = page.locator(".qso").all()
    assert serial.locator("h3").inner_text() == "RK9CCC/P Exchange miscopied clause 3.1"
    assert [line.inner_html()[29:] for line in serial.locator("code").all()] == [
        "UA3AAA 005 KO85 RK9CCC/P 0<mark>7</mark>4 MO06",
        "RK9CCC/P 0<mark>0</mark>4 MO06 UA3AAA 005 KO85",
    ]
    assert call.locator("code mark").all_inner_texts() == ["A", "B"]
    assert time.locator("code mark").all_inner_texts() == ["0", "7"]
    expect(dupe.locator("mark")).to_have_count(0)


def test_hostile_text_is_shown_as_it_was_written(page, english):
    page.goto((english / "site/entrants/UA1BBB.html").as_uri())
    expect(page.locator(".about").first).to_contain_text(HOSTILE)
    expect(page.locator("#lost")).to_contain_text("<img src=x onerror=alert(1)>")
    expect(page.locator("main script, main img")).to_have_count(0)


def test_every_page_fits_a_phone(page, russian):
    page.set_viewport_size({"width": 360, "height": 700})
    pages = list(russian.rglob("*.html"))
    assert len(pages) == 10
    for path in pages:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path.name
        assert page.locator(".scroll[tabindex] > :is(.results, .awards)").count() == 0, path.name


def test_print_drops_the_controls_and_keeps_the_columns(page, english):
    page.goto((english / "index.html").as_uri())
    page.emulate_media(media="print")
    expect(page.locator("nav:visible, input:visible")).to_have_count(0)
    expect(page.get_by_role("cell", name="Иванов Иван Иванович")).to_be_visible()


def test_private_page_works_alone(page, sample):
    sent = (publish(sample, "--private-pages") / "reports" / "UA3AAA.html").rename(sample / "letter.html")
    page.goto(sent.as_uri())
    expect(page.locator("header")).to_have_css("background-color", "rgb(22, 41, 77)")
    expect(page.locator(".qso")).to_have_count(4)
    expect(page.locator("a:not([href^='#'])")).to_have_count(0)
