"""Starting Streamlit with spcp's privacy settings, whatever the user's own configuration says."""

from streamlit import net_util
from streamlit.web import cli

from spcp.resources import APP_FOLDER
from spcp.ui.jobs import shared_pool


def serve(host: str, port: int | None) -> None:
    keep_address_private()
    shared_pool()
    flags = [f"--server.address={host}", "--browser.gatherUsageStats=false"]
    if port is not None:
        flags.append(f"--server.port={port}")
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="spcp app")


def keep_address_private() -> None:
    """Streamlit asks an outside service for the machine's public address, and has no setting against it."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
