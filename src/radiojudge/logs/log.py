"""A log's header, as written and as understood."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from radiojudge.logs.declared import read_declared
from radiojudge.logs.formats import Format
from radiojudge.logs.operators import EDI_PEOPLE, read_edi_operators, read_ermak_operators
from radiojudge.radio.bands import read_frequency
from radiojudge.radio.calls import could_be_call, latin
from radiojudge.texts import Message, message


class Tag(NamedTuple):
    # In upper case.
    name: str
    value: str
    line: int


@dataclass(eq=False)
class Log:
    file: str
    format: Format
    tags: list[Tag]
    first_line: int = 1
    messages: list[Message] = field(default_factory=list)
    qsos: int = 0
    # The rows of the panel's decisions that changed the header.
    corrected_by: list[int] = field(default_factory=list)
    # Set where the roster gives the log another call than its header does.
    header_call: str = ""

    def __post_init__(self) -> None:
        self._first_tags = {tag.name: tag for tag in reversed(self.tags) if tag.value}
        self.call = _call_in(self.tag("CALLSIGN", "PCALL").value)
        categories = [tag[:2] for tag in self.tags if tag.name.startswith(("CATEGOR", "PSECT", "SPOWE")) and tag.value]
        self.declared = read_declared(tuple(categories))
        self.is_listener = self.format == "table" or self.declared.listener
        self.name = self.tag("NAME", "RNAME").value
        self.location = self.tag("LOCATION", "SECTION", "ARRL-SECTION").value
        # The one band of an EDI file.
        self.band: str | None = None
        if self.format == "edi":
            self.operators = read_edi_operators(tuple(tag[:2] for tag in self.tags if tag.name.startswith(EDI_PEOPLE)))
            written = self.tag("PBAND").value
            frequency = read_frequency("10GHz" if written == "10" else written)
            self.band = frequency.band if frequency else None
        else:
            self.operators = read_ermak_operators(
                [tag.value for tag in self.tags if tag.name == "OPERATORS"], self.name
            )

    def tell(self, code: str, line: int | None = None, /, **values: object) -> None:
        self.messages.append(message(f"logs.{code}", self.file, line or self.first_line, **values))

    def tag(self, *names: str) -> Tag:
        """The first of these that has a value, else an empty one."""
        for name in names:
            if name in self._first_tags:
                return self._first_tags[name]
        return Tag(names[0], "", self.first_line)

    @property
    def call_tag(self) -> str:
        return "PCall" if self.format == "edi" else "CALLSIGN"

    @property
    def claimed_score(self) -> Decimal | None:
        written = re.sub(r"\s|[,.](?=\d{3}\b)", "", self.tag("CLAIMED-SCORE", "CTOSC").value).replace(",", ".")
        return Decimal(written) or None if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,6})?", written) else None


def _call_in(written: str) -> str:
    if could_be_call(written):
        return written
    words = re.findall(r"[\w/-]+", re.sub(r" ?/ ?", "/", latin(written)))
    return next((word for word in words if could_be_call(word)), "")
