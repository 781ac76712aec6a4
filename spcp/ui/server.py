"""Starting Streamlit with spcp's privacy settings, whatever the user's own configuration says."""

from importlib.metadata import distribution

from spcp.resources import APP_FOLDER
from spcp.ui.internals import Internals
from spcp.ui.jobs import shared_pool
from spcp.ui.page_faults import log_page_faults

INTERNALS = Internals(
    "Streamlit may ask an outside service for this machine's public address.",
    functions={"net_util:get_external_ip": ""},
)


def serve(host: str, port: int | None) -> None:
    keep_private()
    shared_pool()
    flags = [f"--server.address={host}", "--browser.gatherUsageStats=false"]
    if port is not None:
        flags.append(f"--server.port={port}")
    command = distribution("streamlit").entry_points["streamlit"].load()
    command(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="spcp app")


def keep_private() -> None:
    """Mend the two leaks that Streamlit has no setting against: its log, and its look-up of our address."""
    log_page_faults()
    if INTERNALS.fit:
        from streamlit import net_util

        net_util.get_external_ip = lambda: None  # type: ignore[assignment]
