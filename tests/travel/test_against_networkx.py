"""Travel times against NetworkX, on graphs that the tests build from the files' own points."""

import itertools
import json

import networkx as nx
import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from spcp import Status
from spcp.model import Sites
from spcp.project import Inputs, make_plan
from spcp.project.editing import add_sites
from spcp.readers import Source, read_sites
from spcp.readers.travel.roads import read_roads
from spcp.travel import Mode, Roads, Rules
from spcp.travel.roads import shortest
from tests.support.files import shared
from tests.support.roads import box, degrees, roads_of, sites_at, trips

SPHERE = pyproj.Geod(a=6_371_008.8, f=0)


def minutes(start, end, kmh):
    return SPHERE.inv(*start, *end)[2] / 1000 / kmh * 60


def add_line(graph, points, kmh, one_way=False):
    for start, end in itertools.pairwise(map(tuple, points)):
        graph.add_edge(start, end, weight=minutes(start, end, kmh))
        if not one_way:
            graph.add_edge(end, start, weight=minutes(start, end, kmh))


def table(graph, nodes):
    found = [nx.single_source_dijkstra_path_length(graph, node) for node in nodes]
    return np.array([[costs.get(node, np.inf) for node in nodes] for costs in found])


def or_walking(by_road, positions):
    walked = np.array([[minutes(start, end, 4) for end in positions] for start in positions])
    return np.where(walked <= 0.5 / 4 * 60, np.minimum(by_road, walked), by_road)


def sites_on(nodes):
    lon, lat = np.transpose(nodes)
    return add_sites(Sites(), lat, lon)


def town(rng, side):
    """A jittered grid of three classes, with a quarter of its streets missing and a quarter one-way."""
    corners = (np.stack(np.mgrid[:side, :side], axis=-1) + rng.uniform(-0.2, 0.2, (side, side, 2))) * 1000
    ends = [(corners[i, j], corners[i, j + 1]) for i in range(side) for j in range(side - 1)]
    ends += [(corners[j, i], corners[j + 1, i]) for i in range(side) for j in range(side - 1)]
    tags = [
        {"class": str(rng.choice([20, 40, 70])), "oneway": "yes" if rng.random() < 0.25 else "no"}
        for _ in ends
    ]
    return [[*pair, tag] for pair, tag in zip(ends, tags, strict=True) if rng.random() < 0.75]


TOWN_SPEEDS = {"20": 20, "40": 40, "70": 70}


@pytest.mark.parametrize("seed", range(3))
def test_a_random_town_routed_through_shortcuts(seed, monkeypatch):
    monkeypatch.setattr(shortest, "_CELL_NODES", 25)
    rng = np.random.default_rng(seed)
    lines, graph = town(rng, 22), nx.MultiDiGraph()
    for *points, tags in lines:
        add_line(graph, degrees(points), int(tags["class"]), tags["oneway"] == "yes")
    nodes = [list(graph)[index] for index in rng.choice(len(graph), 70, replace=False)]
    expected = table(graph, nodes)
    assert np.isinf(expected).any() and (expected != expected.T).any()
    np.testing.assert_allclose(
        trips(roads_of(*lines, speeds_kmh=TOWN_SPEEDS, main_within_m=0), sites_on(nodes)), expected, atol=1e-5
    )


