"""The app on a loopback port, and Chromium with every other address blocked."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.app import PATIENCE_MS, QUIET, Server, Visit, find_chromium

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("needs Chromium on the PATH, or its path in SPCP_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """SPCP_COMMAND names an installed `spcp` to test in place of the checkout's."""
    folder = tmp_path_factory.mktemp("data")
    installed = os.environ.get("SPCP_COMMAND")
    with Server(folder, [installed], folder) if installed else Server(folder) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """A new visitor. The test fails if the page asks for an outside address, or shows a fault."""
    with Visit(browser, server) as visitor:
        yield visitor
