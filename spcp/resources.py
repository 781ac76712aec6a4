"""Where the app's scripts and bundled data are, in a checkout and in an installed wheel, and the user's."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA_FOLDER = APP_FOLDER / "data"


def user_folder() -> Path:
    """Where saved projects and the fault log go."""
    import platformdirs

    return Path(os.environ.get("SPCP_DATA_DIR") or platformdirs.user_data_dir("spcp", appauthor=False))
