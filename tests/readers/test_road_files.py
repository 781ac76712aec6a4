"""Road files as they are downloaded: OpenStreetMap extracts, and archives of several layers."""

import bz2
import gzip
import io
import json
import zipfile

import geopandas
import numpy as np
import pyogrio
import pytest
import shapely
from pytest import approx

from spcp import InputError
from spcp.model import Stopped, Watch
from spcp.readers import Source
from spcp.readers.travel.road_files import road_layers
from spcp.readers.travel.roads import read_roads
from spcp.travel import Roads, Rules
from tests.support.files import shared
from tests.support.osm import osm_pbf, osm_xml
from tests.support.roads import degrees, road_file, sites_at, trips

NODES = {1: (0, 0), 2: (5500, 0), 3: (11_000, 0)}
PRIMARY = {"highway": "primary"}
WAYS = {9: ([1, 2, 3], PRIMARY)}
ENDS = sites_at((0, 0), (11_000, 0))
either_format = pytest.mark.parametrize("write", [osm_xml, osm_pbf])


def minutes(source, sites=ENDS, class_column=None, **rules):
    return trips(Roads(read_roads(source, class_column).network, Rules(**rules)), sites)


def near(expected):
    return approx(expected, abs=0.01)


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


@either_format
@pytest.mark.parametrize("ids", [(1, 2, 3), (30, 10, 20), (-1, -2, -3), (5, -7, 2**40)])
def test_ids_may_be_unsorted_or_negative(write, ids):
    source = write(dict(zip(ids, NODES.values(), strict=True)), {-ids[0]: (ids, PRIMARY)})
    assert minutes(source)[0, 1] == near(12)


@either_format
@pytest.mark.parametrize(
    "tag", [{"area": "yes"}, {"landuse": "grass"}, {"leisure": "park"}, {"place": "square"}]
)
@pytest.mark.parametrize("ring", [[2, 3, 4, 2], [2, 4, 3, 2]])
def test_a_roundabout_with_the_tags_of_an_area_is_a_road_and_keeps_its_direction(write, tag, ring):
    nodes = {1: (0, 0), 2: (4000, 0), 3: (7000, 0), 4: (4000, 4000), 5: (11_000, 0)}
    ways = {1: ([1, 2], PRIMARY), 2: (ring, PRIMARY | {"junction": "roundabout"} | tag), 3: ([3, 5], PRIMARY)}
    found = minutes(write(nodes, ways), speeds_kmh={"primary": 60})
    assert [found[0, 1], found[1, 0]] == near([11, 17] if ring[1] == 3 else [17, 11])


@either_format
def test_a_ford_on_a_node_closes_the_road_there_in_the_wet_season(write):
    source = write(NODES | {2: (5500, 0, {"ford": "yes"})}, WAYS)
    sites = sites_at((0, 0), (4400, 0), (11_000, 0))
    assert minutes(source, sites, season="wet")[0] == near([0, 4.8, np.inf])
    assert minutes(source, sites, season="dry")[0] == near([0, 4.8, 12])


@either_format
@pytest.mark.parametrize(
    ("tags", "driven", "walked"),
    [
        ({"barrier": "debris"}, np.inf, np.inf),
        ({"impassable": "yes"}, np.inf, np.inf),
        ({"flood_prone": "yes"}, np.inf, np.inf),
        ({"barrier": "block"}, np.inf, 132),
        ({"barrier": "bollard", "motorcar": "yes"}, 12, 132),
        ({"barrier": "gate"}, 12, 132),
        ({"barrier": "gate", "access": "no", "foot": "yes"}, np.inf, 132),
        ({"shop": "kiosk", "status": "closed"}, 12, 132),
    ],
    ids=str,
)
def test_an_obstacle_on_a_node_closes_the_road_there_and_nowhere_else(write, tags, driven, walked):
    source = write(NODES | {2: (5500, 0, tags), 4: (0, 900, {"barrier": "debris"})}, WAYS)
    sites = sites_at((0, 0), (4400, 0), (11_000, 0))
    assert minutes(source, sites)[0] == near([0, 4.8, driven])
    assert minutes(source, sites, mode="walking")[0] == near([0, 52.8, walked])
    assert [finding.kind for finding in read_roads(source).findings] == ["roads"]


@either_format
def test_obstacles_on_one_road_keep_their_own_rules(write):
    nodes = {1: (0, 0, {"ford": "yes"}), 2: (5500, 0, {"barrier": "debris"}), 3: (11_000, 0)}
    source = write(nodes, WAYS)
    assert minutes(source, season="dry")[0, 1] == np.inf
    assert minutes(source, season="dry", overruled=("closed",))[0, 1] == near(12)


@either_format
def test_roads_can_be_classed_by_surface_and_a_paved_footway_is_still_not_driven(write):
    ways = {
        1: ([1, 3], {"highway": "footway", "surface": "asphalt"}),
        2: ([1, 4, 5, 3], PRIMARY | {"surface": "gravel"}),
        3: ([1, 2], {"waterway": "river"}),
    }
    source = write(NODES | {4: (0, 2000), 5: (11_000, 2000)}, ways)
    assert "surface" in read_roads(source).class_columns
    assert minutes(source, class_column="surface", speeds_kmh={"gravel": 60})[0, 1] == near(15)


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lambda data: zipped({"x.osm": data, "README.txt": ""})]
)
def test_a_compressed_extract(pack):
    assert minutes(Source("download", pack(osm_xml(NODES, WAYS).data)))[0, 1] == near(12)


