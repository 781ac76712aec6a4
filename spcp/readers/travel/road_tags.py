"""What a road file's columns say of each line: its class, direction, level and who may use it."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from spcp.model.arrays import Mask
from spcp.readers.findings import Findings, quoted
from spcp.readers.numbers import is_missing, parse_numbers
from spcp.readers.travel.osm import unpacked_tags
from spcp.readers.words import tokens

MOST_CLASSES = 60
# In order of preference.
_CLASS_COLUMNS = (
    "highway fclass roadclass roadtype class classe clase ntlclass linetype type tipo category categorie "
    "surface kind"
)
_NO = {"", "no", "false", "f", "n", "0", "0.0", "non", "none", "null"}
_ONE_WAY = (
    dict.fromkeys(["yes", "true", "y", "1", "1.0", "ft", "forward", "oui", "si", "sí", "sim"], 1)
    | dict.fromkeys(["-1", "-1.0", "tf", "reverse", "backward"], -1)
    | dict.fromkeys([*_NO, "b", "both", "reversible", "alternating"], 0)
    | {"t": 1}
)
# Geofabrik's shapefiles write B for both ways, F for as drawn, and T for against.
_GEOFABRIK = {"f": 1, "t": -1}
_BARRED = {"no", "private"}


class Tags:
    """Columns by their plain names: 'One_Way' is `oneway`. A column that the file lacks is all blank."""

    def __init__(self, columns: Mapping[str, Sequence[str]], count: int) -> None:
        self.columns, self.count = columns, count
        unpacked = unpacked_tags(columns.get("other_tags", ()))
        self._plain = {_plain(name): cells for name, cells in {**unpacked, **columns}.items()}

    @property
    def from_openstreetmap(self) -> bool:
        return "osmid" in self._plain

    def class_columns(self) -> list[str]:
        return [
            name for name, cells in self.columns.items() if any(cells) and len(set(cells)) <= MOST_CLASSES
        ]

    def likely_class_column(self) -> str | None:
        names = {_plain(name): name for name in self.class_columns()}
        if "highway" in self.columns:
            return "highway"
        return next((names[word] for word in _CLASS_COLUMNS.split() if word in names), None)

    def classes(self, column: str | None) -> list[str]:
        if column is None:
            return ["road"] * self.count
        return [
            cell if not is_missing(cell) else "ferry" if route == "ferry" else "no class"
            for cell, route in zip(self.columns[column], self._cells("route"), strict=True)
        ]

    def not_roads(self) -> Mask:
        """The rivers, walls and rails that come along with an export of all OpenStreetMap's lines."""
        if "other_tags" not in self.columns or "highway" not in self.columns:
            return np.zeros(self.count, dtype=bool)
        return (self._cells("highway") == "") & (self._cells("route") != "ferry")

    def directions(self, findings: Findings) -> np.ndarray:
        cells = self._cells("oneway")
        meanings = _ONE_WAY | (_GEOFABRIK if "b" in cells or "fclass" in self._plain else {})
        if unknown := Counter(cell for cell in cells.tolist() if cell not in meanings):
            findings.warn(
                "one-way",
                f"The one-way value {quoted(unknown)} is not known, so {unknown.total():,} of the lines are "
                "two-way. Write yes, no, or -1 for against the way a line is drawn.",
            )
        implied = np.isin(self._cells("junction"), ["roundabout", "circular"])
        implied |= self._cells("highway") == "motorway"
        return np.where(implied & (cells == ""), 1, [meanings.get(cell, 0) for cell in cells])

    def levels(self) -> np.ndarray:
        stated = np.nan_to_num(parse_numbers(self._cells("layer").tolist())).clip(-9, 9)
        kinds = np.array([self._cells(name) for name in _CLASS_COLUMNS.split()])
        above = ~np.isin(self._cells("bridge"), list(_NO)) | (kinds == "bridge").any(axis=0)
        above |= (self._cells("route") == "ferry") | (kinds == "ferry").any(axis=0)
        below = ~np.isin(self._cells("tunnel"), [*_NO, "building_passage"]) | (kinds == "tunnel").any(axis=0)
        # A layer alone counts only in OpenStreetMap: elsewhere it may number the files that were merged.
        stated = np.where(above | below | self.from_openstreetmap, stated, 0)
        return np.where(stated != 0, stated, np.where(above, 1, np.where(below, -1, 0)))

    def allowed(self, *tags: str) -> Mask:
        """Each of `tags` overrules those before it."""
        allowed = np.ones(self.count, dtype=bool)
        for cells in map(self._cells, tags):
            allowed = np.where(cells == "", allowed, ~np.isin(cells, list(_BARRED)))
        return allowed

    def _cells(self, name: str) -> np.ndarray:
        if name not in self._plain:
            return np.full(self.count, "")
        return np.array([cell[:20].lower() for cell in self._plain[name]], dtype=str)


def _plain(name: str) -> str:
    return "".join(tokens(name))
