"""Letters as mail programs write them."""

import base64
import quopri
import textwrap
from urllib.parse import quote

import pytest
from building import edi
from hypothesis import given, settings
from hypothesis import strategies as st
from portal.mail.letters import PICTURE, a_letter, a_log

from radiojudge.portal.mail import senders
from radiojudge.portal.mail.contents import contents_of
from radiojudge.portal.mail.headers import address_in, field, parse

LOG = a_log().replace("\n", "\r\n")
KEY = "0123456789abcdef" * 3


def part(header, body):
    return b"\r\n\r\n".join(one.encode() if isinstance(one, str) else one for one in (header, body))


def multipart(kind, *parts):
    body = b"".join(f"--{kind}\r\n".encode() + one + b"\r\n" for one in parts) + f"--{kind}--\r\n".encode()
    return part(f"Content-Type: multipart/{kind}; boundary={kind}", body)


def read(raw):
    return contents_of(parse(raw))


def word(data, charset):
    return f"=?{charset}?B?{base64.b64encode(data).decode()}?="


@pytest.mark.parametrize("name", ["Отчёт UA3AAA.cbr", "отчет.cbr", "Иванов.edi", "лог RAEM 2013.txt", "КУБОК.LOG"])
@pytest.mark.parametrize("charset", ["utf-8", "koi8-r", "windows-1251"])
def test_a_cyrillic_name_is_read_however_it_is_written(name, charset):
    data = name.encode(charset)
    for header in (
        b'Content-Disposition: attachment; filename="%s"' % data,
        b'Content-Type: text/plain; name="%s"' % data,
        f'Content-Disposition: attachment; filename="{word(data, charset)}"',
        f'Content-Disposition: attachment; filename="{word(data[:3], charset)}\r\n {word(data[3:], charset)}"',
        f"Content-Disposition: attachment; filename*={charset}''{quote(data)}",
        f"Content-Disposition: inline; filename*0*={charset}'ru'{quote(data[:3])};\r\n filename*1*={quote(data[3:])}",
    ):
        raw = multipart("mixed", part(f"Content-Type: text/plain; charset={charset}", "73"), part(header, LOG))
        assert [one.name for one in read(raw).attachments] == [name], header


@pytest.mark.parametrize("charset", ["utf-8", "koi8-r", "windows-1251"])
def test_a_code_page_that_the_letter_never_names_is_guessed(charset):
    data = "Отчёт за Кубок".encode(charset)
    for written in (data, word(data, "unknown-8bit").encode()):
        assert field(parse(part(b"Subject: " + written, "")), "Subject") == "Отчёт за Кубок"


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866", "utf-8-sig"])
def test_an_attachments_bytes_are_kept_whatever_its_label_says(encoding):
    data = LOG.encode(encoding) + b"\x1a"
    bodies = {"8bit": data, "base64": base64.encodebytes(data), "quoted-printable": quopri.encodestring(data)}
    for transfer, body in bodies.items():
        header = f"Content-Type: text/plain; charset=utf-8; name=a.cbr\r\nContent-Transfer-Encoding: {transfer}"
        assert read(multipart("mixed", part(header, body))).attachments[0].data == data


@pytest.mark.parametrize(
    ("label", "encoding"),
    [(one, one) for one in ("utf-8", "koi8-r", "windows-1251", "cp866", "iso-8859-5", "utf-16", "utf-7")]
    + [(label, "cp1251") for label in ("", "us-ascii", "iso-8859-1", "utf-8", "win-1251", "hex", "a\0b")],
)
def test_a_log_in_the_text_is_read_in_any_charset(label, encoding):
    text = f"Здравствуйте!\r\nCall: UA9ZZZ\r\n\r\n{LOG}\r\n-- \r\nИван".encode(encoding)
    header = f'Content-Type: text/plain; charset="{label}"\r\nContent-Transfer-Encoding: base64'
    assert read(part(header, base64.encodebytes(text))).pasted_logs == [LOG.encode()]


