import os
import runpy
import shutil
from itertools import count

import pytest
from building import ROOT, give_up
from django.test import Client
from portal.databases import use_database
from portal.postgresql import PostgreSQL
from portal.serving import Server

from radiojudge.portal.starting import migrate, set_up_django

# Playwright keeps an event loop in the tests' thread, which Django would take for a mistake.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
set_up_django()
_numbers = count()


def pytest_generate_tests(metafunc):
    """Every test of the portal runs on both databases, unless it is marked with one."""
    if "database" in metafunc.fixturenames:
        marked = not metafunc.config.option.every_database and metafunc.definition.get_closest_marker("only_on")
        metafunc.parametrize("database", marked.args if marked else ["sqlite", "postgresql"])


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    use_database(folder, "")
    migrate()
    return folder / "portal.sqlite3"


@pytest.fixture(scope="session")
def postgresql(tmp_path_factory):
    programs = runpy.run_path(str(ROOT / "run.py"))["find_postgresql"]()
    if not programs:
        give_up("PostgreSQL's programs (initdb, pg_ctl) are not found. Install them, or put them on PATH.")
    with PostgreSQL.running(programs) as server:
        use_database(tmp_path_factory.mktemp("unused"), server.create("migrated"))
        migrate()
        yield server


@pytest.fixture
def portal(request, database, tmp_path, monkeypatch):
    """An empty portal, for this process's models and test clients, and for commands. Gives its data folder."""
    data, url = tmp_path / "data", ""
    data.mkdir()
    if database == "sqlite":
        shutil.copy(request.getfixturevalue("migrated_sqlite"), data)
    else:
        url = request.getfixturevalue("postgresql").create(f"test{next(_numbers)}", like="migrated")
    use_database(data, url)
    monkeypatch.setenv("DATABASE_URL", url)
    yield data
    use_database(tmp_path, "")


@pytest.fixture(autouse=True)
def _whole_answers(monkeypatch):
    """A server closes a file once it is sent. The test client leaves that to whoever reads it, and not all do."""
    request = Client.request

    def read_through(client, **environment):
        response = request(client, **environment)
        if response.streaming:
            response.streaming_content = list(response.streaming_content)
        return response

    monkeypatch.setattr(Client, "request", read_through)


@pytest.fixture
def server(portal):
    """`radiojudge serve` on the same data, in a process of its own."""
    with Server(portal) as running:
        yield running
