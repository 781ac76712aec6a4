"""The example of uncertain demand: southern Haiti, with chances and with a list of disasters."""

from dataclasses import replace

import numpy as np
import shapely

from spcp.project.areas import area_of
from spcp.project.examples import EXAMPLES, example_name
from spcp.project.project import Project
from spcp.project.uncertain.records import Disaster, Extent
from spcp.text import English, msg

_NOTICE = msg("Example data: real places (GeoNames, CC BY 4.0), with invented needs, chances and disasters.")
# Each one's area, as a name and its west, south, east and north, and its probability.
_DISASTERS = {
    "Hurricane": ("West", (-74.55, 17.95, -73.55, 18.75), 0.40),
    "Floods": ("South coast", (-73.95, 17.98, -72.45, 18.33), 0.25),
    "Earthquake": ("East", (-72.95, 17.98, -71.65, 18.90), 0.05),
}


def haiti_at_risk() -> Project:
    """The chances fall from 60% at the western tip to 1% in the east."""
    project = EXAMPLES[0].build()
    sites = project.inputs.sites
    chances = np.maximum(0.01, np.round(0.6 * np.exp(-2.2 * (sites.lon - sites.lon.min())), 2))
    return replace(
        project.with_inputs(sites=sites.with_numbers(chances=np.where(sites.served, chances, np.nan))),
        name=example_name(msg("Haiti at risk")),
        notice=English(_NOTICE),
        areas=tuple(area_of(area, shapely.box(*box)) for area, box, _ in _DISASTERS.values()),
        disasters=tuple(
            Disaster(name, share, Extent.AREA, area) for name, (area, _, share) in _DISASTERS.items()
        ),
    )
