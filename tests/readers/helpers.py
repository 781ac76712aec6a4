"""Small files made on the spot."""

import argparse
import csv
import io
import zipfile

import numpy as np

from spcp.cli import inspect
from spcp.readers import Choices, Source, read_sites
from tests.support.files import INPUTS

SITE_FAULTS = INPUTS.parent / "faults" / "sites"
BASE_TEXT = (INPUTS / "sites.csv").read_text(encoding="utf-8")
BASE_ROWS = list(csv.reader(io.StringIO(BASE_TEXT)))


def sample(name):
    return Source.from_path(INPUTS / name)


def fault(name, **choices):
    return read_sites(Source.from_path(SITE_FAULTS / name), Choices().changed(**choices))


def source(content, name="sites.csv"):
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(content, **choices):
    return read_sites(source(content), Choices().changed(**choices))


def members(sites):
    return {name: set(np.array(sites.ids)[mask].tolist()) for name, mask in sites.strata.items()}


def finding(reading, kind):
    (found,) = (each for each in reading.findings if each.kind == kind)
    return found


def kinds(reading):
    return {each.kind for each in reading.findings}


def positions(reading):
    return list(zip(reading.sites.lat.round(5).tolist(), reading.sites.lon.round(5).tolist(), strict=True))


def summary(reading):
    sites = reading.sites
    return sites.ids, sites.names, positions(reading), members(sites), sites.population.tolist()


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def typed(rows):
    """Numbers as numbers from the third column on, as a spreadsheet would hold sites.csv."""
    return [rows[0], *([*row[:2], *map(float, row[2:])] for row in rows[1:])]


def as_xlsx(sheets, hidden=()):
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def as_xls(rows):
    import xlwt

    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sites")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            sheet.write(down, across, value)
    book.save(data)
    return data.getvalue()


def as_ods(rows):
    import pandas as pd

    data = io.BytesIO()
    pd.DataFrame(rows).to_excel(data, engine="odf", header=False, index=False)
    return data.getvalue()


def as_gis(folder, name, crs=4326, **options):
    """sites.csv as GDAL writes it."""
    import geopandas

    frame = geopandas.read_file(INPUTS / "sites.geojson").to_crs(crs)
    frame.to_file(folder / name, **options)
    return (folder / name).read_bytes()


def as_geodatabase(folder, crs=4326):
    """sites.csv as the folder sites.gdb, and the zip of it."""
    import geopandas

    frame = geopandas.read_file(INPUTS / "sites.geojson").to_crs(crs)
    frame.to_file(folder / "sites.gdb", driver="OpenFileGDB")
    return zipped({f"sites.gdb/{each.name}": each.read_bytes() for each in (folder / "sites.gdb").iterdir()})


def as_parquet(table, **options):
    import pyarrow.parquet

    data = io.BytesIO()
    pyarrow.parquet.write_table(table, data, **options)
    return data.getvalue()


def site_table(**columns):
    """Sites A, B, C... with these further columns."""
    rows = zip(*columns.values(), strict=True)
    return as_csv(
        [
            ["name", "lat", "lon", *columns],
            *([chr(65 + i), 1 + i / 100, 2, *row] for i, row in enumerate(rows)),
        ]
    )


def answered(content, found, at):
    """The reading after the answer at this position of a finding."""
    return read(content, **found.answers[at].changes)


def arguments(*words):
    """Those of `spcp inspect`."""
    parser = argparse.ArgumentParser()
    inspect.add_arguments(parser)
    return parser.parse_args(map(str, words))
