"""Makes the data folder that later releases must open. Once for each release, from the folder `tests`:

python -m portal.keeping

Its stations and people are invented.
"""

import json
import os
import shutil
import tempfile
from datetime import timedelta
from importlib.metadata import version
from pathlib import Path

from django.apps import apps
from django.db import connections
from django.test import Client
from portal.databases import use_database

from radiojudge.portal.starting import migrate, set_up_django

KEPT = Path(__file__).with_name("releases")
JUDGE = "keeper"


def rows_in():
    """Every row of the portal's own tables, by model and id."""
    models = (model for model in apps.get_models() if model.__module__.startswith("radiojudge"))
    return {model._meta.label: sorted(map(str, model.objects.values_list("pk", flat=True))) for model in models}


def _fill():
    from portal import factories
    from portal.mail import letters
    from portal.mail.servers import Post, a_certificate
    from portal.onsite import event
    from portal.recordings import stations

    from radiojudge.portal.pages import url

    judge = factories.signed_in(factories.a_user(name=JUDGE, is_superuser=True))
    cup, receipt = stations.a_cup(rivals=2, languages=["ru"])
    stations.send(receipt, "ua4azz-2.aac", stations.day())
    factories.judged(cup)
    stations.align(judge, cup, "ua4azz-2.aac", stations.DAY)
    judge.post(url("decide", cup, action="penalty"), {"entry": "UA4AZZ", "value": "2,5", "reason": "Мощность"})
    judge.post(
        url("decide", cup, action="restore"), {"entry": "UA4AZZ", "file": "UA4AZZ.cbr", "line": 9, "reason": "Запись"}
    )
    judge.post(url("live:keys", cup), {"calls": "UA4AZZ"})
    factories.released(cup, "Предварительные")
    Client().post(url("protest", receipt), {"matter": "Строка 10"})
    judge.post(url("answer_protest", cup, cup.protests.get().pk), {"outcome": "rejected", "answer": "Нет"})

    raem, logs = factories.a_contest(due_in=-timedelta(days=1)), factories.three_logs()
    first = factories.sent(raem, logs["UA1BBB"], at=raem.deadline)
    bare = factories.sent(
        raem, logs["UA1BBB"].replace("SINGLE-OP ALL LOW", ""), at=raem.deadline, receipt=first.receipt
    )
    Client().post(url("complete_category", bare.receipt, bare.pk), {"category": "MULTI-ONE", "power": "LOW"})
    factories.send_all(raem, {"Отчёт.cbr": logs["RK9CCC"], "rival.cbr": logs["UA1BBB"]})
    judge.post(url("extend_deadline", raem), {"call": "RK9CCC", "until": "2199-01-01T00:00", "reason": "Болезнь"})
    with tempfile.TemporaryDirectory() as scratch, Post(*a_certificate(Path(scratch))) as post:
        box = letters.a_mailbox(raem, post)
        post.deliver(letters.a_letter({"ua3aaa.cbr": logs["UA3AAA"]}))
        letters.poll(box)
    box.note(is_on=False)

    championship = event.Event().draw("Москва", "Тверь")
    referee = championship.clear("Москва")
    championship.hand_in("Москва", event.logs_of(championship["Москва"]), by=referee)
    return {one.slug: factories.judged(one).table("entries") for one in (cup, raem, championship.contest)}


def main():
    # Else the mail server asks the network for this computer's name.
    os.environ["FQDN"] = "example.org"
    set_up_django()
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch)
        use_database(data, "")
        migrate()
        manifest = {"entries": _fill(), "rows": rows_in()}
        connections.close_all()
        (data / "manifest.json").write_text(json.dumps(manifest, indent=1), encoding="utf-8")
        target = KEPT / version("radiojudge")
        assert not Path(f"{target}.zip").exists(), "What a release has made is never made again."
        shutil.make_archive(str(target), "zip", data)


if __name__ == "__main__":
    main()
