"""From format 1 to format 2."""

from spcp.project.migrations.document import Document, Json


def migrate(document: Document) -> None:
    for sites in document.tables_of_sites():
        _migrate_sites(sites)
    for scenario in document.scenarios():
        scenario["note"] = _verbatim(scenario["note"]) if scenario["note"] else None
        if uncertainty := scenario.pop("uncertainty"):
            _make_a_goal_of(uncertainty, scenario, document.parts[scenario["inputs"]["sites"]])


def _migrate_sites(sites: Json) -> None:
    columns = {key: sites.pop(key) for key in ("population", "chances")}
    sites["numbers"] = {key: array for key, array in columns.items() if array is not None}
    for row in sites["left_out"]:
        row["reason"] = _verbatim(row["reason"])


def _make_a_goal_of(uncertainty: Json, scenario: Json, sites: Json) -> None:
    """Format 1 kept uncertain demand beside the inputs, and left the scenario's own status null."""
    listed, sampling = uncertainty.pop("disasters"), uncertainty["sampling"]
    scenario["evidence"] = uncertainty
    if listed:
        scenario["inputs"]["goal"] = {"kind": "disasters", "footprints": listed["footprints"]}
        scenario |= {"status": listed["status"], "bound": listed["bound"]}
    else:
        scenario["inputs"]["goal"] = {"kind": "site_chances", "chances": sites["numbers"]["chances"]}
        scenario["status"] = "cancelled" if sampling["status"] == "cancelled" else "time_limit"


def _verbatim(text: str) -> Json:
    return {"code": "text", "values": {"text": text}}
