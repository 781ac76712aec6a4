"""A file that is too large is refused quickly, and none can make the reader open anything else."""

import sqlite3
from contextlib import closing

import pytest

from spcp.model import InputError
from spcp.readers import Source, archives
from spcp.readers.source import MAX_FILE_BYTES, MAX_ROWS
from tests.readers.helpers import (
    BASE_ROWS,
    BASE_TEXT,
    as_gis,
    as_ods,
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
    [('{"features": [', '{"type": "Feature"},'), ("<kml>", "<Placemark>"), ("<gpx>", "<wpt >")],
)
def test_too_many_features_are_refused_unparsed(start, feature):
    # The file is cut off, so parsing it would give another message.
    with pytest.raises(InputError, match="500,000 rows"):
        read(start + feature * (MAX_ROWS + 1))


def test_too_many_strata():
    with pytest.raises(InputError, match="limit is 200"):
        read("lat,lon,stratum\n" + "".join(f"1,{n / 100},s{n}\n" for n in range(201)), strata=("stratum",))


def test_an_archive_that_unpacks_past_the_limit(monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 10_000)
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
