"""The Methods page, and the options of a formulation wherever they are set."""

from collections.abc import Mapping
from typing import Any


def options_editor(method: str, options: Mapping[str, Any], key: str = "plan") -> dict[str, Any]:
    """Show the options that `method` takes, and give back those that differ from its defaults."""
    # The worker imports work.py from this package, and should not load Streamlit with it.
    from spcp.ui.methods.options import edit_options

    return {} if method == "auto" else edit_options(method, options, key)
