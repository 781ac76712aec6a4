"""Parquet, geodatabases, Esri JSON, loose shapefiles, ArcGIS's KMZ, and shapes written in a cell."""

import io
import json
from decimal import Decimal

import geopandas
import pandas as pd
import pyarrow as pa
import pyogrio
import pytest
import shapely

from spcp.model import InputError
from spcp.project import Project
from spcp.project.file import project_bytes
from spcp.readers import Level, Source, read_sites
from spcp.readers.archives import is_project
from spcp.readers.gis.layers import read_features, read_layers
from spcp.readers.sites.angles import is_trace
from spcp.readers.sites.position_columns import lookalikes
from spcp.readers.source import bundled
from tests.readers.helpers import (
    BASE_TEXT,
    SITE_FAULTS,
    as_geodatabase,
    as_gis,
    as_parquet,
    as_xlsx,
    fault,
    finding,
    kinds,
    positions,
    read,
    source,
    summary,
    zipped,
)
from tests.support.files import INPUTS

LOOSE = SITE_FAULTS / "loose_shapefile"
HORSESHOE = [
    (1.5, 1.5),
    (4.5, 1.5),
    (4.5, 4.5),
    (3.5, 4.5),
    (3.5, 2.5),
    (2.5, 2.5),
    (2.5, 4.5),
    (1.5, 4.5),
    (1.5, 1.5),
]


def loose(*suffixes):
    return [Source(f"sites.{each}", (LOOSE / f"sites.{each}").read_bytes()) for each in suffixes]


def esri(*geometries, **members):
    features = [{"attributes": {"name": f"F{at}"}, "geometry": each} for at, each in enumerate(geometries)]
    return json.dumps({"spatialReference": {"wkid": 4326}, "features": features} | members)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("arcgis_xsi.kmz", 10),
        ("unsorted_directory.xls", 12),
        ("r_geometry.csv", 12),
        ("loose_shapefile/sites.shp", 12),
        ("sites.parquet", 12),
        ("sites.gdb.zip", 12),
        ("esri.json", 12),
    ],
)
def test_an_ordinary_file_is_read(name, count):
    reading = fault(name)
    assert (len(reading.sites), reading.sites.names[0]) == (count, "Amberly")
    assert positions(reading)[:2] == [(10.02, 20.05), (10.11, 20.31)]


@pytest.mark.parametrize(
    ("crs", "options"),
    [
        (4326, {}),
        (32630, {"write_covering_bbox": True}),
        (3857, {"geometry_encoding": "geoarrow"}),
        ("+proj=tmerc +lon_0=-1.25 +datum=WGS84", {"compression": "zstd"}),
    ],
)
def test_geoparquet_as_geopandas_writes_it(crs, options):
    data = io.BytesIO()
    geopandas.read_file(INPUTS / "sites.geojson").to_crs(crs).to_parquet(data, **options)
    reading = read(data.getvalue())
    assert summary(reading) == summary(read(BASE_TEXT))
    assert not any("bbox" in name or "geometry" in name for name in reading.table.names)


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_geoparquet_keeps_its_areas(encoding):
    data, area = io.BytesIO(), shapely.Polygon(HORSESHOE)
    geopandas.GeoDataFrame(geometry=[area, None], crs=4326).to_parquet(data, geometry_encoding=encoding)
    assert list(read_features(source(data.getvalue())).geometry) == [area, None]


def test_plain_parquet_is_a_table():
    frame = pd.read_csv(INPUTS / "sites.csv", dtype={"id": str}, na_filter=False)
    data = as_parquet(pa.Table.from_pandas(frame), row_group_size=5)
    assert summary(read(data)) == summary(read(zipped({"a.parquet": data}))) == summary(read(BASE_TEXT))


def test_parquet_with_bare_wkb_warns_that_it_states_no_system():
    reading = read(as_parquet(pa.table({"geom": [shapely.Point(2.5, 1.5).wkb]})))
    assert (positions(reading), "assumed_crs" in kinds(reading)) == ([(1.5, 2.5)], True)


def test_each_kind_of_parquet_value():
    table = pa.table(
        {
            "gps": [{"lat": 1.5, "lon": 2.5}],
            "population": [Decimal("312.625")],
            "share": pa.array([0.1], pa.float32()),
            "needs": [["water", "food"]],
            "photo": [b"\xff\xd8"],
        }
    )
    reading = read(as_parquet(table))
    assert (positions(reading), reading.draft.population.tolist()) == ([(1.5, 2.5)], [312.625])
    assert list(reading.table.cells(0).values())[3:] == ["0.1", "water; food"]


