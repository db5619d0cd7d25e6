import gc
import os
import runpy
import tempfile

# Before Polars loads. The tests' tables are tiny, and the workers keep every core busy as it is.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ.setdefault("POLARS_MAX_THREADS", "1")

import pytest
from building import ROOT, SHARED, give_up
from hypothesis import HealthCheck, Phase, configuration, settings
from playwright.sync_api import sync_playwright

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--every-database", action="store_true", help="run all the portal's tests on PostgreSQL too")


def pytest_configure(config):
    # No test may reach a developer's own portal.
    for name in ("DATABASE_URL", "RADIOJUDGE_DATA", "RADIOJUDGE_URL"):
        os.environ.pop(name, None)
    # Else much of the time goes on searching the same long-lived objects for cycles.
    gc.set_threshold(20_000)
    home = tempfile.TemporaryDirectory()
    config.add_cleanup(home.cleanup)
    configuration.set_hypothesis_home_dir(home.name)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("../shared, with the cases and the real contests, is not here")
    return SHARED


@pytest.fixture(scope="module")
def browser():
    path = runpy.run_path(str(ROOT / "run.py"))["find_browser"]()
    if not path:
        give_up("No Chromium, Chrome or Edge is found. Install one, or name it in RADIOJUDGE_BROWSER.")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        launched = playwright.chromium.launch(executable_path=path, args=quiet)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """Fails the test if a page raises an error, opens a dialog, misses a file or asks the network for anything."""
    context = browser.new_context(viewport={"width": 1200, "height": 800})
    opened, troubles = context.new_page(), []

    def local_only(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            route.abort()

    context.route("**/*", local_only)
    opened.on("pageerror", lambda error: troubles.append(error))
    # Leaving a page aborts what it was still loading.
    opened.on("requestfailed", lambda request: "ABORTED" in request.failure or troubles.append(request.url))
    opened.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    yield opened
    context.close()
    assert not troubles
