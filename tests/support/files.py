"""Where the tests' files are."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
INPUTS = ROOT / "tests" / "inputs"


def shared(relative):
    """Other people's data, which is kept beside the checkout and never in it."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"needs third-party data that is not distributed with spcp: {relative}")
    return path
