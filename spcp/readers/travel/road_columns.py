"""A road file's columns, each as its few distinct values, since a country has a million lines."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from spcp.model.arrays import Mask
from spcp.readers.findings import shortened
from spcp.readers.numbers import is_missing
from spcp.readers.words import tokens

PACKED_COLUMNS = ("other_tags", "all_tags", "tags")
# GDAL writes "key"=>"value", and other tools a JSON object.
_PACKED_TAG = re.compile(r""""([\w:]+)"\s*(?:=>|:)\s*"((?:[^"\\]|\\.)*)"|'([\w:]+)': '([^']*)'""")
_MOST_PACKED_TAGS = 100
_SHAPEFILE_NAME = 10


@dataclass(frozen=True, eq=False)
class Column:
    """Feature i has the value `values[codes[i]]`. Every way of writing "missing" is a blank."""

    name: str
    values: list[str]
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, name: str, cells: Sequence[str]) -> Self:
        numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
        codes = np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
        return cls(name, ["" if is_missing(cell) else cell for cell in numbers] or [""], codes)

    def __bool__(self) -> bool:
        return any(self.values)

    @property
    def key(self) -> str:
        return plain_name(self.name)

    def mapped(self, meaning: Callable[[str], Any]) -> NDArray[Any]:
        """Each feature's `meaning` of its value in lower case."""
        return np.array([meaning(value.lower()) for value in self.values])[self.codes]

    def among(self, *values: str) -> Mask:
        return self.mapped(values.__contains__)

    def tag(self, value: str) -> str:
        return f"{shortened(self.name, 40)}={shortened(value, 40)}"


class Columns:
    """Found by plain name: 'One_Way' is `oneway`. A column that the file lacks is all blank.

    Of the tags that are packed into one column, only those that are `wanted` become columns.
    """

    def __init__(self, cells: Mapping[str, Sequence[str]], count: int, wanted: Callable[[str], bool]) -> None:
        self.count = count
        self._all = [Column.of(name, each) for name, each in cells.items() if name not in PACKED_COLUMNS]
        for name in PACKED_COLUMNS:
            self._all += _unpacked(cells.get(name, ()), wanted)
        # Of two that share a name, the first that has any value is found.
        self._by_key: dict[str, Column] = {}
        for column in (*self, *self._all):
            self._by_key.setdefault(column.key, column)

    @property
    def keys(self) -> list[str]:
        return list(self._by_key)

    def __iter__(self) -> Iterator[Column]:
        return filter(None, self._all)

    def __contains__(self, name: str) -> bool:
        return plain_name(name) in self._by_key

    def __getitem__(self, name: str) -> Column:
        for key in (plain_name(name), plain_name(name[:_SHAPEFILE_NAME])):
            if key in self._by_key:
                return self._by_key[key]
        return Column(name, [""], np.zeros(self.count, dtype=np.int32))


def plain_name(name: str) -> str:
    return "".join(tokens(name))


def items_of(value: str) -> list[str]:
    """'a;b' and "['a', 'b']" as two values. Tools that merge lines write such lists."""
    is_bracketed = value.startswith("[") and value.endswith("]")
    items = re.split("[,;]", value[1:-1]) if is_bracketed else value.split(";")
    return [item for each in items if not is_missing(item := each.strip(" '\""))]


def _unpacked(cells: Sequence[str], wanted: Callable[[str], bool]) -> list[Column]:
    packed = Column.of("", cells)
    columns: dict[str, list[str] | None] = {}
    room = _MOST_PACKED_TAGS
    for row, text in enumerate(packed.values):
        for key, value, other_key, other_value in _PACKED_TAG.findall(text):
            if (key := key or other_key) not in columns:
                columns[key] = [""] * len(packed.values) if room and wanted(key) else None
                room -= columns[key] is not None
            if (column := columns[key]) is not None:
                column[row] = value or other_value
    found = [Column.of(key, column) for key, column in columns.items() if column is not None]
    return [Column(each.name, each.values, each.codes[packed.codes]) for each in found]
