from datetime import datetime
from urllib.parse import quote, urlencode

import pytest

from radiojudge.portal.live.posts import MOST_BYTES, Post, read_post
from radiojudge.texts import InputError

HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n'
BODY = """<dynamicresults>
<contest>IARU-HF</contest><call>ua3aaa</call><club>Клуб CW</club>
<class power="LOW" ops="SINGLE-OP" bands="ALL" mode="MIXED"/>
<breakdown>
<qso band="20" mode="CW">30</qso><point band="20" mode="CW">75</point><qso band="40" mode="PH">12</qso>
<qso band="total" mode="ALL">42</qso><mult band="total" mode="ALL" type="zone">12</mult>
</breakdown>
<score>1260</score><timestamp>2019-07-20 08:15:00</timestamp>
</dynamicresults>"""
AMPERSAND = BODY.replace("Клуб CW", "R&D &amp; Co &nbsp;")
SAME = {
    "raw": (HEAD + BODY).encode(),
    "form": urlencode({"xml": HEAD + BODY}).encode(),
    "form among other fields": urlencode({"user": "a", "xml": AMPERSAND, "soft": "x"}).encode(),
    "form, not encoded": f"xml={HEAD}{AMPERSAND}".encode(),
    "form, encoded but for &": ("xml=" + quote(AMPERSAND, safe="&")).encode(),
    "encoded, without a field": quote(HEAD + BODY).encode(),
    "rtc": f"{HEAD}<rtc>{HEAD}{BODY}<contactinfo><call>DL5AAA</call></contactinfo></rtc>".encode(),
    "bare ampersand": AMPERSAND.encode(),
    "windows-1251 that says UTF-8": (HEAD + BODY.replace("ua3aaa", "UA3ААА")).encode("cp1251"),
    "utf-16": (HEAD + BODY).encode("utf-16"),
    "byte-order mark": (HEAD + BODY).encode("utf-8-sig"),
    "no total": BODY.replace('<qso band="total" mode="ALL">42</qso>', "").encode(),
    "a total for each band": BODY.replace('band="total" mode="ALL">42', 'band="20" mode="ALL">30').encode(),
    "thousands": BODY.replace("1260", "1,260").encode(),
    "another zone": BODY.replace("2019-07-20 08:15:00", "2019-07-20T11:15:00+03:00").encode(),
}


@pytest.mark.parametrize("form", SAME)
def test_every_way_of_posting_reads_alike(form):
    assert read_post(SAME[form]) == Post("UA3AAA", 1260, 42, datetime(2019, 7, 20, 8, 15))


def test_only_the_score_is_required():
    assert read_post(b"<dynamicresults><score>0</score></dynamicresults>") == Post("", 0, None, None)


ENTITY = '<!DOCTYPE d [<!ENTITY a "1260">]>' + BODY.replace("1260", "&a;")
REFUSED = {
    "entity": (ENTITY.encode(), "entities"),
    "entity in utf-16": (ENTITY.encode("utf-16"), "entities"),
    "entity in a form": (urlencode({"xml": ENTITY}).encode(), "entities"),
    "external entity": (b'<!DOCTYPE d [<!ENTITY a SYSTEM "absent.txt">]><d>&a;</d>', "entities"),
    "doctype": (("<!DOCTYPE dynamicresults>" + BODY).encode(), "entities"),
    "oversized": (BODY.encode() + b" " * MOST_BYTES, "too_large"),
    "empty": (b"", "not_xml"),
    "cut short": (BODY.encode()[:200], "not_xml"),
    "no score": (b"<rtc><contactinfo/></rtc>", "not_one_score"),
    "two scores": (f"<rtc>{BODY}{BODY}</rtc>".encode(), "not_one_score"),
    "deep": (b"<a>" * 30_000 + b"</a>" * 30_000, "not_one_score"),
    "fraction": (BODY.replace("1260", "12.60").encode(), "bad_number"),
    "huge": (BODY.replace("1260", "9" * 5000).encode(), "bad_number"),
    "local date": (BODY.replace("2019-07-20", "07/20/2019").encode(), "bad_time"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_a_bad_post_is_refused_with_its_cause(form):
    body, code = REFUSED[form]
    with pytest.raises(InputError) as refusal:
        read_post(body)
    assert refusal.value.messages[0].code == f"live.{code}"