@pytest.mark.parametrize(
    "html",
    [
        "".join(f"<div>{line}</div>" for line in LOG.splitlines()),
        "<br />".join(LOG.replace(" ", "&nbsp;").splitlines()),
        f"<pre>{LOG}</pre>",
        f'<div style="white-space: pre">{LOG}</div>',
        "".join(
            f"<p><span>{line.replace(' UA1BBB', chr(10) + 'UA1BBB')}<o:p></o:p></p>\n" for line in LOG.splitlines()
        ),
        "".join(f"<tr><td>{line.replace(' ', '<td>')}</tr>" for line in LOG.splitlines()),
    ],
)
def test_a_log_is_read_out_of_html(html):
    page = part("Content-Type: text/html; charset=utf-8", f"<html><style>p {{}}</style><body>Hi<br>{html}</html>")
    for raw in (page, *(multipart("alternative", part("X: 1", plain), page) for plain in ("See the HTML", LOG))):
        assert read(raw).pasted_logs == [LOG.encode()]


@pytest.mark.parametrize(("option", "soft_break"), [("", " \r\n"), ("; delsp=yes", "  \r\n")])
def test_flowed_lines_are_joined_but_a_loggers_padding_joins_nothing(option, soft_break):
    text = LOG.replace(" 001 60N", f"{soft_break}001 60N").replace("30O\r\n", "30O  \r\n")
    (log,) = read(part(f"Content-Type: text/plain; format=flowed{option}", text)).pasted_logs
    assert [line.rstrip() for line in log.decode().splitlines()] == LOG.splitlines()


def test_an_edi_log_is_found_in_the_text_and_keeps_no_private_link():
    log = edi("UA3AAA", "KO85SS", "144 MHz", ["170603;1410;UA3BBB;1;59;001;59;001;;KO95AA;1;;;;"])
    assert read(a_letter(text=f"Hi\n{log}\nreceipts/{KEY}")).pasted_logs == [log.replace("\n", "\r\n").encode()]


def test_a_forwarded_letter_is_opened_however_it_is_wrapped():
    inner = a_letter({"a.cbr": LOG}, a_log("UA1BBB"))
    encoded = "Content-Transfer-Encoding: base64\r\nContent-Type: "
    for wrapped in (
        part("Content-Type: message/rfc822", inner),
        part(f"{encoded}message/rfc822", base64.encodebytes(inner)),
        part(f"{encoded}application/octet-stream; name=Log.EML", base64.encodebytes(inner)),
    ):
        found = read(multipart("mixed", part("X: 1", "See below"), wrapped))
        assert [(one.name, one.data) for one in found.attachments] == [("a.cbr", LOG.encode())]
        assert [b"CALLSIGN: UA1BBB" in log for log in found.pasted_logs] == [True]


def test_a_quoted_log_counts_only_where_there_is_no_other_and_no_private_link():
    quoted = textwrap.indent(a_log(qsos=1), "> ")
    assert read(a_letter(text=quoted)).pasted_logs == [a_log(qsos=1).replace("\n", "\r\n").encode()]
    assert read(a_letter(text=a_log() + quoted)).pasted_logs == [LOG.encode()]
    assert read(a_letter(text=f"{quoted}> /receipts/{KEY}/")).pasted_logs == []


def test_words_about_a_log_are_no_log():
    assert read(a_letter(text="Callsign: UA3AAA\nCategory: SOAB\nQSOs: 120")).pasted_logs == []


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("plain", f"> https://example.org/receipts/{KEY[:20]}\r\n> {KEY[20:]}/"),
        ("plain", f"https://safe.example.org/?url=https%3A%2F%2Fexample.org%2Freceipts%2F{KEY}%2F"),
        ("html", f'<blockquote><a href="https://example.org/receipts/{KEY}/">link…</a></blockquote>'),
    ],
)
def test_a_private_link_is_found_though_a_mail_program_has_mangled_it(kind, text):
    assert read(part(f"Content-Type: text/{kind}", text)).keys == {KEY}


