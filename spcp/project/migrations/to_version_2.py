"""From format 1 to format 2."""

from spcp.project.migrations.document import Document, Json


def migrate(document: Document) -> None:
    for sites in document.tables_of_sites():
        _migrate_sites(sites)


def _migrate_sites(sites: Json) -> None:
    columns = {key: sites.pop(key) for key in ("population", "chances")}
    sites["numbers"] = {key: array for key, array in columns.items() if array is not None}
    for row in sites["left_out"]:
        row["reason"] = _verbatim(row["reason"])


def _verbatim(text: str) -> Json:
    return {"code": "text", "values": {"text": text}}
