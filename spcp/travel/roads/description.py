"""What a plan on roads assumes, in sentences."""

from spcp.text import Joined, Names, Shown, msg
from spcp.travel.roads.network import Network
from spcp.travel.roads.rules import Mode, Rules
from spcp.travel.roads.speeds import applied, line_speeds
from spcp.travel.roads.states import Season


def description(network: Network, rules: Rules) -> Shown:
    speeds = line_speeds(network, rules)
    low, high = (round(float(kmh), 1) for kmh in (speeds[speeds > 0].min(initial=speeds.max()), speeds.max()))
    if rules.mode == Mode.DRIVING:
        trips = msg(
            "Trips are minutes of driving on the roads of {file}, at {speeds} km/h, "
            "with a walk to and from the road at {walk} km/h."
        )
    else:
        trips = msg(
            "Trips are minutes of walking on the roads of {file}, at {speeds} km/h, "
            "with a walk to and from the road at {walk} km/h."
        )
    span = low if low == high else msg("{low} to {high}", low=low, high=high)
    closures = [msg("{name} ({effect})", name=each.name, effect=each.effect) for each in rules.closures]
    return Joined(
        trips.filled(file=network.file_name, speeds=span, walk=rules.off_road_kmh),
        rules.direct_walk_m
        and msg("Neighbours within {metres} m walk straight if that is quicker.", metres=rules.direct_walk_m),
        applied(network, rules) and _states(rules),
        any(marking.preset.season for marking in network.marked) and _season(rules),
        closures and msg("Closures: {closures}.", closures=Names(closures)),
    )


def rule_changes(network: Network, rules: Rules) -> list[Shown]:
    """What a project of format 1 lacks."""
    changes: list[Shown] = []
    if rules.are_earlier:
        changes.append(
            msg(
                "These trips follow the rules of an earlier spcp. Today neighbours walk straight to each "
                "other, and a site passes over a loose track to the main network. To use these rules, "
                "choose “Route again” on the Travel page."
            )
        )
    if network.markings is None:
        changes.append(
            msg(
                "An earlier spcp read {file} and did not keep the state of its roads, so closed, impassable "
                "or seasonal ones may be used at full speed. To apply their state, load the file again "
                "on the Travel page, under Network.",
                file=network.file_name,
            )
        )
    return changes


def _states(rules: Rules) -> Shown:
    if rules.overruled:
        return msg("Roads are closed or slowed as the file marks them, except where that was overruled.")
    return msg("Roads are closed or slowed as the file marks them.")


def _season(rules: Rules) -> Shown:
    return (
        msg("It is the wet season.") if rules.season_in_force is Season.WET else msg("It is the dry season.")
    )
