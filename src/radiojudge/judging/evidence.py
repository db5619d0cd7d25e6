"""The values by which a rule's condition holds for an entry, as the panel reads them."""

from radiojudge.judging.judgement import Judgement
from radiojudge.radio.bands import BANDS, band_title
from radiojudge.texts import Message, catalogue, message


def values_behind(source: str, entry: int, judgement: Judgement) -> Message:
    names = sorted(judgement.contest.expression(source).names)
    values = [
        message("questions.value", name=_title(name), value=_shown(name, judgement.facts[name][entry]))
        for name in names
    ]
    return message("questions.values", values=values)


def _title(name: str) -> Message | str:
    """A count or a field goes by the name that the rule file gave it."""
    key = name.replace(".", "_")
    return message(f"variables.{key}") if key in catalogue("variables") else name


def _shown(name: str, value: object) -> object:
    if value is None or value == "":
        return message("questions.not_known")
    if isinstance(value, bool):
        return message("questions.yes" if value else "questions.no")
    match name:
        case "status":
            return message(f"judging.status_{value}")
        case "sex":
            return message(f"standings.{value}")
        case "declared.band" if value in BANDS:
            return band_title(str(value))
    return value
