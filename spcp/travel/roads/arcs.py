"""The minutes that each segment takes in each direction."""

import numpy as np
from scipy.sparse import csr_array

from spcp.model import InputError
from spcp.model.arrays import Floats, Mask
from spcp.text import msg
from spcp.travel.roads.junctions import layout_of
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Mode, Rules
from spcp.travel.roads.segments import Segments
from spcp.travel.roads.shortest import arc_matrix
from spcp.travel.roads.speeds import line_speeds


def segment_minutes(network: Network, rules: Rules, segments: Segments, kmh: Floats) -> tuple[Floats, Floats]:
    """Along each segment and back, at its line's `kmh`; `inf` where it may not be used."""
    speeds = kmh[segments.lines]
    minutes = np.divide(segments.metres * 0.06, speeds, out=np.full(len(segments), np.inf), where=speeds > 0)
    directions = network.directions[segments.lines] * ((rules.mode == Mode.DRIVING) & ~segments.links)
    return np.where(directions < 0, np.inf, minutes), np.where(directions > 0, np.inf, minutes)


def arcs_of(segments: Segments, forward: Floats, backward: Floats) -> csr_array:
    tails, heads = np.append(segments.tails, segments.heads), np.append(segments.heads, segments.tails)
    return arc_matrix(tails, heads, np.append(forward, backward), len(segments.xy))


def usable_segments(network: Network, rules: Rules) -> Mask:
    """Before the planner's own closures. At least one."""
    segments = layout_of(network, rules).segments
    if (usable := (line_speeds(network, rules)[segments.lines] > 0) & ~segments.links).any():
        return usable
    if line_speeds(network, rules, ()).any():
        problem = msg(
            "Every road of {file} is closed by what the file says of it. "
            "Overrule one of the rules, or choose another season or way of travelling."
        )
    elif rules.mode == Mode.DRIVING:
        problem = msg(
            "No road of {file} can be used for driving. "
            "Give a class of road a speed above 0, or choose the other way of travelling."
        )
    else:
        problem = msg(
            "No road of {file} can be used for walking. "
            "Give a class of road a speed above 0, or choose the other way of travelling."
        )
    raise InputError(problem.filled(file=network.file_name))
