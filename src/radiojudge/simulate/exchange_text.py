"""An exchange, as one logger spells it."""

from radiojudge.rules.operating import LOCATOR_TYPES, ExchangeField
from radiojudge.simulate.model import Value, Values
from radiojudge.simulate.spelling import Spelling

VOICE = ("PH", "FM")


def field_text(field: ExchangeField, value: Value, mode: str, spelling: Spelling) -> str:
    if not isinstance(value, int):
        return value or ""
    match field.type:
        case "serial" | "number":
            return str(value).zfill(spelling.serial_digits)
        case "latitude":
            return f"{abs(value):02}{'S' if value < 0 else 'N'}"
        case "longitude":
            return f"{abs(value):02}{'W' if value < 0 else 'E' if spelling.quirk == 'east as e' else 'O'}"
        case "rst":
            return str(value) if mode in VOICE else f"{value}9"
    return f"{value:02}"


class ExchangeText:
    """For Cabrillo. A quirk applies only where the fields' types leave it one meaning."""

    def __init__(self, all_fields: list[ExchangeField], spelling: Spelling) -> None:
        self._spelling = spelling
        quirk, types = spelling.quirk, {field.type for field in all_fields}
        self._stray_rst = quirk == "stray rst" and not types & {"rst", "number"}
        self._cut = quirk == "cut numbers"
        self._cut_serials = self._cut and not types & {"code", "word", "field"}
        self._swapped = (
            quirk == "swapped" and len(all_fields) == 2 and types in ({"serial", "square"}, {"serial", "field"})
        )
        self._joined = set() if quirk == "split coordinates" else {("latitude", "longitude")}
        if quirk == "glued":
            self._joined |= {("serial", after) for after in (*LOCATOR_TYPES, "latitude", "code")} | {
                ("field", "serial")
            }

    def spell(self, fields: tuple[ExchangeField, ...], values: Values, mode: str) -> str:
        text, before = "", ""
        for field, value in zip(fields, values, strict=True):
            word = field_text(field, value, mode, self._spelling)
            if self._cut and mode == "CW":
                word = self._cut_short(field, word)
            text += word if (before, field.type) in self._joined else " " + word
            before = field.type
        if self._swapped:
            return " ".join(reversed(text.split()))
        return ("59" if mode in VOICE else "599") + text if self._stray_rst else text.strip()

    def _cut_short(self, field: ExchangeField, word: str) -> str:
        if field.type == "serial" and self._cut_serials:
            return word.replace("0", "T")
        return "5NN" if field.type == "rst" and word == "599" else word
