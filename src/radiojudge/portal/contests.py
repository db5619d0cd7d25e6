"""Opens a contest, changes what it is judged by, and hands it over as files."""

import json
from datetime import datetime
from pathlib import Path

from django.db import transaction

from radiojudge.judging.roster import read_roster
from radiojudge.logs.sources import Source
from radiojudge.portal import audit, jobs
from radiojudge.portal.judging.inputs import DECISIONS, RULES, SETTINGS, Snapshot, table_in
from radiojudge.portal.models import Contest, StoredFile
from radiojudge.publish.folder import replacing
from radiojudge.rules.contest import Contest as Rules
from radiojudge.standings.ranks import read_norms
from radiojudge.texts import LANGUAGES, InputError, Language, message, suggestion

_MARKER = "export.json"
_TABLE_READERS = {"roster": read_roster, "norms": read_norms}


def open_contest(rules: Rules, language: Language, deadline: datetime | None = None) -> Contest:
    languages = sorted(LANGUAGES, key=lambda other: other != language)
    values = _kept(rules) | {"deadline": deadline, "languages": languages}
    with transaction.atomic():
        contest, is_new = Contest.objects.get_or_create(slug=rules.id, defaults=values)
        if not is_new:
            raise InputError(message("desk.contest_exists", id=rules.id))
        audit.record(contest, "portal.did_new_contest", rules=rules.id, deadline=deadline)
    return contest


def _kept(rules: Rules) -> dict[str, object]:
    # The database takes no NUL, and the export has its own files' names to keep.
    taken = {RULES, "logs", DECISIONS, SETTINGS, _MARKER, "roster.csv", "norms.csv"}
    if unfit := [name for name, text in rules.origin.files.items() if "\0" in text or name.lower() in taken]:
        raise InputError(message("desk.unfit_country_file", name=unfit[0]))
    return {"rules_text": rules.origin.text, "rule_files": rules.origin.files}


def carry_over(earlier: Contest, contest: Contest) -> None:
    """What a new edition most likely shares with the last."""
    for name in ("languages", "publication", "logo_id", "background_id", "norms_id"):
        setattr(contest, name, getattr(earlier, name))
    contest.save()


def contest_named(slug: str) -> Contest:
    if contest := Contest.objects.filter(slug=slug).first():
        return contest
    cure = suggestion(slug, Contest.objects.values_list("slug", flat=True))
    raise InputError(message("server.no_such_contest", id=slug, cure=cure))


def change_rules(contest: Contest, rules: Rules) -> None:
    """The contest must be locked. The text that is replaced stays among the stored files."""
    if rules.id != contest.slug:
        raise InputError(message("desk.other_id", found=rules.id, id=contest.slug))
    for name, read in _TABLE_READERS.items():
        if table := getattr(contest, name):
            read(Source.of(name, table.read()), rules)
    earlier = StoredFile.keep(contest.rules_text.encode())
    Contest.objects.filter(pk=contest.pk).update(**_kept(rules))
    contest.refresh_from_db()
    audit.record(contest, "portal.did_change_rules", earlier=earlier.digest)
    jobs.queue(contest, "reread")


def set_table(contest: Contest, name: str, source: Source | None) -> None:
    """`roster` or `norms`. The contest must be locked. Raises InputError."""
    if source:
        _TABLE_READERS[name](source, contest.rules)
    setattr(contest, name, StoredFile.keep(source.read()) if source else None)
    contest.save(update_fields=[name])


def export(contest: Contest, folder: Path) -> str:
    """Into an empty folder. Gives the command that judges it there."""
    with contest.locked():
        snapshot = Snapshot.of(contest)
        audit.record(contest, "portal.did_export")
    snapshot.write(folder)
    tables = {name: path.name for name in _TABLE_READERS if (path := table_in(folder, name))}
    options = [f"--{name} {file}" for name, file in (tables | {"decisions": DECISIONS}).items()]
    command = " ".join(["radiojudge judge", RULES, "logs", *options, "--lang", contest.language, "--out results"])
    (folder / _MARKER).write_text(json.dumps({"contest": contest.slug, "command": command}), encoding="utf-8")
    return command


def export_over(contest: Contest, out: Path) -> str:
    """Replaces an earlier export, but nobody's own logs."""
    with replacing(out, marker=_MARKER) as folder:
        return export(contest, folder)
