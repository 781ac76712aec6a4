import json

import pytest
import shapely

from spcp.model import InputError
from spcp.readers.gis.layers import read_features
from tests.readers.helpers import (
    BASE_TEXT,
    as_gis,
    finding,
    kinds,
    positions,
    read,
    sample,
    source,
    summary,
    unzipped,
    zipped,
)

HORSESHOE = shapely.Polygon([(1, 1), (4, 1), (4, 4), (3, 4), (3, 2), (2, 2), (2, 4), (1, 4)])
ROAD = shapely.LineString([(1, 1, 5), (2, 2, 6)])


def geojson(*shapes, **members):
    features = [
        {
            "type": "Feature",
            "properties": {"name": f"F{at}"},
            "geometry": getattr(each, "__geo_interface__", each),
        }
        for at, each in enumerate(shapes)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def shapefile(without=(), **replaced):
    parts = unzipped(sample("sites_utm.zip").data)
    return zipped(
        {name: replaced.get(name[-3:], data) for name, data in parts.items() if name[-3:] not in without}
    )


@pytest.mark.parametrize(
    ("name", "crs", "driver"),
    [
        ("sites.gpkg", 4326, "GPKG"),
        ("sites.gpkg", 32631, "GPKG"),
        ("sites.geojson", 3857, "GeoJSON"),
        ("sites.geojsonl", 4326, "GeoJSONSeq"),
        ("sites.kml", 4326, "KML"),
        ("sites.kmz", 4326, "LIBKML"),
    ],
)
def test_each_format_as_gdal_writes_it(tmp_path, name, crs, driver):
    assert summary(read(as_gis(tmp_path, name, crs, driver=driver))) == summary(read(BASE_TEXT))


def test_gpx_waypoints_come_before_tracks(tmp_path):
    text = as_gis(tmp_path, "sites.gpx", driver="GPX", GPX_USE_EXTENSIONS="YES").decode()
    track = '<trk><trkseg><trkpt lat="1" lon="2"/><trkpt lat="2" lon="2"/></trkseg></trk></gpx>'
    assert summary(read(text.replace("</gpx>", track))) == summary(read(BASE_TEXT))


def test_kml_folders_and_balloon_tables_become_columns():
    table = "<![CDATA[<table><tr><td>pop</td><td>30</td></tr></table>]]>"
    reading = read(
        f"<kml><Folder><name>Camps</name><Placemark><name>A</name><description>{table}</description>"
        "<Point><coordinates> 2.5, 1.5,0 </coordinates></Point></Placemark></Folder></kml>"
    )
    assert (positions(reading), reading.sites.population[0]) == ([(1.5, 2.5)], 30)
    assert reading.sites.extra["folder"] == ("Camps",)


def test_a_polygon_becomes_a_point_inside_it():
    assert not HORSESHOE.contains(HORSESHOE.centroid)
    for content in (geojson(HORSESHOE), f'name,geometry\nA,"{HORSESHOE.wkt}"\n'):
        ((lat, lon),) = positions(read(content))
        assert HORSESHOE.contains(shapely.Point(lon, lat))


def test_a_feature_with_no_usable_shape_is_left_out_by_its_number():
    reading = read(geojson(shapely.Point(1, 2), None, {"type": "Point", "coordinates": []}, {"type": "Oval"}))
    assert finding(reading, "no_position").rows == (2, 3, 4)


def test_a_shapefile_that_does_not_state_its_encoding():
    assert summary(read(shapefile(without=["cpg"]))) == summary(read(BASE_TEXT))


def test_a_shapefile_in_metres_with_no_prj_is_asked_about():
    assert kinds(read(shapefile(without=["prj"]))) == {"unknown_crs"}
    assert summary(read(shapefile(without=["prj"]), crs="32630")) == summary(read(BASE_TEXT))


def test_an_incomplete_shapefile_says_what_is_missing():
    with pytest.raises(InputError, match=r"\.dbf"):
        read(shapefile(without=["dbf"]))
    with pytest.raises(InputError, match="one part of a shapefile"):
        read(unzipped(sample("sites_utm.zip").data)["sites_utm.shp"])


def test_two_layers_of_sites_are_asked_about(tmp_path):
    as_gis(tmp_path, "two.gpkg", layer="camps")
    data = as_gis(tmp_path, "two.gpkg", layer="towns")
    assert [answer.changes for answer in read(data).questions[0].answers] == [
        {"sheet": "camps"},
        {"sheet": "towns"},
    ]
    assert len(read(data, sheet="towns").sites) == 12


def test_records_of_plain_json_are_a_table():
    assert positions(read('[{"name": "A", "lat": 1.5, "lon": 2.5}]')) == [(1.5, 2.5)]


def test_features_keep_their_lines_and_areas():
    frame = read_features(source(geojson(HORSESHOE, ROAD)))
    assert list(frame.geometry) == [HORSESHOE, shapely.force_2d(ROAD)]
    assert (list(frame["name"]), frame.crs.to_epsg()) == (["F0", "F1"], 4326)


def test_features_are_converted_to_degrees():
    first = read_features(sample("sites_utm.zip")).geometry[1]
    assert (first.y, first.x) == pytest.approx((14.8125, -0.6175))
    with pytest.raises(InputError, match="coordinate system"):
        read_features(source(shapefile(without=["prj"])))
