"""Finds addresses, telephones and birth dates in text that people typed where it does not belong."""

import re
from hashlib import sha256

HIDDEN = "[…]"
# A date this many years before the contest is taken for a birthday.
LEAST_AGE = 5
MOST_NAME_LENGTH = 120
# Written for both Python's and Polars' regular expressions.
CONTACT = (
    r"(?i)[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"
    r"|\+ ?\d(?:[ ()-]{0,2}\d){8,14}|\b[78] ?[(-] ?\d{3}(?:[ ()-]{0,2}\d){7}|\b[78]9\d{9}\b"
)
_CONTACT = re.compile(CONTACT)
_SPACED_PHONE = r"\d(?:[ ()-]{0,2}\d){9,}"
_STREET = (
    r"\b(?:(?:ул|пер|просп|наб|мкр|кв|str|ul)\.|(?:улица|переулок|проспект|пр-т|а/я|street|road|avenue)\b"
    r"|p\.? ?o\.? ?box)"
)
_ADDRESS = re.compile(rf"(?i)(?:\b\d{{6}}\b[^;]{{0,60}}?)?{_STREET}[^;]{{0,60}}\d\w*")
_PHONE = re.compile(rf"(?i)\b(?:тел|телефон|tel|phone)\b\W{{0,3}}{_SPACED_PHONE}|\b[78] 9\d\d(?:[ -]?\d){{7}}")
_DATE = re.compile(r"\b(?:\d\d?(?:[./-]\d\d?[./-]| [^\W\d]{3,9} )(\d{4})|(\d{4})[./-]\d\d?[./-]\d\d?)(?!\d)")
_AFTER_A_NAME = re.compile(
    rf"(?i){CONTACT.removeprefix('(?i)')}|\S*@|(?<!\w)\d[\d ()./-]{{2,}}\d|\b(?:тел|tel|phone|e-?mail)\b"
    rf"|,\s*(?:\d|г\.)|{_STREET}(?=.*\d)|\b\d\d? \w+ \d{{4}}"
)


def public_file(name: str) -> str:
    """A saved attachment may be named after its sender. The hash keeps two such files apart."""
    return _CONTACT.sub(lambda found: f"[{sha256(found[0].encode()).hexdigest()[:4]}…]", name)


def public_words(text: str, contest_year: int) -> str:
    """A reason, a protest or a club's name."""

    def day(found: re.Match[str]) -> str:
        return HIDDEN if int(found[1] or found[2]) <= contest_year - LEAST_AGE else found[0]

    return _DATE.sub(day, _ADDRESS.sub(HIDDEN, _PHONE.sub(HIDDEN, _CONTACT.sub(HIDDEN, text))))


def public_name(name: str) -> str:
    """A name ends where a number, an address or a telephone begins."""
    name = name[:MOST_NAME_LENGTH]
    rest = _AFTER_A_NAME.search(name)
    return name[: rest.start()].rstrip(" ,;:(<[-+") if rest else name
