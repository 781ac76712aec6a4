"""A file that is too large is refused quickly, and none can make the reader open anything else."""

import io
import json
import sqlite3
from contextlib import closing

import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pytest

from spcp.model import InputError
from spcp.readers import Source, source
from spcp.readers.gis.layers import read_layers
from spcp.readers.source import MAX_FILE_BYTES, MAX_ROWS
from tests.readers.helpers import (
    BASE_ROWS,
    BASE_TEXT,
    as_geodatabase,
    as_gis,
    as_ods,
    as_parquet,
    as_xls,
    as_xlsx,
    read,
    sample,
    unzipped,
    zipped,
)
from tests.support.files import INPUTS

OTHER_FILE = INPUTS / "sites.geojson"
VRT = (
    f'<OGRVRTDataSource><OGRVRTLayer name="sites"><SrcDataSource>{OTHER_FILE}</SrcDataSource>'
    "</OGRVRTLayer></OGRVRTDataSource>"
)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        Source.from_path(tmp_path / "big.csv")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match="no file"):
        Source.from_path(tmp_path / "none.csv")
    with pytest.raises(InputError, match="folder"):
        Source.from_path(tmp_path)


def test_too_many_rows():
    with pytest.raises(InputError, match="500,000 rows"):
        read("lat,lon\n" + "1,2\n" * (MAX_ROWS + 1))


@pytest.mark.parametrize(
    ("start", "feature"),
    [
        ('{"features": [', '{"type": "Feature"},'),
        ("<kml>", "<Placemark>"),
        ("<gpx>", "<wpt >"),
        ('{"features": [', '{"attributes": {}},'),
    ],
)
def test_too_many_features_are_refused_unparsed(start, feature):
    # The file is cut off, so parsing it would give another message.
    with pytest.raises(InputError, match="500,000 rows"):
        read(start + feature * (MAX_ROWS + 1))


def test_too_many_strata():
    with pytest.raises(InputError, match="limit is 200"):
        read("lat,lon,stratum\n" + "".join(f"1,{n / 100},s{n}\n" for n in range(201)), strata=("stratum",))


def test_an_archive_that_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(zipped({"sites.csv": BASE_TEXT * 100}))


def test_a_stray_cell_in_the_far_corner_of_a_sheet():
    parts = unzipped(as_xlsx({"Sites": BASE_ROWS}))
    corner = b'<row r="400000"><c r="XFD400000"><v>1</v></c></row></sheetData>'
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", corner)
    with pytest.raises(InputError, match="limit"):
        read(zipped(parts))


def test_a_cell_repeated_over_a_whole_sheet():
    parts = unzipped(as_ods([["x"]]))
    parts["content.xml"] = (
        parts["content.xml"]
        .replace(b"<table:table-row", b'<table:table-row table:number-rows-repeated="400000"')
        .replace(b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="200"')
    )
    with pytest.raises(InputError, match="limit"):
        read(zipped(parts))


@pytest.mark.parametrize(
    "content",
    [
        VRT,
        zipped({"sites.geojson": VRT}),
        zipped(unzipped(sample("sites_utm.zip").data) | {"sites_utm.shp": VRT}),
        f'{{"type": "gdal_streamed_alg", "command_line": "gdal vector pipeline ! read {OTHER_FILE}"}}',
        f"<kml><NetworkLink><Link><href>{OTHER_FILE}</href></Link></NetworkLink></kml>",
        f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{OTHER_FILE.as_uri()}">]>'
        "<kml><Placemark><name>&e;</name></Placemark></kml>",
        '{"features": [{"geometry": null}], "crs": {"type": "link", "properties": {"href": "sites.prj"}}}',
        str(OTHER_FILE),
    ],
    ids=["vrt", "zipped vrt", "vrt as shp", "pipeline", "link", "entity", "linked crs", "path"],
)
def test_a_file_that_points_at_another_yields_no_sites(content):
    with pytest.raises(InputError):
        len(read(content).sites)


def test_a_geopackage_with_a_virtual_table_is_refused(tmp_path):
    as_gis(tmp_path, "sites.gpkg")
    with closing(sqlite3.connect(tmp_path / "sites.gpkg")) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE other USING VirtualOGR('{OTHER_FILE}')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0, ?)", [sql])
    with pytest.raises(InputError, match="not a plain GeoPackage"):
        read((tmp_path / "sites.gpkg").read_bytes())


