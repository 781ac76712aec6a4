"""What every source of trips offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Self

from spcp.model import UNWATCHED, Sites, Watch
from spcp.model.distances import Distances
from spcp.text import Shown

if TYPE_CHECKING:
    from shapely import Geometry


class Travel(ABC):
    """A frozen dataclass that is stored in project files under its `kind`.

    Shapes are in degrees, longitude first; a longitude may run past 180 to keep a shape whole.
    """

    kind: ClassVar[str]
    # Asking `coverage` itself would take seconds on a large road network.
    has_coverage: ClassVar[bool] = False

    @property
    @abstractmethod
    def unit(self) -> str: ...

    @abstractmethod
    def describe(self) -> Shown:
        """The assumption behind the trips, as a sentence for the planner."""

    @property
    def credit(self) -> Shown | None:
        """The attribution that the data's licence asks for on any map, briefing or export made with it."""
        return None

    def caveats(self, sites: Sites) -> Sequence[Shown]:
        """What may make these sites' trips wrong, as sentences to show beside any plan."""
        return []

    @abstractmethod
    def distances(self, sites: Sites) -> Distances:
        """Trips from every site to every site as a center. Quick once `prepared` for these sites."""

    def prepared(self, sites: Sites, watch: Watch = UNWATCHED) -> Self:
        """The same travel with any long computation for these sites done and kept."""
        return self

    def coverage(self, sites: Sites, centers: Sequence[int], radius: float) -> "Geometry | None":
        """The area or the roads within `radius` of a center; None where only the sites are known."""
        return None

    def route(self, sites: Sites, site: int, center: int) -> "Geometry | None":
        """The way from a site to a center; None where only its ends are known."""
        return None
