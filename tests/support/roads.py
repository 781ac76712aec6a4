"""Small road networks and sites, given in metres east and north of a point on the equator."""

import json
import math

import numpy as np
import shapely

from spcp.model import Sites
from spcp.model.distances import EARTH_RADIUS_KM
from spcp.project.editing import add_sites
from spcp.readers import Source
from spcp.readers.travel.roads import read_roads
from spcp.travel import Closure, Roads, Rules

METRES_PER_DEGREE = math.radians(EARTH_RADIUS_KM * 1000)
# At these speeds a kilometre of road takes one minute, and a kilometre off it ten.
PLAIN = {"speeds_kmh": {"road": 60.0}, "off_road_kmh": 6.0}


def degrees(points, east=10.0):
    lon, lat = (np.array(points, dtype=float) / METRES_PER_DEGREE).T
    return np.column_stack([(lon + east + 180) % 360 - 180, lat])


def road_file(*lines, east=10.0):
    """Each line is a list of points, which may end in a dict of its properties."""
    features = [
        {
            "type": "Feature",
            "properties": line[-1] if isinstance(line[-1], dict) else {},
            "geometry": {
                "type": "LineString",
                "coordinates": degrees(
                    [point for point in line if not isinstance(point, dict)], east
                ).tolist(),
            },
        }
        for line in lines
    ]
    return Source("roads.geojson", json.dumps({"type": "FeatureCollection", "features": features}).encode())


def roads_of(*lines, east=10.0, **rules):
    return Roads(read_roads(road_file(*lines, east=east)).network, Rules(**PLAIN | rules))


def sites_at(*points, east=10.0):
    lon, lat = degrees(points, east).T
    return add_sites(Sites(), lat, lon)


def box(west, south, east, north, slowdown=None):
    return Closure("Flood", shapely.box(*degrees([(west, south), (east, north)]).ravel()).wkt, slowdown)


def trips(travel, sites):
    everyone = np.arange(len(sites))
    return travel.distances(sites).block(everyone, everyone)
