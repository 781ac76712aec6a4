"""A GeoPackage with a layer for each table."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyogrio.raw
import shapely

from spcp.exports.table import Table, free_name
from spcp.model import InputError
from spcp.text import msg

# SQLite allows 2,000, of which the row number and the shape take two.
_MOST_COLUMNS = 1_998


def write(*tables: Table) -> bytes:
    # GDAL cannot add a second layer to a file in memory.
    with TemporaryDirectory() as folder:
        path = Path(folder) / "plan.gpkg"
        for table in tables:
            _add_layer(path, table)
        return path.read_bytes()


def _add_layer(path: Path, table: Table) -> None:
    if len(table.columns) > _MOST_COLUMNS:
        raise InputError(
            msg(
                "A GeoPackage holds up to {most} columns, and the table '{table}' has {columns}. Use "
                "GeoJSON, "
                "or remove columns from the file of sites.",
                most=_MOST_COLUMNS,
                table=table.name,
                columns=len(table.columns),
            )
        )
    shapes = table.geometries()
    kinds = {"Point"} if table.shapes is None else {shape.geom_type for shape in shapes if shape is not None}
    taken = {name.casefold() for name in table.columns}
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        [each if isinstance(each, np.ndarray) else np.array(each, object) for each in table.columns.values()],
        list(table.columns),
        layer=table.name,
        driver="GPKG",
        geometry_type=kinds.pop() if len(kinds) == 1 else "Unknown",
        crs="EPSG:4326",
        # Older QGIS warns about the later versions, and nothing here needs them.
        dataset_options={"VERSION": "1.2"},
        layer_options={"FID": free_name("fid", taken), "GEOMETRY_NAME": free_name("geom", taken)},
    )