def test_a_geodatabase_zipped_or_as_a_folder(tmp_path):
    zip_of_it = as_geodatabase(tmp_path, 32630)
    assert summary(read(zip_of_it)) == summary(read(BASE_TEXT))
    assert summary(read_sites(Source.from_path(tmp_path / "sites.gdb"))) == summary(read(BASE_TEXT))


@pytest.mark.parametrize(
    ("name", "driver"), [("a.gpkg", None), ("a.shp", None), ("a.geojson", None), ("a.kml", "KML")]
)
def test_a_typed_attribute_stays_a_number(tmp_path, name, driver):
    points = [shapely.Point(1.5, 2.5), shapely.Point(1.6, 2.5)]
    geopandas.GeoDataFrame({"population": [312.625, 40]}, geometry=points, crs=4326).to_file(
        tmp_path / name, driver
    )
    assert read_sites(Source.from_path(tmp_path / name)).draft.population.tolist() == [312.625, 40]


def test_the_primary_key_of_a_geopackage_is_a_column(tmp_path):
    assert fault("key_as_id.gpkg").sites.ids == ("1", "3", "7")
    assert "fid" not in read(as_gis(tmp_path, "plain.gpkg")).table.names


def test_a_geopackage_table_with_no_shapes(tmp_path):
    pyogrio.write_dataframe(
        pd.read_csv(INPUTS / "sites.csv", dtype={"id": str}, na_filter=False), tmp_path / "a.gpkg"
    )
    data = (tmp_path / "a.gpkg").read_bytes()
    assert list(read_layers(source(data))[0].shapes) == [None] * 12
    assert summary(read(data)) == summary(read(BASE_TEXT))


def test_esri_shapes_are_those_that_gdal_reads(tmp_path):
    shell, hole = [[0, 0], [0, 9], [9, 9], [9, 0], [0, 0]], [[1, 1], [8, 1], [8, 8], [1, 8], [1, 1]]
    island = [[20, 0], [20, 1], [21, 1], [20, 0]]
    for kind, geometry in {
        "Polygon": {"rings": [shell, hole, island]},
        "Polyline": {"paths": [shell[:3], island[:2]]},
        "Multipoint": {"points": [[1, 2], [3, 4]]},
    }.items():
        (tmp_path / "a.json").write_text(text := esri(geometry, geometryType=f"esriGeometry{kind}"))
        expected = geopandas.read_file(f"ESRIJSON:{tmp_path / 'a.json'}").geometry[0]
        assert read_features(source(text)).geometry[1].equals(expected)


def test_esri_json_in_web_mercator_with_a_date_and_more_to_come():
    features = [
        {"attributes": {"seen": 86_400_000}, "geometry": {"x": 111319.491, "y": 0.0}},
        {"attributes": {"seen": None}, "geometry": {"x": "NaN", "y": "NaN"}},
    ]
    reading = read(
        esri(
            features=features,
            spatialReference={"wkid": 102100},
            exceededTransferLimit=True,
            fields=[{"name": "seen", "type": "esriFieldTypeDate"}],
        )
    )
    assert (positions(reading), reading.table.column("seen").cells) == ([(0, 1)], ("1970-01-02", ""))
    assert (finding(reading, "cut_short").level, finding(reading, "no_position").rows) == (
        Level.WARNING,
        (2,),
    )


def test_the_parts_of_a_shapefile_become_one_source():
    together = bundled([*loose("dbf", "prj", "shx", "shp"), Source("sites.shp.xml", b"<metadata/>")])
    assert (together.name, len(read_sites(together).sites)) == ("sites.shp", 12)
    assert bundled([source(BASE_TEXT)]) == source(BASE_TEXT)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (loose("shp", "prj"), "lacks sites.shx and sites.dbf"),
        (loose("dbf"), "lacks sites.shp and sites.shx"),
        ([source("a", "a.csv"), source("b", "b.csv")], "a.csv and b.csv cannot be read together"),
        ([*loose("shp", "shx", "dbf"), source("b", "b.csv")], "cannot be read together"),
    ],
)
def test_files_that_do_not_belong_together(files, message):
    with pytest.raises(InputError, match=message):
        bundled(files)