def test_a_compressed_extract_is_not_unpacked_past_the_limit(monkeypatch):
    monkeypatch.setattr("spcp.readers.travel.osm.MAX_FILE_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_roads(Source("area.osm.gz", gzip.compress(osm_xml(NODES, WAYS).data)))


def test_xml_as_overpass_and_editors_write_it():
    text = """<osm><way id="1"><nd ref="1"/><nd ref="2" lat="0" lon="10.1"/><tag k="highway" v="track"/></way>
        <way id="2" action="delete"><nd ref="1"/><nd ref="3"/><tag k="highway" v="primary"/></way>
        <node id="1" lat="0" lon="10"/><node id="3" lat="1" lon="10"/></osm>"""
    for encoding in ("utf-8-sig", "utf-16"):
        network = read_roads(Source("area.osm", text.encode(encoding))).network
        assert (network.class_names, network.points.tolist()) == (("track",), [[10, 0], [10.1, 0]])


def test_no_road_is_invented_across_nodes_that_the_xml_lacks():
    source = osm_xml(NODES | {4: (11_000, 900)}, {1: ([1, 2, 99, 3, 4], PRIMARY)})
    assert minutes(source)[0, 1] == np.inf


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            b'<!DOCTYPE osm [<!ENTITY a "primary">]><osm><way><tag k="highway" v="&a;"/></way></osm>',
            "entities",
        ),
        (b'<osm><node id="1" lat="0" lon="1"/><way>', "not valid XML"),
        (b'<osm><node id="7" lat="north" lon="1"/></osm>', "Node 7 of area has no position"),
        (b"<osm></osm>", "holds no roads"),
        (gzip.compress(b"id,lat,lon", mtime=0), "Unpack it"),
        (gzip.compress(b"<osm></osm>", mtime=0)[:-9], "damaged"),
    ],
)
def test_a_faulty_extract_is_refused_with_its_cause(data, words):
    with pytest.raises(InputError, match=words):
        read_roads(Source("area", data))


@either_format
def test_reading_an_extract_can_be_stopped(write):
    updates = []
    with pytest.raises(Stopped):
        read_roads(write(NODES, WAYS), watch=Watch(updates.append, lambda: bool(updates)))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_helsinki_keeps_the_ways_that_gdal_files_as_polygons():
    path = shared("field-files/Helsinki.osm.pbf")
    areas = pyogrio.read_dataframe(path, layer="multipolygons", on_invalid="ignore")
    squares = areas[areas.osm_way_id.notna() & areas.other_tags.str.contains('"highway"=>', na=False)]
    corners = shapely.get_coordinates(squares.geometry) @ [1, 1j]
    assert (
        len(squares) > 50
        and np.isin(corners, read_roads(Source.from_path(path)).network.points @ [1, 1j]).all()
    )


def layers_zip(folder, **layers):
    for name, (road_class, shape) in layers.items():
        columns = {"osm_id": ["1"], "fclass": [road_class], "oneway": ["B"], "maxspeed": [0]}
        geopandas.GeoDataFrame(columns, geometry=[shape], crs=4326).to_file(folder / f"{name}.shp")
    return Source(
        "land-latest-free.shp.zip", zipped({path.name: path.read_bytes() for path in folder.iterdir()})
    )


STRAIGHT = shapely.LineString(degrees([(0, 0), (11_000, 0)]))


def test_geofabriks_zip_as_it_is_downloaded(tmp_path):
    source = layers_zip(
        tmp_path,
        gis_osm_railways_free_1=("rail", STRAIGHT),
        gis_osm_roads_free_1=("primary", STRAIGHT),
        gis_osm_waterways_free_1=("river", STRAIGHT),
        gis_osm_buildings_a_free_1=("building", STRAIGHT.buffer(0.001)),
    )
    assert len(road_layers(source)) == 3 and minutes(source)[0, 1] == near(12)
    assert "the layer 'gis_osm_roads_free_1'" in read_roads(source).findings[0].message
    with pytest.raises(InputError, match="holds no roads"):
        read_roads(source, layer="gis_osm_railways_free_1")


def test_a_layer_has_to_be_chosen_where_the_names_do_not_tell(tmp_path):
    source = layers_zip(tmp_path, north=("track", STRAIGHT), south=("primary", STRAIGHT))
    with pytest.raises(InputError, match=r"'north' and 'south'.*--road-layer"):
        read_roads(source)
    assert read_roads(source, layer="south").network.class_names == ("primary",)


def line_with(name="roads.geojson", header=None, **properties):
    document = json.loads(road_file([(0, 0), (9, 0), PRIMARY | properties]).data)
    return Source(name, json.dumps((header or {}) | document).encode())


@pytest.mark.parametrize(
    "source",
    [
        osm_pbf(NODES, WAYS),
        osm_xml(NODES, WAYS),
        line_with(osm_id=5),
        line_with(osmid=[5, 6]),
        line_with(osmid_original=5),
        line_with(**{"@id": "way/5"}),
        line_with(id="way/5"),
        line_with("hotosm_tcd_roads_lines.geojson"),
        line_with(header={"copyright": "The data included in this document is from www.openstreetmap.org."}),
    ],
)
def test_openstreetmap_is_credited_in_any_format(source):
    assert "© OpenStreetMap contributors" in str(Roads(read_roads(source).network).credit)


def test_other_data_is_not_credited_to_openstreetmap():
    assert Roads(read_roads(line_with("cosmos.geojson", id="5")).network).credit is None
