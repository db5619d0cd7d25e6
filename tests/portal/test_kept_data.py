"""What each release has stored opens, whole, in this one."""

import html
import json
import re
import shutil
from hashlib import sha256
from importlib.metadata import version

import pytest
from django.core.management import call_command
from django.test import Client
from portal.databases import use_database
from portal.factories import PASSWORD, body_of, judged, text_of
from portal.keeping import JUDGE, KEPT, rows_in
from portal.mail import servers

from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.passwords import unseal
from radiojudge.portal.models import Contest, Release, Submission
from radiojudge.portal.pages import url
from radiojudge.portal.starting import migrate


@pytest.mark.only_on("sqlite")
def test_the_models_need_no_migration_that_is_not_written(portal):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


@pytest.mark.parametrize(
    "kept", sorted({KEPT / f"{version('radiojudge')}.zip", *KEPT.glob("*.zip")}), ids=lambda path: path.stem
)
def test_a_data_folder_opens_whole(kept, tmp_path):
    shutil.unpack_archive(kept, tmp_path)
    use_database(tmp_path, "")
    migrate()
    manifest, rows = json.loads((tmp_path / "manifest.json").read_bytes()), rows_in()
    assert {model: rows[model] for model in manifest["rows"]} == manifest["rows"]

    judge = Client()
    assert judge.post(url("sign_in"), {"username": JUDGE, "password": PASSWORD}).status_code == 302
    assert len(open_every_page(judge)) > 100
    for file in Submission.objects.all():
        assert sha256(body_of(Client().get(url("own_log", file.receipt, file.pk)))).hexdigest() == file.file_id
    release = Release.objects.get()
    receipt = release.contest.protests.get().receipt
    assert all(part in text_of(Client().get(url("receipt_page", receipt))) for part in ("Строка 10", "ua4azz-2.aac"))
    assert "Мощность" in text_of(Client().get(url("report", receipt, 0)))
    assert unseal(Mailbox.objects.get().sealed_password) == servers.PASSWORD
    for slug, entries in manifest["entries"].items():
        again = judged(Contest.objects.get(slug=slug)).table("entries")
        assert [{column: row[column] for column in entries[0]} for row in again] == entries


def open_every_page(client):
    """All that links lead to, but for the page of each QSO and each possible decision."""
    seen, waiting = set(), {"/", url("my_contests")}
    while waiting:
        seen.add(path := waiting.pop())
        response = client.get(path)
        assert response.status_code in (200, 302), path
        if response["Content-Type"].startswith("text/html") and not response.streaming:
            links = {html.unescape(link) for link in re.findall(r'<a [^>]*href="(/[^"]*)"', response.text)}
            waiting |= {link for link in links if not re.search(r"line=|action=|\.pdf", link)} - seen
    return seen
