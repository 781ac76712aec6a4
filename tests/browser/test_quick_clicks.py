"""Messages that follow a click too closely, as a double click or a slow laptop sends them."""

import pytest

from spcp.project.equality import same
from tests.support.projects import base_project

# `window.last` is the newest message to the app, and `window.follower` is sent right behind each one.
TAP = """
    const sendOne = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        window.socket = this;
        window.last = message.slice();
        sendOne.call(this, message);
        if (window.follower) sendOne.call(this, window.follower);
    };
"""
SITES = base_project().inputs.sites


@pytest.fixture
def renamed(visit):
    """The first site is selected, and has been renamed Gao."""
    visit.context.add_init_script(TAP)
    visit.open("Sites", base_project())
    visit.page.mouse.click(*visit.pixel(SITES.lat[0], SITES.lon[0]))
    visit.sees("ID 001")
    visit.settle()
    visit.fill("Name", "Gao")
    assert visit.saved().inputs.sites.names[0] == "Gao"
    return visit


def click_again_before_the_page_has_changed(visit):
    visit.page.evaluate("socket.send(last)")
    visit.settle()


def test_a_late_second_click_neither_reverses_an_undo_nor_deletes_another_site(renamed):
    renamed.press("Undo")
    click_again_before_the_page_has_changed(renamed)
    assert same(renamed.saved(), base_project())

    renamed.press("Delete this site")
    click_again_before_the_page_has_changed(renamed)
    assert renamed.saved().inputs.sites.ids == SITES.ids[1:]


def test_a_click_counts_with_another_message_right_behind_it(renamed):
    renamed.page.evaluate("void (window.follower = last)")
    for button, name in [("Undo", SITES.names[0]), ("Redo", "Gao")] * 2:
        renamed.press(button)
        assert renamed.saved().inputs.sites.names[0] == name
