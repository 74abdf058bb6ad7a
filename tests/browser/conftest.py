"""A real browser for the pages that have scripts. `make test-browser` runs these tests."""

import shutil
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
DESKTOP = 1280


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark every test in this folder, so that `make test` never needs a browser."""
    for item in items:
        if FOLDER in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def chromium():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    if program is None:
        pytest.fail("these tests need Chromium on the PATH", pytrace=False)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def complaints():
    """What went wrong in the browser. The test fails unless this is empty when it ends."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def open_page(chromium, complaints):
    """Open a file as ``open_page(path, width=390, color_scheme="dark")``, and return the page.

    Options other than `width` go to Playwright's ``new_context``. A console error, an uncaught
    exception or a network request fails the test. No request leaves the browser.
    """
    contexts = []

    def on_console(message):
        if message.type == "error":
            complaints.append(f"console error: {message.text}")

    def refuse(route):
        complaints.append(f"network request: {route.request.url}")
        route.abort()

    def open_file(path, width=DESKTOP, **options):
        viewport = {"width": width, "height": 900}
        context = chromium.new_context(viewport=viewport, offline=True, **options)
        contexts.append(context)
        context.route(lambda url: not url.startswith(("file:", "data:", "blob:")), refuse)
        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", lambda error: complaints.append(f"exception: {error.message}"))
        page.on("websocket", lambda socket: complaints.append(f"network request: {socket.url}"))
        page.goto(Path(path).resolve().as_uri())
        return page

    yield open_file
    for context in contexts:
        context.close()
