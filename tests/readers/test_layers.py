"""Which layers, folders and features of a GIS file are the sites."""

import geopandas
import pytest
import shapely

from spcp.model import InputError
from spcp.readers import Level
from spcp.readers import source as limits
from spcp.readers.gis.layers import layer_names, read_features
from tests.readers.helpers import fault, finding, kinds, read, source, zipped

POINTS = {f"P{at}": shapely.Point(20.1 + at / 10, 10.1 + at / 20) for at in range(4)}
COUNTRY = {"Country": shapely.box(19, 9, 21, 11)}
DISTRICTS = {
    "West": shapely.box(20, 10, 20.25, 11),
    "East": shapely.box(20.25, 10, 20.5, 11),
    "Empty": shapely.box(20.5, 10, 21, 11),
}
CAMPS = {f"C{at}": shapely.Point(20.1 + at / 10, 10.5).buffer(0.005) for at in range(6)}
ROADS = {f"R{at}": shapely.LineString([(20, 10 + at / 10), (21, 10.5)]) for at in range(6)}


def frame(shapes):
    return geopandas.GeoDataFrame({"name": list(shapes)}, geometry=list(shapes.values()), crs=4326)


def layered(folder, file, **layers):
    if file.endswith(".zip"):
        for name, shapes in layers.items():
            frame(shapes).to_file(folder / f"{name}.shp")
        return zipped({each.name: each.read_bytes() for each in sorted(folder.iterdir())})
    for name, shapes in layers.items():
        frame(shapes).to_file(folder / file, layer=name)
    return (folder / file).read_bytes()


def kml(**folders):
    def placemark(name, shape):
        corners = " ".join(f"{x},{y}" for x, y in shapely.get_coordinates(shape))
        inner = f"<coordinates>{corners}</coordinates>"
        if shape.geom_type == "Polygon":
            inner = f"<outerBoundaryIs><LinearRing>{inner}</LinearRing></outerBoundaryIs>"
        return f"<Placemark><name>{name}</name><{shape.geom_type}>{inner}</{shape.geom_type}></Placemark>"

    body = "".join(
        f"<Folder><name>{name}</name>{''.join(placemark(*each) for each in shapes.items())}</Folder>"
        for name, shapes in folders.items()
    )
    return f"<kml>{body}</kml>"


def names(reading):
    return list(reading.sites.names)


def test_boundary_folders_are_passed_over_and_can_be_chosen():
    reading = fault("sites_and_boundaries.kml")
    assert (len(reading.sites), reading.guesses.sheet, reading.guesses.id) == (10, "Sites", "SiteID")
    passed = finding(reading, "background")
    assert "'National boundary'" in passed.message and "'District boundary'" in passed.message
    assert len(fault("sites_and_boundaries.kml", **passed.answers[0].changes).sites) == 13
    chosen = fault("sites_and_boundaries.kml", sheet="district boundary")
    assert (names(chosen), chosen.table.rows.tolist()) == (["North district", "South district"], [12, 13])


def test_a_folder_for_every_place_is_no_list_to_choose_from():
    reading = read(kml(**{f"F{at}": {f"P{at}": shapely.Point(20.5, 10 + at / 1000)} for at in range(201)}))
    assert (len(reading.sites), reading.sheets) == (201, ())


def test_folders_of_points_stay_together():
    more = {"Q": shapely.Point(20.3, 10.3)}
    for content in (kml(Camps=POINTS, Towns=more), kml(Camps=POINTS, Roads=ROADS, Towns=more)):
        reading = read(content)
        assert names(reading) == names(read(content, sheet=reading.guesses.sheet)) == [*POINTS, "Q"]
        assert reading.guesses.sheet in reading.sheets
        assert names(read(content, sheet="Towns")) == ["Q"]


@pytest.mark.parametrize(
    ("places", "background"),
    [(POINTS, COUNTRY), (POINTS, DISTRICTS), (CAMPS, COUNTRY), (POINTS, {"R": ROADS["R1"]})],
)
def test_background_within_one_layer(places, background):
    content = frame(places | background).to_json(drop_id=True)
    reading = read(content)
    assert names(reading) == list(places)
    assert all(f"'{name}'" in finding(reading, "background").message for name in background)
    assert names(read(content, sheet="everything")) == [*places, *background]


@pytest.mark.parametrize(
    "shapes",
    [
        CAMPS,
        DISTRICTS,
        POINTS | CAMPS,
        POINTS | {"Grounds": POINTS["P1"].buffer(0.002)},
        {"Fence": CAMPS["C1"].exterior},
    ],
)
def test_areas_that_are_places_give_a_site_each(shapes):
    reading = read(frame(shapes).to_json(drop_id=True))
    assert (names(reading), finding(reading, "shapes").level) == (list(shapes), Level.NOTE)


@pytest.mark.parametrize(
    "content",
    [
        frame(ROADS | {"R5": CAMPS["C0"].exterior}).to_json(drop_id=True),
        kml(Roads=ROADS),
        frame(ROADS).to_csv(index=False),
    ],
    ids=["geojson", "kml", "wkt"],
)
def test_a_file_of_roads_is_asked_about(content):
    (question,) = read(content).questions
    assert question.kind == "lines"
    assert names(read(content, **question.answers[0].changes)) == list(ROADS)


def test_roads_with_a_few_points_are_asked_about():
    content = frame(ROADS | POINTS).to_json(drop_id=True)
    (question,) = read(content).questions
    assert [len(read(content, **answer.changes).sites) for answer in question.answers] == [4, 10]


@pytest.mark.parametrize("file", ["a.gpkg", "a.zip"])
def test_the_layer_of_points_is_read_and_the_others_are_named(tmp_path, file):
    data = layered(tmp_path, file, districts=DISTRICTS, roads=ROADS, villages=POINTS)
    reading = read(data)
    assert (names(reading), reading.sheets) == (list(POINTS), ("districts", "roads", "villages"))
    assert "not 'districts' and 'roads'" in finding(reading, "other_layers").message
    assert names(read(data, sheet="districts")) == list(DISTRICTS)
    assert finding(read(data, sheet="roads"), "shapes").level is Level.WARNING
    assert layer_names(source(data), (1,)) == ["roads"]
    with pytest.raises(InputError, match="Choose from 'districts'"):
        read(data, sheet="rivers")


def test_more_areas_than_points_are_offered_instead(tmp_path):
    found = finding(read(layered(tmp_path, "a.gpkg", camps=CAMPS, towns=POINTS)), "other_layers")
    assert (found.level, found.answers[0].changes) == (Level.WARNING, {"sheet": "camps"})


def test_a_layer_that_is_not_read_does_not_count_toward_the_limit(tmp_path, monkeypatch):
    data = layered(tmp_path, "a.zip", buildings=CAMPS, roads=ROADS, villages=POINTS)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", (tmp_path / "buildings.shp").stat().st_size)
    assert list(read_features(source(data), dimensions=(1,))["name"]) == list(ROADS)
    assert "other_layers" in kinds(read(data))
    with pytest.raises(InputError, match="unpacks to more than"):
        read_features(source(data), layer="buildings")
