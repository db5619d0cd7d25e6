"""A log's header, as written and as understood."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from radiojudge.logs.declared import Declared, read_declared
from radiojudge.logs.formats import Format
from radiojudge.logs.operators import Operator, read_edi_operators, read_ermak_operators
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

    def tell(self, code: str, line: int | None = None, /, **values: object) -> None:
        self.messages.append(message(f"logs.{code}", self.file, line or self.first_line, **values))

    @cached_property
    def _first_tags(self) -> dict[str, Tag]:
        return {tag.name: tag for tag in reversed(self.tags) if tag.value}

    def tag(self, *names: str) -> Tag:
        """The first of these that has a value, else an empty one."""
        for name in names:
            if name in self._first_tags:
                return self._first_tags[name]
        return Tag(names[0], "", self.first_line)

    @property
    def call_tag(self) -> str:
        return "PCall" if self.format == "edi" else "CALLSIGN"

    @cached_property
    def call(self) -> str:
        written = re.sub(r"\s*/\s*", "/", latin(self.tag("CALLSIGN", "PCALL").value))
        words = re.findall(r"[\w/-]+", written)
        return next((word for word in words if could_be_call(word)), "")

    @cached_property
    def declared(self) -> Declared:
        lines = [tag[:2] for tag in self.tags if tag.name.startswith(("CATEGOR", "PSECT", "SPOWE")) and tag.value]
        return read_declared(tuple(lines))

    @property
    def is_listener(self) -> bool:
        return self.format == "table" or self.declared.listener

    @cached_property
    def operators(self) -> list[Operator]:
        if self.format == "edi":
            return read_edi_operators({name: tag.value for name, tag in self._first_tags.items()})
        lines = [tag.value for tag in self.tags if tag.name == "OPERATORS"]
        return read_ermak_operators(lines, self.name)

    @property
    def name(self) -> str:
        return self.tag("NAME", "RNAME").value

    @property
    def location(self) -> str:
        return self.tag("LOCATION", "SECTION", "ARRL-SECTION").value

    @cached_property
    def band(self) -> str | None:
        """The one band of an EDI file."""
        frequency = read_frequency(self.tag("PBAND").value) if self.format == "edi" else None
        return frequency.band if frequency else None

    @property
    def claimed_score(self) -> Decimal | None:
        written = re.sub(r"\s|[,.](?=\d{3}\b)", "", self.tag("CLAIMED-SCORE", "CTOSC").value).replace(",", ".")
        return Decimal(written) or None if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,6})?", written) else None