@pytest.mark.parametrize(
    ("written", "address"),
    [
        ('"Иванов, Иван" <ivan@Example.org>', "ivan@example.org"),
        ("ivan@почта.example.org", "ivan@xn--80a1acny.example.org"),
        ("ivan@example.org, petr@example.org", "ivan@example.org"),
        ("=?utf-8?q?a=0D=0ABcc=3A?=@example.org", ""),
        ("Ivan", ""),
    ],
)
def test_only_one_plain_address_is_ever_answered(written, address):
    assert address_in(parse(part(f"From: {written}", "")), "From") == address


@pytest.mark.parametrize(
    ("sender", "text", "languages"),
    [
        ("ivan@example.org", "Высылаю отчёт", ("ru",)),
        ("Иван <ivan@example.org>", "", ("ru",)),
        ("john@example.org", "Please find my log attached.\n> Отчёт принят", ("en",)),
        ("ivan@example.org", "Надсилаю звіт", ("ru", "en")),
        ("ivan@example.org", "73", ("ru", "en")),
    ],
)
def test_the_answers_language_follows_the_letter(sender, text, languages):
    mime = parse(a_letter(text=text, From=sender))
    assert senders.languages_for(mime, contents_of(mime).own_words) == languages


@pytest.mark.parametrize(
    "header",
    [
        "Return-Path: <>",
        "From: Mail Delivery System <MAILER-DAEMON@example.org>",
        "From: postmaster@example.org",
        "Content-Type: multipart/report; report-type=delivery-status",
        "Auto-Submitted: Auto-Replied (vacation)",
        "X-Failed-Recipients: ivan@example.org",
    ],
)
def test_bounces_are_known(header):
    assert senders.is_bounce(parse(part(header, "")))


@pytest.mark.parametrize(
    ("header", "is_robot"),
    [
        ("From: no-reply@example.org", True),
        ("From: news.noreply@example.org", True),
        ("Reply-To: LOGS@example.org", True),
        ("Auto-Submitted: auto-generated", True),
        ("Precedence: bulk", True),
        ("List-Id: <club.example.org>", True),
        ("Auto-Submitted: no", False),
        ("From: bouncer@example.org", False),
    ],
)
def test_robots_are_known_and_are_no_bounces(header, is_robot):
    mime = parse(part(header, ""))
    assert (senders.is_robot(mime, "logs@example.org"), senders.is_bounce(mime)) == (is_robot, False)


SAMPLE = a_letter({"отчёт.cbr": LOG[:80], "a.png": PICTURE[:20]}, "Привет", From="Иван <i@example.org>", Subject="Лог")
DAMAGE = st.sampled_from(
    [b"", b"\0", b"\xff\xfe", b"\r\n", b"\r\n\r\n", b'"', b"=?", b"?=", b"*", b"'", b";", b"%", b"<"]
)


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, len(SAMPLE)), st.integers(0, 9), DAMAGE), max_size=6))
def test_a_damaged_letter_gives_only_what_can_be_stored(damages):
    raw = SAMPLE
    for place, length, patch in damages:
        raw = raw[:place] + patch + raw[place + length :]
    mime = parse(raw)
    found = contents_of(mime)
    assert all(text.isprintable() for text in (field(mime, "Subject"), *(one.name for one in found.attachments)))
    assert all(isinstance(log, bytes) for log in found.pasted_logs)


def test_a_text_may_hold_a_log_for_each_band_but_not_without_end():
    record = "170603;1410;UA3BBB;1;59;001;59;001;;KO95AA;1;;;;"
    logs = [edi("UA3AAA", "KO85SS", f"{band} MHz", [record]) for band in (144, 432)]
    assert read(a_letter(text="".join(logs))).pasted_logs == [log.replace("\n", "\r\n").encode() for log in logs]
    assert [read(a_letter(text=a_log() * count)).is_overfull for count in (250, 251)] == [False, True]
