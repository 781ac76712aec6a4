"""The bundled examples."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from spcp.project.inputs import Inputs
from spcp.project.project import Project
from spcp.readers import Source, read_sites
from spcp.resources import DATA_FOLDER

_INVENTED = "Example data: the places are real (GeoNames, CC BY 4.0), but the needs are invented."


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    build: Callable[[], Project]


def _from_places(name: str, file: str, p: int, weights: dict[str, float]) -> Project:
    sites = read_sites(Source.from_path(DATA_FOLDER / "examples" / file)).sites
    return Project(f"{name} (example)", Inputs(sites, p=p, weights=weights), notice=_INVENTED)


EXAMPLES = (
    Example(
        "Southern Haiti",
        "57 real towns, with invented needs for water, health and shelter. Where should 4 centers go?",
        partial(_from_places, "Southern Haiti", "southern_haiti_invented_needs.csv", 4, {"Shelter": 2.0}),
    ),
    Example(
        "Honduras",
        "A whole country: 544 real places, four invented needs and 8 centers.",
        partial(_from_places, "Honduras", "honduras_invented_needs.csv", 8, {"Water": 2.0}),
    ),
)
