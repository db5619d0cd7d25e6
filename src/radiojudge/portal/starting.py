"""Opens a data folder. Nothing that touches the models may be imported before this has run."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of

_MIGRATION_LOCK = 0x7261_6469


def open_data(data: Path, create: bool = True) -> None:
    """Makes the folder, its secret key and the database if need be, and migrates. Once in a process."""
    if not create and not (data / "secret-key").is_file():
        raise InputError(message("server.no_data", path=str(data)))
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        _make_secret(data / "secret-key")
    except OSError as error:
        raise InputError(message("server.cannot_open", path=str(data), cause=cause_of(error))) from None
    os.environ["RADIOJUDGE_DATA"] = str(data.resolve())
    try:
        set_up_django()
        migrate()
    except (DatabaseError, ImproperlyConfigured, ValueError) as error:
        raise InputError(message("server.no_database", cause=str(error).strip())) from None


def set_up_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "radiojudge.portal.settings"
    django.setup()


def _make_secret(path: Path) -> None:
    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)
    if not path.stat().st_size:
        path.write_text(secrets.token_urlsafe(50), encoding="ascii")


def migrate() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Several processes may start at once. Closing the connection lets the next one in.
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
    try:
        executor = MigrationExecutor(connection)
        known = executor.loader
        if known.applied_migrations.keys() - known.disk_migrations.keys():
            raise InputError(message("server.newer_data"))
        if executor.migration_plan(known.graph.leaf_nodes()):
            call_command("migrate", verbosity=0)
    finally:
        connection.close()
