"""The outline into which a secretary types a paper log."""

from radiojudge.rules.contest import Contest as Rules


def blank_log(rules: Rules) -> str:
    day = rules.tours[0].start
    if "cabrillo" not in rules.logs.formats:
        keys = ("PCall", "PWWLo", "PBand", "PSect", *rules.logs.required)
        return "\n".join(["[REG1TEST;1]", *(f"{key}=" for key in keys), "[QSORecords]", f"{day:%y%m%d};", ""])
    tags = dict.fromkeys(("CALLSIGN", "CONTEST", "CATEGORY", *rules.logs.required), "")
    tags["CONTEST"] = "".join(rules.logs.contest_names[:1])
    return "\n".join(["START-OF-LOG: 3.0", *(f"{tag}: {value}" for tag, value in tags.items()), "QSO: ", "END-OF-LOG:"])
