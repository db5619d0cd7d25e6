import os
import re
import threading
from pathlib import Path

import pytest
from PIL import Image, ImageChops
from publishing.sample import LONG_NAME, pdf_pages, publication_of

from radiojudge.publish.diplomas.printing import print_diplomas, worker_count
from radiojudge.publish.diplomas.sheets import sheets_of
from radiojudge.publish.settings import load_settings
from radiojudge.publish.typesetting import Typesetter
from radiojudge.texts import InputError

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "publishing.md"


def printed(sample, settings, count=1, people=None, progress=lambda done: None):
    """The path of the first diploma, without a suffix."""
    (sample / "settings.toml").write_text(f"[diplomas]\ndpi = 72\n{settings}", encoding="utf-8")
    publication = publication_of(sample, load_settings(sample / "settings.toml"))
    sheets = sheets_of(publication)[:count]
    if people:
        sheets[0].prizes[0] = sheets[0].prizes[0]._replace(people=people)
    print_diplomas(publication, sheets, sample / "diplomas", progress)
    return sample / "diplomas" / sheets[0].stem


def test_every_award_is_on_a_sheet_in_both_formats(english):
    stems = [
        "UA3AAA-SO",
        "UA1BBB-SO",
        "RK9CCC_P-MO",
        "R3A-123-SWL",
        "MA-teams",
        "UA3AAA-SO-coach",
        "UA3AAA-certificate",
    ]
    names = {path.name for path in (english / "diplomas").iterdir()}
    assert names == {f"{stem}.{suffix}" for stem in stems for suffix in ("jpg", "pdf")}


@pytest.mark.parametrize(
    ("stem", "parts"),
    [
        ("RK9CCC_P-MO", ["награждаются RK9CCC/P", LONG_NAME, "Кузнецов Илья Ильич", "за I место", "Кубок"]),
        ("MA-teams", ["награждается команда Москва UA3AAA", "А. А. Первый", "Тверь, 20 марта 2027 г."]),
        ("UA3AAA-SO-coach", ["награждается тренер Петров Пётр Петрович", "за подготовку"]),
        ("UA3AAA-certificate", ["За пять связей", "Результат: 225"]),
        ("UA1BBB-SO", ['#panic("x") *a* $b$', "за II место"]),
    ],
)
def test_what_a_diploma_says(russian, stem, parts):
    (text,) = pdf_pages(russian / "diplomas" / f"{stem}.pdf")
    assert [part for part in parts if part not in text] == []
    assert "предварительным" not in text


def test_preliminary_diploma_says_so(english):
    assert "By the preliminary results" in pdf_pages(english / "diplomas" / "UA3AAA-SO.pdf")[0]


@pytest.mark.parametrize("people", [("Ш" * 120,), (LONG_NAME * 2,) * 4, (LONG_NAME,) * 40])
@pytest.mark.parametrize("size", [(210, 297), (297, 210)])
def test_any_names_stay_inside_the_margins(sample, people, size):
    Image.new("RGB", size, "white").save(sample / "white.png")
    with Image.open(printed(sample, 'background = "white.png"', people=people).with_suffix(".jpg")) as picture:
        ink = ImageChops.invert(picture.convert("L")).point(lambda level: level > 60).getbbox()
        assert (picture.width > picture.height) == (size[0] > size[1])
        margins = (ink[0], ink[1], picture.width - ink[2], picture.height - ink[3])
    assert min(margins) / 72 * 25.4 > 26


def test_background_logo_and_signatories_are_used(sample):
    for name, colour in (("фон.jpg", "navy"), ("logo.png", "red"), ("pen.png", "lime")):
        Image.new("RGB", (200, 300), colour).save(sample / name)
    signatory = '{ post = "President", name = "B. Second", signature = "pen.png" }'
    path = printed(sample, f'background = "фон.jpg"\nlogo = "logo.png"\nsignatories = [{signatory}]')
    with Image.open(path.with_suffix(".jpg")) as picture:
        colours = {colour for _, colour in picture.point(lambda level: 255 * (level > 200)).getcolors()}
        assert picture.getpixel((3, 3)) == pytest.approx((0, 0, 128), abs=4)
    # White is the text, which would not show in navy.
    assert {(255, 0, 0), (0, 255, 0), (255, 255, 255)} <= colours
    (text,) = pdf_pages(path.with_suffix(".pdf"))
    assert "President B. Second" in text
    assert "Chief judge" not in text


def test_the_manuals_template_works(sample):
    template = re.search(r"```typst\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    (sample / "own.typ").write_text(template, encoding="utf-8")
    (text,) = pdf_pages(printed(sample, 'template = "own.typ"').with_suffix(".pdf"))
    assert text == "Diploma UA3AAA Иванов Иван Иванович for 1st place Sample Contest"


def test_template_of_two_pages_is_refused(sample):
    (sample / "own.typ").write_text("a #pagebreak() b", encoding="utf-8")
    with pytest.raises(InputError, match="more than one page"):
        printed(sample, 'template = "own.typ"')


def test_each_core_prints_at_once_and_progress_is_told(sample, monkeypatch):
    together, pages, told = threading.Barrier(3, timeout=60), Typesetter.pages, []

    def pages_together(*arguments):
        together.wait()
        return pages(*arguments)

    monkeypatch.setattr(os, "cpu_count", lambda: 3)
    monkeypatch.setattr(Typesetter, "pages", pages_together)
    printed(sample, "", count=3, progress=told.append)
    assert told == [1 / 3, 2 / 3, 1]


def test_large_pictures_limit_the_workers(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 16)
    assert (worker_count(150), worker_count(300)) == (16, 4)
