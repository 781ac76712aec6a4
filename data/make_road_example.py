"""Write the river valley example: `python data/make_road_example.py`.

Everything in it is invented here: the villages, their needs, the roads and the river. It is laid out
in km and then put on an empty part of the map.
"""

import csv
import json
from pathlib import Path

import numpy as np
import shapely
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import distance_matrix

FOLDER = Path(__file__).parent / "examples"
ORIGIN = np.array([21.6, 9.3])
DEGREES_PER_KM = np.array([1 / 109.7, 1 / 111.2])
WIDTH_KM, HEIGHT_KM = 64, 36
BRIDGES = {"West bridge": 6, "Market bridge": 40}
VILLAGES_A_BANK = 18
SYLLABLES = ["ba", "do", "fe", "gu", "ka", "li", "mo", "na", "ri", "sa", "tu", "ye", "zo"]


def river(x, offset=0.0):
    return np.column_stack([x, HEIGHT_KM / 2 + 3 * np.sin(np.divide(x, 7)) + offset])


def winding(start, end, rng):
    shares = np.linspace(0, 1, 7)[:, None]
    bend = rng.uniform(-0.12, 0.12) * np.sin(np.pi * shares) + rng.uniform(-0.05, 0.05) * np.sin(
        2 * np.pi * shares
    )
    return start + shares * (end - start) + bend * (end - start)[::-1] * (1, -1)


def bank(side, rng):
    """A main road along the river, and the shortest tree of lanes that ties the villages to it."""
    main = river(np.arange(0, WIDTH_KM + 1, 2.0), 2.5 * side)
    villages = np.empty((0, 2))
    while len(villages) < VILLAGES_A_BANK:
        village = river([rng.uniform(1, WIDTH_KM - 1)], side * rng.uniform(3.5, 15))
        if (distance_matrix(villages, village) > 5).all():
            villages = np.vstack([villages, village])
    places = np.vstack([villages, main])
    lengths = distance_matrix(places, places)
    lengths[len(villages) :, len(villages) :] = 1e-6
    roads = [(main, {"highway": "primary" if side < 0 else "secondary"})]
    for first, second in zip(*minimum_spanning_tree(lengths).nonzero(), strict=True):
        if min(first, second) < len(villages):
            kind = "unclassified" if max(first, second) >= len(villages) else "track"
            roads.append((winding(places[first], places[second], rng), {"highway": kind}))
    return villages + rng.uniform(-0.2, 0.2, villages.shape), roads


def in_degrees(points):
    return (ORIGIN + points * DEGREES_PER_KM).round(5)


def write_features(name, features):
    rows = [
        json.dumps(
            {
                "type": "Feature",
                "properties": properties,
                "geometry": shapely.geometry.mapping(shapely.transform(shape, in_degrees)),
            }
        )
        for shape, properties in features
    ]
    text = '{"type": "FeatureCollection", "features": [\n' + ",\n".join(rows) + "\n]}\n"
    (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")


def write_sites(villages, rng):
    names = sorted({"".join(rng.choice(SYLLABLES, 3, replace=False)).title() for _ in range(200)})
    x, y = villages.T
    needs = {
        "Water": rng.random(len(x)) < np.where(x > 24, 0.8, 0.15),
        "Health": rng.random(len(x)) < 0.6,
        "Shelter": (np.abs(y - river(x)[:, 1]) < 8) & (x > 26) & (x < 56),
    }
    with (FOLDER / "invented_valley_sites.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "name", "latitude", "longitude", "population", *needs])
        for row, (name, (lon, lat)) in enumerate(
            zip(rng.permutation(names), in_degrees(villages), strict=False)
        ):
            flags = [int(mask[row]) for mask in needs.values()]
            writer.writerow([f"V{row + 1:02}", name, lat, lon, 10 * rng.integers(20, 300), *flags])


def main():
    rng = np.random.default_rng(25)
    (south, south_roads), (north, north_roads) = bank(-1, rng), bank(1, rng)
    roads = south_roads + north_roads
    for name, x in BRIDGES.items():
        ends = np.vstack([river([x], -2.5), river([x], 2.5)])
        roads.append((ends, {"highway": "primary", "name": name, "bridge": "yes"}))
    write_features(
        "invented_valley_roads.geojson", [(shapely.LineString(line), tags) for line, tags in roads]
    )
    water = shapely.LineString(river(np.arange(-4, WIDTH_KM + 5.0))).buffer(
        0.5, cap_style="flat", quad_segs=1
    )
    write_features("invented_valley_river.geojson", [(water, {"name": "River"})])
    write_sites(np.vstack([south, north]), rng)


if __name__ == "__main__":
    main()
