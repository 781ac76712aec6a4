"""Which columns of a long table are the origin and the destination. The sites are the evidence."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations, product

from spcp.model import InputError, Sites
from spcp.readers.findings import quoted
from spcp.readers.travel.joined_names import DASH, split_names
from spcp.readers.travel.matrix_cells import MatrixCells
from spcp.readers.travel.matrix_layout import TRIP_WORDS, UNIT_WORDS, names_a_trip
from spcp.readers.travel.matrix_names import without_decimals
from spcp.readers.words import LATITUDE, LONGITUDE, tokens
from spcp.text import msg

_ORIGIN = {"origin", "origins", "orig", "from", "source", "src", "input", "start", "o"} | {
    "origine", "depart", "de", "origen", "origem", "desde", "من",
}  # fmt: skip
_DESTINATION = {"destination", "destinations", "dest", "dst", "to", "target", "near", "end", "d"} | {
    "destinatio", "arrivee", "vers", "destino", "hasta", "الي",
}  # fmt: skip
_SITE = {"site", "demand", "village", "client", "customer", "incident"}
_CENTER = {"center", "centre", "candidate", "facility", "hub"}
_ID = {"id", "code", "pcode"}
_ROW_NUMBER = {"fid", "oid", "objectid", "cat", "index", "idx"}
NAME_WORDS = {"name", "nom", "nombre", "nome", "label"}
_BESIDE_AN_END = {"node", "point"} | _ID | _ROW_NUMBER | NAME_WORDS | _SITE | _CENTER
_RUN_TOGETHER = {
    end + tail: (end, tail)
    for end, tail in product(_ORIGIN | _DESTINATION, ("id", "oid", "name"))
    if end + tail != "oid"
}
_WHOLE = re.compile(r"\d+([.,]0+)?")
# What ArcGIS calls the points that were loaded with no name.
_UNNAMED = re.compile(r"(Location|Graphic Pick) \d+")


class Holds(Enum):
    """What a column calls its places by, from the surest to the least sure."""

    IDS = auto()
    NAMES = auto()
    # The routing program's own numbering, which equals the sites' IDs only by luck.
    ROW_NUMBERS = auto()


@dataclass(frozen=True)
class End:
    """One end of every trip. `cells` are those of the column `index`, or a half of each of them."""

    index: int
    cells: Sequence[str]
    holds: Holds


@dataclass(frozen=True)
class Ends:
    origin: End
    destination: End

    def __iter__(self) -> Iterator[End]:
        return iter((self.origin, self.destination))


class EndColumns:
    """Every column that could be an origin or a destination, going by the headers."""

    def __init__(self, table: MatrixCells, sites: Sites) -> None:
        self.table, self.sites = table, sites
        self._is_arcgis = any(name.lower().endswith(("rank", "destinat_1")) for name in table.header[:30])
        self.origins, self.destinations = self._called(_ORIGIN), self._called(_DESTINATION)
        if not self.origins and not self.destinations:
            self.origins, self.destinations = self._called(_SITE), self._called(_CENTER)
        if joined := self._joined_names():
            self.origins.append(joined.origin)
            self.destinations.append(joined.destination)

    def likeliest(self) -> Ends | None:
        """None for a wide matrix, which has each ID once in its first column and IDs for headers."""
        pairs = [
            Ends(origin, destination)
            for origin, destination in product(self.origins, self.destinations)
            if origin.index != destination.index or origin.cells is not destination.cells
        ]
        if not pairs:
            return self._by_their_cells()
        # A row number at one end and a name at the other would never meet on a site's trip to itself.
        alike = [ends for ends in pairs if ends.origin.holds is ends.destination.holds]
        best = max(alike or pairs, key=self._fit)
        if best.origin.index == best.destination.index:
            self._require_split(best)
        return best

    def chosen(self, origin: int, destination: int) -> Ends:
        """The planner's own choice. One column for both ends holds 'Origin - Destination'."""
        if origin != destination:
            return Ends(self._end(origin), self._end(destination))
        ends = self._halves(origin)
        self._require_split(ends)
        return ends

    def names_beside(self, end: End) -> End | None:
        """The file's own names for an end that is given by IDs or row numbers.

        Beside `from_id`, a plain `from` holds names if any of them is a site's.
        """
        names = set(self.sites.names) - set(self.sites.ids) - {""}
        for side in (self.origins, self.destinations):
            if end.holds is not Holds.NAMES and any(other.index == end.index for other in side):
                called = [other for other in side if other.holds is Holds.NAMES]
                plain = [
                    other for other in side if other.index != end.index and not names.isdisjoint(other.cells)
                ]
                return next(iter(called + plain), None)
        return None

    def position_columns(self, is_origin: bool) -> tuple[int, int] | None:
        """The latitude and longitude of one end, such as origin_lat and origin_lon."""
        side = _ORIGIN if is_origin else _DESTINATION
        headers = [set(_words(name)) for name in self.table.header]
        lat, lon = (
            next((index for index, words in enumerate(headers) if words & side and words & axis), None)
            for axis in (LATITUDE, LONGITUDE)
        )
        return None if lat is None or lon is None else (lat, lon)

    def _fit(self, ends: Ends) -> tuple[bool, int, int, bool]:
        """Tells places apart; finds most sites; is an ID, or else a name; is called an ID."""
        labels = set(ends.origin.cells) | set(ends.destination.cells)
        named = zip(self.sites.ids, self.sites.names, strict=True)
        is_named = ends.origin.holds is not Holds.ROW_NUMBERS
        return (
            all(map(self._tells_apart, ends, (self.origins, self.destinations))),
            sum(site_id in labels or (is_named and name in labels) for site_id, name in named),
            -sum(end.holds.value for end in ends),
            all(_ID & set(_words(self.table.header[end.index])) for end in ends),
        )

    @staticmethod
    def _tells_apart(end: End, side: Sequence[End]) -> bool:
        """Two villages may share a name, but not a number."""
        return "" not in end.cells and all(
            len(set(end.cells)) >= len(set(other.cells) - {""}) for other in side
        )

    def _called(self, words: set[str]) -> list[End]:
        """The columns called by one of `words`, with at most an 'id' or a 'name' beside it."""
        ends = (
            self._end(index)
            for index, name in enumerate(self.table.header)
            if (own := set(_words(name))) & words and own <= words | _BESIDE_AN_END
        )
        return [end for end in ends if not _is_unnamed(end.cells)]

    def _end(self, index: int) -> End:
        words, cells = set(_words(self.table.header[index])), self.table.columns[index]
        if words & NAME_WORDS:
            return End(index, cells, Holds.NAMES)
        cells = without_decimals(cells, self.sites)
        counted = (self._is_arcgis or words & _ROW_NUMBER) and all(map(_WHOLE.fullmatch, set(cells)))
        return End(index, cells, Holds.ROW_NUMBERS if counted else Holds.IDS)

    def _joined_names(self) -> Ends | None:
        header = self.table.header[:30]
        # With no column of trips, 'Camp - North' is a name down the side of a wide matrix.
        if not any(map(names_a_trip, header[1:])) and not self._is_arcgis:
            return None
        for index, name in enumerate(header):
            cells = self.table.columns[index]
            if name.lower() in NAME_WORDS and 2 * sum(1 for cell in cells if DASH.search(cell)) > len(cells):
                ends = self._halves(index)
                return None if any(_is_unnamed(end.cells) for end in ends) else ends
        return None

    def _halves(self, index: int) -> Ends:
        """Both are blank in a row that cannot be split. The other rows' names still check the IDs."""
        sides = (self.origins, self.destinations)
        numbers = [side[0].cells for side in sides if all(sides) and side[0].index != index]
        pairs = split_names(self.table.columns[index], {*self.sites.ids, *self.sites.names}, numbers)
        origins, destinations = zip(*(pair or ("", "") for pair in pairs), strict=True)
        return Ends(End(index, origins, Holds.NAMES), End(index, destinations, Holds.NAMES))

    def _require_split(self, ends: Ends) -> None:
        if "" in ends.origin.cells:
            row = ends.origin.cells.index("")
            raise InputError(
                msg(
                    "{file} has {cell} in row {row}, which does not split in one way into an origin and a "
                    "destination at ' - '. Give each of the two a column of its own.",
                    file=self.table.name,
                    cell=quoted([self.table.columns[ends.origin.index][row]]),
                    row=str(self.table.rows[row]),
                )
            )

    def _by_their_cells(self) -> Ends | None:
        """Where the headers name at most one end: the first two columns whose IDs repeat."""
        header, columns = self.table.header, self.table.columns
        has_trip = any(TRIP_WORDS & set(tokens(name)) for name in header[1:])
        repeats = 2 * len(set(columns[0])) <= len(columns[0]) or (header[0] and header[0] in columns[0])
        if len(header) > 20 or not (has_trip or header[0].lower() in TRIP_WORDS or repeats):
            return None
        origin, destination = (side[0].index if side else None for side in (self.origins, self.destinations))
        pair = _repeating_pair(header, columns, {origin, destination} - {None})
        if pair is None:
            return None
        return self.chosen(*(pair[::-1] if origin == pair[1] or destination == pair[0] else pair))


def _is_unnamed(cells: Sequence[str]) -> bool:
    return all(map(_UNNAMED.fullmatch, cells))


def _words(header: str) -> list[str]:
    """With 'fromid' and 'ORIGINOID' split as 'from_id' is."""
    return [part for word in tokens(header) for part in _RUN_TOGETHER.get(word, (word,))]


def _repeating_pair(
    header: Sequence[str], columns: Sequence[Sequence[str]], known: Collection[int | None]
) -> tuple[int, int] | None:
    """The first two columns in which IDs repeat, while their pairs hardly do."""
    count = len(columns[0])
    repeating = [
        index
        for index, cells in enumerate(columns)
        if index in known
        or (len(set(cells)) < count and not (TRIP_WORDS | set(UNIT_WORDS)) & set(tokens(header[index])))
    ]
    for first, second in combinations(repeating, 2):
        pairs = zip(columns[first], columns[second], strict=True)
        if set(known) <= {first, second} and len(set(pairs)) > count / 2:
            return first, second
    return None
