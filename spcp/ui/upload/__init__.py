"""Sites from a file: what was read, beside the map, before any of it enters the project."""

from spcp.ui.upload.panel import upload_panel

__all__ = ["upload_panel"]