def test_only_the_parts_of_the_named_shapefile_are_taken(tmp_path):
    for part in loose("shp", "shx", "dbf"):
        (tmp_path / part.name.upper()).write_bytes(part.data)
    (tmp_path / "OTHER.SHP").write_bytes(b"")
    (tmp_path / "SITES.PRJ").symlink_to(LOOSE / "sites.prj")
    reading = read_sites(Source.from_path(tmp_path / "SITES.SHP"))
    assert (len(reading.sites), "assumed_crs" in kinds(reading)) == (12, True)


def test_the_nested_table_in_a_balloon_of_arcgis():
    html = (
        '<html xmlns:fo="x"><body><table><tr style="a"><td>Amberly</td></tr><tr><td><table>'
        '<tr bgcolor="#D4E4F3">\n<td>SiteID</td>\n<td><a href="x">S &amp; 1</a></td>\n</tr>'
        "<tr><td><b>Individuals</b></td><td>420</td></tr><tr><td>Note</td><td>&lt;Null&gt;</td></tr>"
        "</table></td></tr></table></body></html>"
    )
    reading = read(
        f'<kml><Placemark id="ID_00000"><gx:drawOrder>1</gx:drawOrder><description><![CDATA[{html}]]>'
        "</description><Point><coordinates>2.5,1.5</coordinates></Point></Placemark></kml>"
    )
    assert reading.table.cells(0) == {"SiteID": "S & 1", "Individuals": "420", "Note": ""}


@pytest.mark.parametrize("cell", ["c(2.5, -1.5)", '"c(2.5, -1.5)"', "c(2.5, -1.5, 300)"])
def test_a_point_as_r_writes_it(cell):
    reading = read(f"name,geometry,people\nA,{cell},7\n")
    assert (positions(reading), reading.draft.population.tolist()) == ([(-1.5, 2.5)], [7])
    assert "coordinate_order" not in kinds(reading)


def test_an_outline_from_r_or_odk_becomes_a_point_inside():
    corners = [(x + 30, y) for x, y in HORSESHOE]
    from_r = ", ".join(str(corner[axis]) for axis in (0, 1) for corner in corners)
    for cell in (f"list(c({from_r}))", "; ".join(f"{y} {x} 0.0 4.5" for x, y in corners) + ";"):
        ((lat, lon),) = positions(read(f"name,outline\nA,{cell}\n"))
        assert shapely.Polygon(corners).contains(shapely.Point(lon, lat))


def test_odk_geoshapes_and_geotraces():
    reading = fault("odk_geoshape.csv")
    assert len(reading.sites) == 4
    for (lat, lon), cell in zip(positions(reading), reading.table.column("geoshape").cells, strict=True):
        outline = shapely.Polygon([tuple(map(float, each.split()[:2])) for each in cell.split(";")])
        assert outline.contains(shapely.Point(lat, lon))
    trace = "1.5 2.5 0 0;1.6 2.6 0 0;1.7 2.7 0 0"
    assert positions(read(f"name,path\nA,{trace}\n")) == [(1.6, 2.6)]
    assert positions(read(f"name,path,gps\nA,{trace},1.25 2.25 0 0\n")) == [(1.25, 2.25)]


@pytest.mark.parametrize("cell", ["14 48.5; 0 37.1", "1 2; " * 60])
def test_whole_numbers_parted_by_semicolons_are_no_geotrace(cell):
    assert not is_trace(cell)


@pytest.mark.parametrize(
    ("language", "first"),
    [("japanese", (35.52, 137.05)), ("korean", (36.02, 127.05)), ("turkish", (38.02, 27.05))],
)
def test_coordinates_under_names_in_other_languages(language, first):
    reading = fault(f"headers_{language}.csv")
    assert (reading.located, positions(reading)[0]) == (12, first)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("名称,纬度,经度", "gbk"), ("名称,緯度,経度", "cp932"), ("이름,위도,경도", "cp949")],
)
def test_a_header_is_enough_to_tell_an_east_asian_encoding(header, encoding):
    reading = read(f"{header}\nA,10.125,20.125\n".encode(encoding))
    assert (reading.table.names, positions(reading)) == (header.split(","), [(10.125, 20.125)])
    assert finding(reading, "encoding").level is Level.NOTE


