"""A road network from a file of lines, or from an OpenStreetMap extract."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from spcp.model import UNWATCHED, InputError, Sites, Watch
from spcp.model.arrays import Indices, Mask
from spcp.readers.findings import Finding, Findings, quoted
from spcp.readers.source import Source
from spcp.readers.travel import road_doubts, road_lines, road_speeds, road_tags
from spcp.readers.travel.road_columns import Column
from spcp.readers.travel.road_files import road_features
from spcp.readers.travel.road_states import add_paths, is_obstacle, read_states
from spcp.text import Joined, Message, msg, plural
from spcp.travel.roads import network as limits
from spcp.travel.roads.classes import without_preset
from spcp.travel.roads.network import Network
from spcp.travel.roads.states import Marking, State


@dataclass(frozen=True)
class RoadReading:
    """With the columns that gave the classes and the speeds, and those that could have."""

    network: Network
    class_column: str | None
    class_columns: list[str]
    speed_column: str | None
    speed_columns: list[str]
    findings: tuple[Finding, ...]


def read_roads(
    source: Source,
    class_column: str | None = None,
    near: Sites | None = None,
    watch: Watch = UNWATCHED,
    *,
    layer: str | None = None,
    speed_column: str | None = None,
    state_column: str | None = None,
) -> RoadReading:
    """A network over the size limit is cut down to the surroundings of the sites `near`."""
    findings = Findings()
    watch.checkpoint(msg("Reading {file}", file=source.name))
    shapes, columns, from_osm = road_features(source, layer, findings, watch)
    watch.checkpoint(msg("Sorting out the roads"))
    class_choices, speed_choices = road_tags.class_choices(columns), road_speeds.speed_choices(columns)
    usual = road_tags.likely_class_column(columns)
    classed_by = _chosen(class_column, class_choices, source, _NO_CLASS_COLUMN) or usual
    speeds_from = road_speeds.likely_speed_columns(columns)
    if chosen := _chosen(speed_column, speed_choices, source, _NO_SPEED_COLUMN):
        speeds_from = [chosen]
    states_from = _chosen(state_column, class_choices, source, _NO_STATE_COLUMN)

    obstacles = is_obstacle(columns) & (shapely.get_dimensions(shapes) == 0)
    lines, owners = road_lines.lines_of(shapes, from_osm & ~columns["highway"].among(""))
    kept = ~road_tags.not_roads(columns, usual, from_osm)[owners]
    _name_unused(source, np.setdiff1d(np.flatnonzero(~obstacles), owners[kept]), len(shapes), findings)
    lines, owners = _within_limit(source, lines[kept], owners[kept], near, findings)

    states = read_states(columns, classed_by, states_from, from_osm, findings)
    if usual and usual is not classed_by:
        add_paths(states, usual)
    road_speeds.add_speeds(states, columns, speeds_from, findings)
    on_ferry = road_tags.ferries(columns)[owners]
    ferry_km = np.bincount(owners[on_ferry], road_lines.lengths_km(lines[on_ferry]), len(shapes))
    road_speeds.add_ferries(states, columns, ferry_km.astype(float), findings)
    spots = np.flatnonzero(obstacles & states.stopping())
    short = on_short = spots[:0]
    if len(spots):
        lines, parents, (short, on_short) = road_lines.cut_at(lines, shapes[spots])
        owners = owners[parents]
    markings = states.markings(owners, (short, spots[on_short]))

    classes = road_tags.classes(columns, classed_by)[owners].tolist()
    numbers = {name: number for number, (name, _) in enumerate(Counter(classes).most_common())}
    network = Network(
        source.name,
        shapely.get_coordinates(lines),
        shapely.get_num_coordinates(lines),
        tuple(numbers),
        np.array([numbers[name] for name in classes], dtype=np.int32),
        road_tags.directions(columns, findings)[owners],
        road_tags.levels(columns, from_osm)[owners],
        ~_marked(markings, State.NO_WALKING, len(lines)),
        ~_marked(markings, State.NO_VEHICLES, len(lines)),
        from_osm,
        markings,
    )
    _summarise(network, classed_by, findings)
    if from_osm:
        road_doubts.name_unsure_ferries(columns, ferry_km > 0, findings)
    else:
        used = [classed_by, usual, states_from, *speeds_from, *road_speeds.limit_columns(columns)]
        road_doubts.name_unread_columns(columns, list(filter(None, used)), findings)
    return RoadReading(
        network,
        classed_by.name if classed_by else None,
        list(class_choices),
        speeds_from[0].name if speeds_from else None,
        list(speed_choices),
        findings.gravest_first(),
    )


_NO_CLASS_COLUMN = msg(
    "{file} has no column '{column}' with up to {most} classes of road.", most=road_tags.MOST_CLASSES
)
_NO_STATE_COLUMN = msg(
    "{file} has no column '{column}' with up to {most} states of road.", most=road_tags.MOST_CLASSES
)
_NO_SPEED_COLUMN = msg("{file} has no column '{column}' that holds speeds.")


def _chosen(name: str | None, choices: Mapping[str, Column], source: Source, lack: Message) -> Column | None:
    if name is None or name in choices:
        return None if name is None else choices[name]
    mend = msg("Choose from {columns}.", columns=quoted(choices, 20)) if choices else msg("Leave it out.")
    raise InputError(Joined(lack.filled(file=source.name, column=name), mend))


def _name_unused(source: Source, unused: Indices, count: int, findings: Findings) -> None:
    if len(unused):
        problem = msg(
            "Not used, being rivers, railways or otherwise no line of road: {unused} of the {count} "
            "features of {file}.",
            unused=len(unused),
            count=count,
            file=source.name,
        )
        findings.warn("not-roads", problem, unused + 1)


def _within_limit(
    source: Source, lines: np.ndarray, owners: Indices, near: Sites | None, findings: Findings
) -> tuple[np.ndarray, Indices]:
    if near is not None and near.located.any() and road_lines.segment_count(lines) > limits.MAX_SEGMENTS:
        kept = road_lines.around(lines, near)
        findings.warn(
            "cut-down",
            msg(
                "{file} is too large to use whole. Only the lines within {margin}° of the box around the "
                "sites are kept: {kept} of {count}.",
                file=source.name,
                margin=road_lines.MARGIN_DEGREES,
                kept=kept.sum(),
                count=len(lines),
            ),
        )
        lines, owners = lines[kept], owners[kept]
    if not len(lines):
        raise InputError(
            msg("{file} holds no roads. Give a file of lines that covers the sites.", file=source.name)
        )
    return lines, owners


def _marked(markings: tuple[Marking, ...], state: State, count: int) -> Mask:
    marked = np.zeros(count, dtype=bool)
    for marking in markings:
        marked[marking.lines] |= marking.state is state
    return marked


def _summarise(network: Network, column: Column | None, findings: Findings) -> None:
    count = len(network.classes)
    if column:
        lines = plural(
            "{count} line of road, classed by '{column}'.",
            "{count} lines of road, classed by '{column}'.",
            count,
            column=column.name,
        )
    else:
        lines = plural("{count} line of road.", "{count} lines of road, all of one class.", count)
    kinds = msg(
        "One-way: {one_way}. On bridges, in tunnels or on ferries: {off_ground}.",
        one_way=np.count_nonzero(network.directions),
        off_ground=np.count_nonzero(network.levels),
    )
    tagged = dict.fromkeys(tag.partition("=")[0] for each in network.marked for tag in each.tags)
    states = tagged and msg("Their state comes from {columns}.", columns=quoted(tagged))
    findings.note("roads", Joined(lines, states or None, kinds))
    if unknown := without_preset(network.class_names):
        findings.warn(
            "speeds", msg("No preset knows {classes}. Check the speed of each.", classes=quoted(unknown))
        )
