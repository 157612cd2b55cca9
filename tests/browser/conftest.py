import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM") or "chromium", "chromium-browser", "google-chrome"]
    if not (executable := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("No browser found. Install Chromium, or set CHROMIUM to its path.")
    # Playwright's event loop runs in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=executable, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, live_server, committed):
    """Opens a page in a browser of its own. Script errors and refused content fail the test."""
    contexts, problems = [], []

    def open_page(path="/", width=1280, **options):
        contexts.append(
            browser.new_context(base_url=live_server.url, viewport={"width": width, "height": 800}, **options)
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda line: "Content Security Policy" in line.text and problems.append(line.text))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems
