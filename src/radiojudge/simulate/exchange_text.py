"""An exchange, as one logger spells it."""

from functools import lru_cache

from radiojudge.rules.operating import LOCATOR_TYPES, ExchangeField, FieldType
from radiojudge.simulate.model import Value, Values
from radiojudge.simulate.spelling import Spelling

VOICE = ("PH", "FM")


@lru_cache(maxsize=200_000)
def field_text(kind: FieldType, value: Value, mode: str, serial_digits: int, east: str = "O") -> str:
    if not isinstance(value, int):
        return value or ""
    match kind:
        case "serial" | "number":
            return str(value).zfill(serial_digits)
        case "latitude":
            return f"{abs(value):02}{'S' if value < 0 else 'N'}"
        case "longitude":
            return f"{abs(value):02}{'W' if value < 0 else east}"
        case "rst":
            return str(value) if mode in VOICE else f"{value}9"
    return f"{value:02}"


class ExchangeText:
    """For Cabrillo. A quirk applies only where the fields' types leave it one meaning."""

    def __init__(self, all_fields: list[ExchangeField], spelling: Spelling) -> None:
        quirk, types = spelling.quirk, {field.type for field in all_fields}
        self._digits = spelling.serial_digits
        self._east = "E" if quirk == "east as e" else "O"
        self._stray_rst = quirk == "stray rst" and not types & {"rst", "number"}
        self._cut = quirk == "cut numbers"
        self._cut_serials = self._cut and not types & {"code", "word", "field"}
        self._swapped = (
            quirk == "swapped" and len(all_fields) == 2 and types in ({"serial", "square"}, {"serial", "field"})
        )
        self._joined = set() if quirk == "split coordinates" else {("latitude", "longitude")}
        if quirk == "glued":
            self._joined |= {("serial", after) for after in (*LOCATOR_TYPES, "latitude", "code")}
            self._joined.add(("field", "serial"))

    def spell(self, fields: tuple[ExchangeField, ...], values: Values, mode: str) -> str:
        text, before = "", ""
        for field, value in zip(fields, values, strict=True):
            kind = field.type
            word = field_text(kind, value, mode, self._digits, self._east)
            if self._cut and mode == "CW":
                word = self._cut_short(field, word)
            text += word if (before, kind) in self._joined else " " + word
            before = kind
        if self._swapped:
            return " ".join(reversed(text.split()))
        return ("59" if mode in VOICE else "599") + text if self._stray_rst else text.strip()

    def _cut_short(self, field: ExchangeField, word: str) -> str:
        if field.type == "serial" and self._cut_serials:
            return word.replace("0", "T")
        return "5NN" if field.type == "rst" and word == "599" else word
