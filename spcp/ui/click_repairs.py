"""Two repairs to parts of Streamlit that are not public. List each part used here in clicks.py."""

from dataclasses import replace

from streamlit.runtime.scriptrunner import get_script_run_ctx, script_runner
from streamlit.runtime.scriptrunner_utils.script_requests import (
    RerunData,
    ScriptRequest,
    ScriptRequests,
    ScriptRequestType,
)
from streamlit.runtime.state.session_state import WStates

_remove_stale_values = WStates.remove_stale_widgets


def apply() -> None:
    script_runner.ScriptRequests = _PatientRequests  # type: ignore[misc]
    WStates.remove_stale_widgets = _retire_widgets  # type: ignore[method-assign]


def release_unless_clicked() -> None:
    context = get_script_run_ctx()
    if context and isinstance(context.script_requests, _PatientRequests):
        context.script_requests.is_held = context.script_requests.has_click


class _PatientRequests(ScriptRequests):
    """Holds the browser's next message until the run has acted on the one before.

    Streamlit would end the run at any use of the session state, inside a callback too, and the browser
    sends a click only once. The page's own `st.rerun`, `st.switch_page` and `st.stop` never wait.
    """

    is_held = has_click = False
    _waiting: RerunData | None = None

    def on_scriptrunner_ready(self) -> ScriptRequest:
        return self._hold_for(super().on_scriptrunner_ready())

    def on_scriptrunner_yield(self) -> ScriptRequest | None:
        request = None if self.is_held else super().on_scriptrunner_yield()
        return request and self._hold_for(request)

    def request_rerun(self, new_data: RerunData) -> bool:
        self._give_way_to_page()
        context = get_script_run_ctx(suppress_warning=True)
        waiting = self._waiting
        if context is None and not new_data.fragment_id:
            self._waiting = new_data
        elif waiting and (context is None or new_data.page_script_hash == context.page_script_hash):
            # The newer request names the page, so a progress tick or `st.rerun` would cancel a link's click.
            new_data = replace(
                new_data, page_script_hash=waiting.page_script_hash, page_name=waiting.page_name
            )
        return super().request_rerun(new_data)

    def request_rerun_batch(self, rerun_batch: list[RerunData]) -> bool:
        self._give_way_to_page()
        return super().request_rerun_batch(rerun_batch)

    def request_stop(self) -> None:
        self._give_way_to_page()
        super().request_stop()

    def _hold_for(self, request: ScriptRequest) -> ScriptRequest:
        if request.type == ScriptRequestType.RERUN:
            states = request.rerun_data.widget_states
            self.is_held, self._waiting = True, None
            self.has_click = states is not None and any(state.trigger_value for state in states.widgets)
        return request

    def _give_way_to_page(self) -> None:
        # The browser's messages come in on a thread that has no context.
        if get_script_run_ctx(suppress_warning=True):
            self.is_held = self.has_click = False


def _retire_widgets(
    self: WStates, active_widget_ids: frozenset[str], fragment_ids_this_run: list[str] | None
) -> None:
    """A widget that has left the page loses its callback along with its value.

    Streamlit keeps the callback, and takes the old value in a late message for a change. That would bring
    back an undone edit, or delete the site that has moved up into a deleted one's row.
    """
    _remove_stale_values(self, active_widget_ids, fragment_ids_this_run)
    for widget_id, widget in list(self.widget_metadata.items()):
        was_redrawn = not fragment_ids_this_run or widget.fragment_id in fragment_ids_this_run
        if widget.callback and was_redrawn and widget_id not in active_widget_ids:
            self.set_widget_metadata(replace(widget, callback=None))