@pytest.mark.parametrize(
    "header",
    [
        "经度,纬度",
        "地理经度,地理纬度",
        "所在地_経度,所在地_緯度",
        "X座標,Y座標",
        "경도좌표,위도좌표",
        "X좌표,Y좌표",
        "中心點經度(WGS84),中心點緯度(WGS84)",
    ],
)
def test_coordinates_in_scripts_with_no_spaces(header):
    assert positions(read(f"A title\nid,{header}\nA,20.125,10.125\nB,20.25,10.25\n"))[0] == (10.125, 20.125)


def test_prices_are_not_suggested_as_positions():
    assert lookalikes(fault("no_positions.csv").table) == []
    assert lookalikes(read("name,a,b,price\nA,10.125,20.375,0.55\nB,10.251,20.402,1.25\n").table) == [
        "a",
        "b",
    ]


def test_a_project_is_told_from_other_files():
    saved = project_bytes(Project())
    assert is_project(saved)
    assert not any(map(is_project, [b"", BASE_TEXT.encode(), as_xlsx({"a": [[1]]}), saved[:50]]))
    with pytest.raises(InputError, match="saved project"):
        read(saved)


def web_map_layer(*names):
    features = [
        {
            "geometry": {"x": 111319.49079 * (at + 1), "y": 0, "spatialReference": {"wkid": 102100}},
            "attributes": {"name": name},
        }
        for at, name in enumerate(names)
    ]
    return {"layers": [{"layerDefinition": {"name": "Camps"}, "featureSet": {"features": features}}]}


def test_the_features_inside_an_arcgis_web_map_are_read():
    camps, wells = web_map_layer("Aba", "Obo"), web_map_layer("Well")
    assert positions(read(json.dumps(camps))) == [(0, 1), (0, 2)]
    layers = [{"title": "Camps", "featureCollection": camps}, {"title": "Wells", "featureCollection": wells}]
    both = json.dumps({"operationalLayers": layers})
    assert (read(both).sheets, read(both, sheet="Wells").sites.names) == (("Camps", "Wells"), ("Well",))


def test_a_web_map_of_links_says_what_to_export():
    with pytest.raises(InputError, match="only links to its layers"):
        read(json.dumps({"operationalLayers": [{"url": "layer/0"}]}))


def topology(*geometries):
    """Two squares of side 10 that share arc 0, in steps of a tenth of a degree from 30°E 5°N."""
    arcs = [
        [[10, 0], [0, 10]],
        [[10, 10], [-10, 0], [0, -10], [10, 0]],
        [[10, 0], [10, 0], [0, 10], [-10, 0]],
    ]
    return json.dumps(
        {
            "type": "Topology",
            "transform": {"scale": [0.1, 0.1], "translate": [30, 5]},
            "arcs": arcs,
            "objects": {"camps": {"type": "GeometryCollection", "geometries": list(geometries)}},
        }
    )


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "Point", "coordinates": [3, 4]},
        {"type": "MultiPoint", "coordinates": [[3, 4], [5, 6]]},
        {"type": "LineString", "arcs": [0, 1]},
        {"type": "MultiLineString", "arcs": [[1], [2]]},
        {"type": "Polygon", "arcs": [[2, -1]]},
        {"type": "MultiPolygon", "arcs": [[[0, 1]]]},
    ],
)
def test_topojson_shapes_are_those_that_gdal_reads(tmp_path, geometry):
    (tmp_path / "a.topojson").write_text(text := topology(geometry))
    assert (
        read_layers(source(text))[0]
        .shapes[0]
        .equals(geopandas.read_file(tmp_path / "a.topojson").geometry[0])
    )


def test_topojson_as_sites_with_one_faulty_shape():
    arcs = {"West": [[0, 1]], "East": [[2, -1]], "Lost": [[7]]}
    shapes = ({"type": "Polygon", "arcs": arcs[name], "properties": {"name": name}} for name in arcs)
    reading = read(topology(*shapes))
    assert (reading.sites.names, positions(reading)) == (("West", "East"), [(5.5, 30.5), (5.5, 31.5)])
    assert [each.row for each in reading.sites.left_out] == [3]


def test_topojson_arcs_count_each_time_that_they_are_used():
    line = {"type": "LineString", "arcs": [0] * 5000}
    text = json.dumps({"type": "Topology", "arcs": [[[1, 1]] * 5000], "objects": {"line": line}})
    with pytest.raises(InputError, match="cells"):
        read(text)
