"""A click or an edit counts once, however soon the next message follows, if the repairs fit Streamlit."""

from spcp.ui.internals import Internals

_REQUESTS = "runtime.scriptrunner_utils.script_requests"
_STATE = "runtime.state.session_state"
# All that click_repairs.py imports, overrides or reads. That module is loaded only if these fit.
INTERNALS = Internals(
    "A quick second click may be lost or count twice.",
    functions={
        "runtime.scriptrunner:get_script_run_ctx": "suppress_warning",
        "runtime.scriptrunner.script_runner:ScriptRequests": "",
        f"{_REQUESTS}:ScriptRequests.on_scriptrunner_ready": "self",
        f"{_REQUESTS}:ScriptRequests.on_scriptrunner_yield": "self",
        f"{_REQUESTS}:ScriptRequests.request_rerun": "self new_data",
        f"{_REQUESTS}:ScriptRequests.request_rerun_batch": "self rerun_batch",
        f"{_REQUESTS}:ScriptRequests.request_stop": "self",
        f"{_STATE}:WStates.remove_stale_widgets": "self active_widget_ids fragment_ids_this_run",
        f"{_STATE}:WStates.set_widget_metadata": "self widget_meta",
    },
    classes={
        "runtime.scriptrunner:ScriptRunContext": "script_requests page_script_hash",
        f"{_REQUESTS}:RerunData": "fragment_id page_name page_script_hash widget_states",
        f"{_REQUESTS}:ScriptRequest": "type rerun_data",
        f"{_REQUESTS}:ScriptRequestType": "RERUN",
        f"{_STATE}:WStates": "widget_metadata",
        "runtime.state.common:WidgetMetadata": "callback fragment_id",
        "proto.WidgetStates_pb2:WidgetStates": "WIDGETS_FIELD_NUMBER",
        "proto.WidgetStates_pb2:WidgetState": "TRIGGER_VALUE_FIELD_NUMBER",
    },
)


def count_each_once() -> None:
    if INTERNALS.fit:
        from spcp.ui import click_repairs

        click_repairs.apply()


def allow_interruption() -> None:
    """Let a newer message end this run, unless the page has yet to read a pressed button."""
    if INTERNALS.fit:
        from spcp.ui import click_repairs

        click_repairs.release_unless_clicked()
