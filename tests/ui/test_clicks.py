"""Small pages that get the browser's next message at the worst moment."""

import threading

import pytest
import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx
from streamlit.testing.v1 import AppTest

from spcp.ui import clicks


@pytest.fixture(autouse=True)
def repaired():
    clicks.count_each_once()


def opened(page):
    def script(page):
        page()

    return AppTest.from_function(script, args=[page], default_timeout=60).run()


def next_message_arrives(page=None, fragment=None):
    context = get_script_run_ctx()
    page = page or context.page_script_hash
    message = RerunData(widget_states=WidgetStates(), page_script_hash=page, fragment_id=fragment)
    browser = threading.Thread(target=context.script_requests.request_rerun, args=[message])
    browser.start()
    browser.join()


def test_a_callback_is_not_cut_short():
    def save():
        next_message_arrives()
        st.session_state["saved"] = st.session_state["name"]

    app = opened(lambda: st.text_input("Name", key="name", on_change=save))
    assert app.text_input[0].input("Gao").run().session_state["saved"] == "Gao"


def test_a_button_low_on_the_page_is_read_once_and_the_next_message_after_it():
    presses = []

    def page():
        clicks.allow_interruption()
        if len(presses) == 1:
            presses.append("message")
            next_message_arrives()
        presses.append(st.button("Run"))

    opened(page).button[0].click().run()
    assert presses == [False, "message", True, False]


def test_a_run_with_no_click_gives_way_once_the_page_allows_it():
    steps = []

    def page():
        if not steps:
            next_message_arrives()
        st.write("Taking in a result")
        steps.append("result")
        clicks.allow_interruption()
        st.write("Drawing")
        steps.append("drawn")

    opened(page)
    assert steps == ["result", "result", "drawn"]


@pytest.mark.parametrize(
    ("leave", "in_callback", "expected"),
    [(st.rerun, False, ["top", "top", "end"]), (st.stop, False, ["top"]), (st.rerun, True, ["top", "end"])],
)
def test_the_page_itself_leaves_at_once(leave, in_callback, expected):
    steps = []

    def page():
        steps.append("top")
        if st.button("Leave", on_click=leave if in_callback else None) and not in_callback:
            leave()
        steps.append("end")

    app = opened(page)
    steps.clear()
    app.button[0].click().run()
    assert steps == expected


@pytest.mark.parametrize(
    "redraw", [st.rerun, lambda: next_message_arrives(fragment="progress")], ids=["page", "progress bar"]
)
def test_a_waiting_click_on_a_link_outlasts_a_redraw(redraw):
    asked_for = []

    def page():
        asked_for.append(get_script_run_ctx().pages_manager.intended_page_script_hash)
        if st.button("Solve"):
            next_message_arrives(page="compare")
            redraw()

    opened(page).button[0].click().run()
    assert asked_for[-1] == "compare"


def test_a_second_click_on_a_button_that_has_gone_does_nothing():
    sites = ["Gao", "Ansongo"]

    def page():
        st.button("Delete", key=sites[0], on_click=sites.pop, args=[0])

    delete = opened(page).button[0]
    delete.click().run()
    app = delete.click().run()
    assert sites == ["Ansongo"] and not app.exception
