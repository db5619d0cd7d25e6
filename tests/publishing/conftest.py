import os
import runpy
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from publishing.sample import publish, write_sample

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def sample(tmp_path):
    return write_sample(tmp_path / "sample")


@pytest.fixture(scope="session")
def english(tmp_path_factory):
    """The sample, published. Tests only read it."""
    return publish(write_sample(tmp_path_factory.mktemp("english")))


@pytest.fixture(scope="session")
def russian(tmp_path_factory):
    return publish(write_sample(tmp_path_factory.mktemp("russian")), "--lang", "ru", "--final")


@pytest.fixture(scope="module")
def browser():
    path = runpy.run_path(str(ROOT / "run.py"))["find_browser"]()
    if not path:
        give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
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
    opened.on("requestfailed", lambda request: troubles.append(request.url))
    opened.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    yield opened
    context.close()
    assert not troubles
