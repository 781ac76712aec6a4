import geopandas
import pytest
import shapely

from spcp import InputError
from spcp.readers import Source
from spcp.readers.travel.roads import read_roads
from spcp.travel import Roads
from tests.support.files import INPUTS, shared
from tests.support.roads import degrees, road_file, sites_at

LINE = [(0, 0), (1000, 0)]


def read(*properties, **options):
    return read_roads(road_file(*([*LINE, each] for each in properties)), **options)


@pytest.mark.parametrize(
    ("values", "directions"),
    [
        (["yes", "no", "-1", None], [1, 0, -1, 0]),
        (["B", "F", "T"], [0, 1, -1]),
        ([True, False], [1, 0]),
        (["FT", "TF"], [1, -1]),
    ],
)
def test_one_way_as_each_kind_of_file_writes_it(values, directions):
    assert read(*({"ONE_WAY": value} for value in values)).network.directions.tolist() == directions


def test_an_unknown_one_way_value_and_an_unknown_class_are_named():
    first, second, _ = read({"oneway": "uphill", "type": "piste"}).findings
    assert "'uphill'" in first.message and "'piste'" in second.message


def test_the_class_column_is_guessed_and_can_be_chosen():
    properties = {"highway": "track", "state": "bad"}, {"state": "good"}
    assert read(*properties).network.class_names == ("track", "no class")
    assert read(*properties, class_column="state").network.class_names == ("bad", "good")
    with pytest.raises(InputError, match="Choose from 'highway' and 'state'"):
        read(*properties, class_column="kind")


def test_a_column_of_known_classes_is_found_under_any_name():
    assert read({"LANES": 2, "RD_CAT": "Primary"}).class_column == "RD_CAT"
    assert read({"status": "planned", "route": "ferry"}).class_column is None


def test_a_surface_is_the_class_only_when_no_column_has_known_classes():
    network = read({"REVESTIMEN": "Pavimentado"}, {"REVESTIMEN": "Leito natural"}).network
    assert dict(Roads(network).rules.speeds_kmh) == {"Pavimentado": 40, "Leito natural": 20}
    assert read({"surface": "paved", "RD_CAT": "Trail"}).class_column == "RD_CAT"
    assert read({"type": "A"}, {"type": "B"}, {"type": "C", "footway": "sidewalk"}).class_column == "type"


def test_an_export_of_openstreetmaps_lines_keeps_its_tags_and_loses_its_rivers():
    reading = read(
        {"osm_id": 1, "highway": "primary", "other_tags": '"junction"=>"roundabout","foot"=>"no"'},
        {"osm_id": 2, "highway": "track", "other_tags": '"access"=>"no","foot"=>"yes","bridge"=>"yes"'},
        {"osm_id": 3, "other_tags": '"route"=>"ferry"'},
        {"osm_id": 4, "waterway": "river"},
    )
    network = reading.network
    assert network.class_names == ("primary", "track", "ferry") and network.exact_junctions
    assert (network.directions.tolist(), network.levels.tolist()) == ([1, 0, 0], [0, 1, 1])
    assert (network.walkable.tolist(), network.drivable.tolist()) == (
        [False, True, True],
        [True, False, True],
    )
    assert reading.findings[0].rows == (4,)


@pytest.mark.parametrize("name", ["roads.gpkg", "roads.shp.zip"])
def test_projected_multi_lines_from_gis_files(name, tmp_path):
    parts = [degrees([(0, 50), (1000, 50)]), degrees([(0, 100), (500, 200), (900, 100)])]
    frame = geopandas.GeoDataFrame({"fclass": ["track"]}, geometry=[shapely.MultiLineString(parts)], crs=4326)
    frame.to_crs(32632).to_file(tmp_path / name, driver="GPKG" if "gpkg" in name else "ESRI Shapefile")
    network = read_roads(Source.from_path(tmp_path / name)).network
    assert network.point_counts.tolist() == [2, 3] and network.class_names == ("track",)
    assert network.points[2:] == pytest.approx(parts[1])


def test_a_network_over_the_limit_is_cut_down_to_the_sites_or_refused(monkeypatch):
    monkeypatch.setattr("spcp.travel.roads.network.MAX_SEGMENTS", 1)
    source = road_file(LINE, [(90_000, 0), (91_000, 0)])
    reading = read_roads(source, near=sites_at((0, 0)))
    assert reading.network.segment_count == 1 and "1 of 2" in reading.findings[0].message
    with pytest.raises(InputError, match="has 2 road segments"):
        read_roads(source)


def test_a_file_of_points_is_refused():
    with pytest.raises(InputError, match="holds no roads"):
        read_roads(Source.from_path(INPUTS / "sites.geojson"))


def test_a_pbf_that_was_cut_short_is_refused():
    data = shared("field-files/Helsinki.osm.pbf").read_bytes()
    with pytest.raises(InputError, match="damaged or incomplete"):
        read_roads(Source("city.pbf", data[:-10]))
