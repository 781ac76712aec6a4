"""The preset speed of each class of road."""

import re
from collections.abc import Iterable

# Km/h when driving and when walking. These are starting values for poor roads, not measurements.
_PRESETS = {
    "motorway": (80, 5),
    "trunk": (65, 5),
    "primary": (55, 5),
    "secondary": (45, 5),
    "tertiary": (35, 5),
    "paved asphalt sealed tarmac bitumen concrete hard_top": (40, 5),
    "revêtue goudronnée pavimentado pavimentada asfalto": (40, 5),
    "unclassified road minor gravel laterite murram ford": (25, 5),
    "residential unpaved unsealed dirt earth terre tierra terra leito_natural": (20, 5),
    "service track": (15, 4),
    "living_street": (10, 5),
    "ferry ferry_route ferry_crossing": (10, 10),
    "footway pedestrian cycleway corridor platform crossing sidewalk": (0, 5),
    "path footpath foot_path pathway trail bridleway sentier sendero trilha": (0, 4),
    "steps elevator ladder": (0, 2),
    "construction proposed planned abandoned razed disused raceway busway bus_guideway": (0, 0),
    "services rest_area traffic_island bus_stop escape emergency_bay via_ferrata": (0, 0),
    "dismantled demolished removed": (0, 0),
}
_KNOWN = {name: speeds for names, speeds in _PRESETS.items() for name in names.split()}
_OTHER = (25, 5)


def preset_kmh(road_class: str) -> tuple[float, float]:
    """When driving, and when walking."""
    return _KNOWN.get(_family(road_class), _OTHER)


def without_preset(classes: Iterable[str]) -> list[str]:
    return [name for name in classes if _family(name) not in _KNOWN]


def _family(road_class: str) -> str:
    """'Primary road', 'primary_link' and 'track_grade2' go with 'primary' and 'track'."""
    return re.sub(r"_(link|road|grade\d)$", "", "_".join(road_class.lower().split()))
