import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="package")
def browser():
    if harness.chromium_path() is None:
        reason = "Chromium is not on PATH: install it to run the browser tests."
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    with harness.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """Shared by the tests that save nothing."""
    with harness.serve(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def new_page(browser):
    pages = []

    def open_page(**options):
        pages.append(harness.new_page(browser, **options))
        return pages[-1]

    yield open_page
    for page in pages:
        page.context.close()


@pytest.fixture
def page(new_page):
    return new_page()
