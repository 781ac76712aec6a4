"""GeoJSON as RFC 7946 has it, a feature a line."""

import json

import shapely

from spcp.exports.table import Table


def write(table: Table) -> bytes:
    shapes = shapely.to_geojson(table.geometries())
    features = ",\n".join(
        f'{{"type": "Feature", "properties": {json.dumps(row, ensure_ascii=False, allow_nan=False)}, '
        f'"geometry": {shape or "null"}}}'
        for row, shape in zip(table.rows(), shapes, strict=True)
    )
    return f'{{"type": "FeatureCollection", "name": "{table.name}", "features": [\n{features}\n]}}\n'.encode()
