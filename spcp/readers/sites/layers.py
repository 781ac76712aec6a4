"""The layer of a GIS file that holds the sites, and which of its features they are."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from spcp.model.arrays import Mask
from spcp.readers.findings import Answer, Findings, quoted
from spcp.readers.gis.features import AREAS, NO_SHAPES, POINTS, Entry, Layer
from spcp.readers.gis.geometry import points_inside
from spcp.readers.gis.layers import open_layers, read_entries
from spcp.readers.gis.selections import Selections, places_of, route_lines, selections
from spcp.readers.sites.choices import Choices
from spcp.readers.sites.position_columns import ask_about_lines
from spcp.readers.sites.sheet_guess import MOST_ANSWERS, guess_table, read_instead
from spcp.readers.source import MAX_ROWS, Source
from spcp.readers.tables.grid import sheet_index
from spcp.readers.tables.table import Column, Shapes, Table, distinct
from spcp.text import Joined, Names, msg, plural


@dataclass(frozen=True)
class _Opened:
    layer: Layer

    @cached_property
    def selections(self) -> Selections:
        return selections(self.layer)

    @cached_property
    def guess(self) -> Table:
        return self.table(self.selections.guess)

    def table(self, name: str | None) -> Table:
        """Rows keep the numbers that the features have in the whole layer."""
        layer, mask = self.layer, self.selections.masks[name]
        names = distinct([name or "Column" for name in layer.columns])
        placed = (shapely.get_dimensions(layer.shapes) != NO_SHAPES).any()
        table = Table(
            tuple(Column(name, cells) for name, cells in zip(names, layer.columns.values(), strict=True)),
            np.arange(1, len(mask) + 1),
            name,
            # Lines are rarely sites, so they give way to another layer as a hidden sheet does.
            hidden=bool(route_lines(layer)[mask].any()),
            shapes=Shapes(*points_inside(layer.shapes), layer.crs) if placed else None,
            findings=(*layer.findings, *_stand_ins(layer, mask).found),
        ).only(mask)
        # The attributes of other folders are no columns of these features.
        return (
            table if mask.all() else replace(table, columns=tuple(c for c in table.columns if any(c.cells)))
        )


def open_layer(source: Source, choices: Choices, findings: Findings) -> tuple[Table, list[str | None]]:
    """The table, and every name that can be chosen. Only the layers that could be meant are read."""
    with open_layers(source, choices.encoding, MAX_ROWS) as entries:
        likely = _likeliest(entries) if choices.sheet is None else _named(entries, choices.sheet)
        opened = [_Opened(layer) for layer in read_entries(likely, source.name)]
    choosable = {each.layer.name: list(each.selections.masks) for each in opened}
    names = [name for entry in entries for name in choosable.get(entry.name, [entry.name])]
    if choices.sheet is not None:
        name = names[sheet_index(names, choices.sheet, source.name)]
        return next(each for each in opened if name in each.selections.masks).table(name), names
    chosen = opened[guess_table([each.guess for each in opened], findings)]
    _report_other_layers(chosen.guess, [entry for entry in entries if entry not in likely], findings)
    _report_background(chosen, findings)
    return chosen.guess, names


def _likeliest(entries: list[Entry]) -> list[Entry]:
    """Points come before areas, and areas before lines. A table with no shapes may have coordinates."""
    for dimensions in ((POINTS, None), (AREAS, NO_SHAPES)):
        if likely := [each for each in entries if each.dimension in dimensions]:
            return likely
    return entries


def _named(entries: list[Entry], sheet: str) -> list[Entry]:
    """A name that is no layer's may be a folder's, which only a file of one layer has."""
    wanted = sheet.strip().casefold()
    named = [
        each
        for each in entries
        if wanted in ((each.name or "").strip().casefold(), places_of(each.name).casefold())
    ]
    return named[:1] or (entries if len(entries) == 1 else [])


def _stand_ins(layer: Layer, mask: Mask) -> Findings:
    findings = Findings()
    extended = mask & (
        (shapely.get_dimensions(layer.shapes) > 0) | (shapely.get_num_geometries(layer.shapes) > 1)
    )
    if extended.any():
        message = msg(
            "A point inside stands for each area, line or group of points ({count} of {total} features).",
            count=extended.sum(),
            total=mask.sum(),
        )
        report = findings.warn if route_lines(layer)[mask].any() else findings.note
        report("shapes", message, np.flatnonzero(extended) + 1)
    return findings


def _report_other_layers(table: Table, others: list[Entry], findings: Findings) -> None:
    """More areas than points may well be the sites themselves, such as camps beside a few towns."""
    if not others or any(each.kind == "sheet" and each.answers for each in findings.found):
        return
    rivals = [each for each in others if each.dimension == AREAS and each.count > len(table)]
    report = findings.warn if rivals else findings.note
    report(
        "other_layers",
        msg(
            "The layer '{layer}' was read, and not {others}.",
            layer=table.sheet,
            others=quoted(each.name or "" for each in others),
        ),
        (),
        *(read_instead(each.name, each.count) for each in rivals[:MOST_ANSWERS]),
        choice="sheet",
    )


def _report_background(opened: _Opened, findings: Findings) -> None:
    layer, masks, guess = opened.layer, opened.selections.masks, opened.selections.guess
    kept, lines = masks[guess], route_lines(layer)
    if lines[kept].any():
        ask_about_lines({"sheet": guess}, findings)
    elif not kept.all():
        passed = int((~kept).sum())
        message = plural(
            "{count} area or line was taken for background, and not for a site: {names}.",
            "{count} areas or lines were taken for background, and not for sites: {names}.",
            passed,
            names=_described(layer, ~kept),
        )
        everything = next(name for name, mask in masks.items() if mask.all())
        take_all = Answer(msg("Take every feature as a site"), {"sheet": everything})
        if not layer.folders and lines.sum() > kept.sum():
            mostly = msg("The file is mostly lines, such as roads. Are the rest your sites?")
            findings.ask(
                "lines",
                Joined(message, mostly),
                Answer(msg("Take the rest as sites"), {"sheet": guess}),
                take_all,
            )
        else:
            report = findings.warn if passed > kept.sum() else findings.note
            report("background", message, np.flatnonzero(~kept) + 1, take_all, choice="sheet")


def _described(layer: Layer, mask: Mask) -> Names:
    """By folder where all of it is meant, else by name, else by number."""
    folders = layer.folders or ("",) * len(mask)
    partly = {folder for folder, meant in zip(folders, mask, strict=True) if not meant}
    names = next(
        (cells for name, cells in layer.columns.items() if name.casefold() == "name"), ("",) * len(mask)
    )

    def described(at: int) -> object:
        if folders[at] and folders[at] not in partly:
            return msg("the folder {name}", name=quoted([folders[at]]))
        return quoted([names[at]]) if names[at] else msg("feature {number}", number=str(at + 1))

    return Names(dict.fromkeys(map(described, np.flatnonzero(mask).tolist())))
