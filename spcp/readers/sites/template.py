"""A workbook of sites for the planner to fill in and upload."""

import io

from spcp.text import ENGLISH, Language, msg, render

TEMPLATE = (
    ("id", "name", "lat", "lon", "population", "status", "water", "health", "shelter"),
    ("001", "North camp", 14.8125, -0.6175, 1240, "candidate", 1, 0, 1),
    ("002", "River village", 14.67, -0.605, 860, "existing", 1, 1, 0),
    ("003", "Hill settlement", 14.555, -0.4, 980, "forbidden", 0, 1, 1),
)
_SHEETS = msg("Sites"), msg("How to fill it in")
_HELP = (
    (msg("Replace the three invented sites with yours, one to a row. Only lat and lon are needed."),),
    ("id", msg("Any text that tells the site apart.")),
    ("name", msg("Shown on maps and in exports.")),
    ("lat, lon", msg("Degrees, negative for south and west.")),
    ("population", msg("The number of people.")),
    ("status", msg("existing: a center is already open here. forbidden: none may open here. Else blank.")),
    ("water, health, shelter", msg("One column for each stratum, under any name: 1 if the site is in it.")),
)


def template_workbook(language: Language = ENGLISH) -> bytes:
    """A workbook, because a CSV opens in one column or loses its zeros, depending on the computer."""
    from xlsxwriter import Workbook

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        sites, notes = (workbook.add_worksheet(render(title, language)) for title in _SHEETS)
        sites.set_column(0, 1, 18, workbook.add_format({"num_format": "@"}))
        sites.set_column(2, 20, 12)
        sites.freeze_panes(1, 0)
        notes.set_column(0, 0, 24)
        explained = [[render(cell, language) for cell in row] for row in _HELP]
        for sheet, rows in ((sites, TEMPLATE), (notes, explained)):
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row, None if at else bold)
    return data.getvalue()
