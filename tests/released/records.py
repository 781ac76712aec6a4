"""The kept records, and how today's values are held against them."""

import json
import math
from pathlib import Path

HERE = Path(__file__).parent


def recorded(name):
    return json.loads((HERE / "expected" / f"{name}.json").read_text(encoding="utf-8"))


def departures(kept, found, where=""):
    """A line for each value that is gone or changed. A mapping may have gained keys."""
    if isinstance(kept, dict) and isinstance(found, dict):
        gone = [f"{where}/{key} is gone" for key in kept if key not in found]
        shared = [key for key in kept if key in found]
        return gone + [line for key in shared for line in departures(kept[key], found[key], f"{where}/{key}")]
    if isinstance(kept, list) and isinstance(found, list | tuple) and len(kept) == len(found):
        pairs = enumerate(zip(kept, found, strict=True))
        return [line for at, pair in pairs for line in departures(*pair, f"{where}/{at}")]
    return [] if _same(kept, found) else [f"{where} was {kept!r} and is {found!r}"]


def in_order(kept, found):
    """Whether `found` has all of `kept` in the same order, whatever lies between."""
    rest = iter(found)
    return all(item in rest for item in kept)


def _same(kept, found):
    if isinstance(kept, float) and isinstance(found, int | float):
        return math.isclose(kept, found, rel_tol=1e-7, abs_tol=1e-9)
    return kept == found and isinstance(kept, bool) == isinstance(found, bool)