def test_a_path_inside_an_archive_is_never_written_to(tmp_path):
    parts = {
        f"{tmp_path}/../{tmp_path.name}/{name}": data
        for name, data in unzipped(sample("sites_utm.zip").data).items()
    }
    assert len(read(zipped(parts)).sites) == 12
    assert not list(tmp_path.iterdir())


def test_the_features_of_a_kmz_are_counted_unparsed():
    with pytest.raises(InputError, match="500,000 rows"):
        read(zipped({"doc.kml": "<kml>" + "<Placemark>" * (MAX_ROWS + 1)}))


@pytest.mark.parametrize(
    ("columns", "limit"),
    [
        (lambda: {"a": pa.nulls(MAX_ROWS + 1, pa.int8())}, "500,000 rows"),
        (lambda: {f"c{at}": [1] for at in range(5_001)}, "5,000 columns"),
        (lambda: {"a": [[0] * 20_001]}, "20,000 cells"),
        (lambda: {"a": ["x" * 200_000]}, "unpacks to more than"),
    ],
)
def test_parquet_is_refused_by_its_footer(columns, limit, monkeypatch):
    data = as_parquet(pa.table(columns()))
    monkeypatch.setattr(source, "MAX_CELLS", 20_000)
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 100_000)
    monkeypatch.delattr(pq.ParquetFile, "iter_batches")
    with pytest.raises(InputError, match=limit):
        read(data)


@pytest.mark.parametrize("nested", [False, True])
def test_a_long_text_repeated_down_a_parquet_column(nested):
    column = pa.DictionaryArray.from_arrays([0] * 4_000, ["x" * 200_000])
    if nested:
        column = pa.ListArray.from_arrays([0, 4_000], column)
    data = as_parquet(pa.table({"a": column}), store_schema=False)
    assert len(data) < 100_000
    with pytest.raises(InputError, match="unpacks to more than"):
        read(data)


def test_parquet_that_lists_another_file_is_refused(tmp_path):
    table, footers, listing = pa.table({"lat": [1.5], "lon": [2.5]}), [], io.BytesIO()
    pq.write_table(table, tmp_path / "other.parquet", metadata_collector=footers)
    footers[0].set_file_path(str(tmp_path / "other.parquet"))
    footers[0].write_metadata_file(listing)
    with pytest.raises(InputError, match="other files"):
        read(listing.getvalue())


def test_a_coordinate_system_that_names_a_file_is_refused(tmp_path):
    import pyproj
    import shapely

    system = f"+proj=longlat +ellps=clrk66 +nadgrids={tmp_path / 'shift.gsb'}"
    stated = {"primary_column": "g", "columns": {"g": {"crs": pyproj.CRS(system).to_json_dict()}}}
    table = pa.table({"g": [shapely.Point(1, 2).wkb]}, metadata={"geo": json.dumps(stated)})
    esri = {
        "spatialReference": {"wkt": system},
        "features": [{"attributes": {}, "geometry": {"x": 1, "y": 2}}],
    }
    for content in (as_parquet(table), json.dumps(esri)):
        with pytest.raises(InputError, match="refers to another file"):
            read(content)


def test_a_geodatabase_is_held_to_the_limits_unread(tmp_path, monkeypatch):
    data = as_geodatabase(tmp_path)
    monkeypatch.delattr(pyogrio.raw, "read")
    with pytest.raises(InputError, match="more than 11 rows"):
        read_layers(Source("sites.zip", data), most=11)
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(data)


def test_only_the_tables_of_a_geodatabase_reach_gdal(tmp_path):
    parts = unzipped(as_geodatabase(tmp_path))
    assert read(zipped(parts | {"sites.gdb/other.vrt": VRT})).sheets == ("sites",)
    with pytest.raises(InputError, match="damaged"):
        read(zipped(dict.fromkeys(parts, VRT)))


@pytest.mark.parametrize("write", [as_xls, lambda rows: as_xlsx({"a": rows[:7], "b": rows[7:]})])
def test_the_limit_on_cells_holds_for_a_whole_workbook(write, monkeypatch):
    monkeypatch.setattr(source, "MAX_CELLS", len(BASE_ROWS[0]) * 10)
    with pytest.raises(InputError, match="cells, which is the limit"):
        read(write(BASE_ROWS))
