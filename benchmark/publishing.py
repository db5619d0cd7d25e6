"""`publish` on 1,000 entries and 1,000 diplomas, against `judge` on the same logs."""

import os
from collections.abc import Iterator
from pathlib import Path

from benchmark.measuring import radiojudge
from radiojudge.rules.loading import load_rules

# Each entry stands in up to three tables, which makes a long protocol.
RULES = "raem-2013"
ENTRIES, LINES, LEAST_DIPLOMAS = 1000, 400_000, 1000
# In place of the diploma for 100 QSOs, which many entries would miss.
CONDITION, FOR_EVERYONE = "counted_qsos >= 100", "true"


def run(folder: Path) -> Iterator[str]:
    logs, out = folder / "contest" / "logs", folder / "published"
    radiojudge("simulate", RULES, "--out", logs.parent, "--stations", ENTRIES, "--qsos", LINES, "--seed", 1)
    rules = folder / "rules.toml"
    rules.write_text(load_rules(RULES).origin.text.replace(CONDITION, FOR_EVERYONE), encoding="utf-8")
    judged = radiojudge("judge", rules, logs, "--out", folder / "judged")
    published = radiojudge("publish", rules, logs, "--out", out, "--lang", "ru")
    pages, diplomas = len(list(out.glob("site/entrants/*.html"))), len(list(out.glob("diplomas/*.jpg")))
    if diplomas < LEAST_DIPLOMAS:
        raise SystemExit(f"The contest gives only {diplomas} diplomas.")
    megabytes = sum(path.stat().st_size for path in out.rglob("*") if path.is_file()) / 2**20
    yield "| command | time, s | x judge | cores used | peak, MB |"
    yield "|---|---|---|---|---|"
    for name, measured in (("judge", judged), ("publish", published)):
        yield (
            f"| `{name}` | {measured.seconds:.1f} | {measured.seconds / judged.seconds:.1f} "
            f"| {measured.cpu_seconds / measured.seconds:.2f} of {os.cpu_count()} | {measured.peak_megabytes:,.0f} |"
        )
    yield f"\n{pages:,} entries, {LINES:,} lines, {diplomas:,} diplomas as JPG and PDF; {megabytes:,.0f} MB of output."