@pytest.mark.parametrize("seed", range(3))
def test_shortcuts_keep_every_cost_among_ties_and_zeros(seed, monkeypatch):
    monkeypatch.setattr(shortest, "_CELL_NODES", 30)
    rng = np.random.default_rng(seed)
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(24, 24).to_directed(), label_attribute="xy")
    tails, heads = np.transpose(graph.edges)
    costs = rng.choice([0, 1, 1, 1, 2], len(tails)).astype(float)
    graph.add_weighted_edges_from(zip(tails.tolist(), heads.tolist(), costs.tolist(), strict=True))
    xy = np.array([xy for _, xy in graph.nodes("xy")], dtype=float)
    nodes = rng.choice(len(xy), 70)
    found = shortest.between_nodes(shortest.arc_matrix(tails, heads, costs, len(xy)), xy, nodes, nodes[:60])
    np.testing.assert_allclose(found, table(graph, nodes.tolist())[:, :60], atol=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_no_closure_shortens_a_trip(seed):
    rng = np.random.default_rng(seed)
    roads, sites = roads_of(*town(rng, 8), speeds_kmh=TOWN_SPEEDS), sites_at(*rng.uniform(0, 7000, (30, 2)))
    closures = tuple(
        box(*corner, *corner + 1500, by)
        for corner, by in zip(rng.uniform(1000, 5000, (2, 2)), (None, 3), strict=True)
    )
    before, after = trips(roads, sites), trips(roads.with_rules(closures=closures), sites)
    assert (after >= before - 1e-6).all() and (after > before + 1).any()


def test_zaataris_facilities_are_planned_on_the_camps_roads():
    path = shared("field-files/jor_zaatari_roads.geojson")
    sites = read_sites(Source.from_path(shared("field-files/jor_zaatari_facilities.shp.zip"))).sites
    speeds = {"paved": 5, "unpaved": 4}
    roads = Roads(read_roads(Source.from_path(path)).network, Rules(Mode.WALKING, speeds, join_m=0))
    plan = make_plan(Inputs(sites, roads, p=4, time_limit=None), alone=False)
    assert plan.status == Status.OPTIMAL and not roads.caveats(sites)

    # Each site's nearest point is found again by Shapely, on a projection of its own.
    flat = pyproj.Proj(proj="aeqd", lat_0=32.29, lon_0=36.33, R=6_371_008.8)
    segments = [
        (np.array(pair)[:, :2], speeds[feature["properties"]["Linetype"]])
        for feature in json.loads(path.read_text(encoding="utf-8"))["features"]
        for line in feature["geometry"]["coordinates"]
        for pair in itertools.pairwise(line)
    ]
    shapes = np.array([shapely.LineString(np.column_stack(flat(*ends.T))) for ends, _ in segments])
    graph, stops, rows = nx.MultiGraph(), {}, np.arange(0, len(sites), 6)
    positions = list(zip(sites.lon[rows].tolist(), sites.lat[rows].tolist(), strict=True))
    for position in positions:
        point = shapely.Point(flat(*position))
        nearest = shapely.distance(shapes, point).argmin()
        foot = flat(*shapes[nearest].interpolate(shapes[nearest].project(point)).coords[0], inverse=True)
        add_line(graph, [position, foot], 4)
        stops.setdefault(nearest, []).append(foot)
    for index, ((start, end), kmh) in enumerate(segments):
        add_line(
            graph, [start, *sorted(stops.get(index, []), key=lambda foot: minutes(start, foot, 1)), end], kmh
        )
    np.testing.assert_allclose(
        trips(plan.inputs.travel, sites)[np.ix_(rows, rows)],
        or_walking(table(graph, positions), positions),
        atol=0.001,
    )


def test_helsinki_is_routed_with_its_one_way_streets_and_speed_limits():
    path = shared("field-files/Helsinki.osm.pbf")
    speeds = {"primary": 50, "secondary": 40, "tertiary": 35, "residential": 20, "unclassified": 25}
    graph = nx.MultiDiGraph()
    for way in pyogrio.read_dataframe(path, layer="lines").itertuples():
        tags = dict(pair.split('"=>"', 1) for pair in str(way.other_tags)[1:-1].split('","') if "=>" in pair)
        access = next(
            (tags[tag] for tag in ("motorcar", "motor_vehicle", "vehicle", "access") if tag in tags), ""
        )
        if way.highway in speeds and access in ("", "yes", "destination", "permissive", "designated"):
            on_cobbles = 40 if tags.get("surface") == "cobblestone" else 99
            kmh = min(speeds[way.highway], float(tags.get("maxspeed", 99)), on_cobbles)
            add_line(graph, way.geometry.coords, kmh, tags.get("oneway") == "yes")
    junctions = sorted(
        node for node in max(nx.strongly_connected_components(graph), key=len) if graph.degree(node) > 4
    )
    nodes = junctions[:: len(junctions) // 30]
    network = read_roads(Source.from_path(path)).network
    roads = Roads(network, Rules(speeds_kmh=dict.fromkeys(network.class_names, 0) | speeds, join_m=0))
    expected = or_walking(table(graph, nodes), nodes)
    assert (np.abs(expected - expected.T) > 0.1).any()
    np.testing.assert_allclose(trips(roads, sites_on(nodes)), expected, atol=1e-4)
