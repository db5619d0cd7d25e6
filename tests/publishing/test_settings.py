import re
from datetime import date
from pathlib import Path

import pytest
from PIL import Image

from radiojudge.publish.settings import load_settings
from radiojudge.texts import InputError

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "publishing.md"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_reads_what_notepad_saves(tmp_path, encoding):
    text = 'place = "Тверь"\r\ndate = "01.02.2017"\r\n[panel]\r\npost = "Главный судья"\r\n'
    (tmp_path / "s.toml").write_bytes(text.encode(encoding))
    settings = load_settings(tmp_path / "s.toml")
    assert (settings.place.text("ru"), settings.date) == ("Тверь", date(2017, 2, 1))
    assert [one.post.text("en") for one in settings.panel] == ["Главный судья"]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("private_page = true", 's.toml:1: error: private_page: unknown key. Did you mean "private_pages"?'),
        ('[[panel]]\npots = "x"', 's.toml:2: error: panel[1].pots: unknown key. Did you mean "post"?'),
        ('[[diplomas.signatories]]\npost = "x"\nnme = "x"', 'signatories[1].nme: unknown key. Did you mean "name"?'),
        ('place.rus = "x"', 'place.rus: unknown key. Did you mean "ru"?'),
        ('[[panel]]\npost = "x"\nfinal = true', "s.toml:3: error: panel[1].final: unknown key. It belongs to the file"),
        ('[[protests]]\nby = "R1A"', "protests[1].matter"),
        ('final = "no"', "s.toml:1: error: final:"),
        ('date = "31.02.2017"', "date: write a date as 2017-02-01"),
        ("date = 01.02.2017", "write a date as 2017-02-01"),
        ('[diplomas]\nlogo = "C:\\logo.png"', "in place of each backslash"),
        ('[diplomas]\nlogo = "absent.png"', 's.toml:2: error: diplomas.logo: there is no file "absent.png"'),
        ('[diplomas]\nlogo = "s.toml"', "cannot be read as a picture"),
        ("[diplomas]\ndpi = 1200", "diplomas.dpi"),
    ],
)
def test_each_fault_gets_one_message(tmp_path, text, told):
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        load_settings(tmp_path / "s.toml")
    (found,) = caught.value.messages
    assert told in found.located("en")


def test_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml:1: error: The file cannot be read"):
        load_settings(tmp_path / "absent.toml")


def test_the_manuals_example_loads(tmp_path):
    example = re.search(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    (tmp_path / "s.toml").write_text(re.sub(r"(?m)^# (?=\w+ = )", "", example), encoding="utf-8")
    for name in ("background.jpg", "logo.png", "signature.png"):
        Image.new("RGB", (2, 2)).save(tmp_path / name)
    (tmp_path / "diploma.typ").touch()
    settings = load_settings(tmp_path / "s.toml")
    assert (len(settings.panel), len(settings.protests), len(settings.files)) == (2, 1, 4)
