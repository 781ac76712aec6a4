"""The words for the stratified p-center's own goal."""

from dataclasses import replace

from spcp.model import Evaluation
from spcp.report.parts import Figure, Section
from spcp.report.tables import strata_section
from spcp.report.wording import Wording
from spcp.text import Joined, Names, Score, Shown, Text, Trip, msg

AVERAGE_WORST_TRIP = msg("Weighted average worst trip")
SCORE_MEANING = msg("each stratum's worst trip times its weight, added up")
WHAT_OPTIMAL_MEANS = msg(
    "The score is {meaning}; lower is better. A plan is optimal if no other choice of as many centers scores "
    "lower, though some may score the same. A proof holds for the assumptions below, and does not check the "
    "data.",
    meaning=SCORE_MEANING,
)


def average_worst_trip(plan: Evaluation) -> Trip:
    return Trip(plan.average_worst_trip, plan.problem.unit)


class WorstTripWording(Wording):
    def figures(self) -> list[Figure]:
        return [
            Figure(AVERAGE_WORST_TRIP, average_worst_trip(self.plan)),
            Figure(msg("Score"), Score(self.plan.objective, self.unit), SCORE_MEANING),
        ]

    def sections(self) -> list[Section]:
        note = msg("The weighted average worst trip is the average of these, by weight.")
        return [strata_section(self.scenario, msg("Trips for each stratum"), note)]

    def optimality(self) -> Section:
        scenario = self.scenario
        if scenario.is_proven:
            room = None
        elif scenario.gap < 1:
            room = msg(
                "A better plan may exist, but none scores below {bound}.",
                bound=Score(scenario.bound, self.unit),
            )
        else:
            room = msg("A better plan may exist, and it is not known how much better.")
        score = msg("Score: {score}.", score=Score(self.plan.objective, self.unit))
        section = super().optimality()
        return replace(section, lines=(Joined(*section.lines, score, room),), notes=(WHAT_OPTIMAL_MEANS,))

    def demand(self) -> Text:
        weights = self.plan.problem.weights
        strata = Names(
            (msg("{name} (weight {weight})", name=name, weight=weight) for name, weight in weights.items()),
            20,
        )
        if len(weights) == 1:
            return msg("The only stratum is {stratum}.", stratum=strata)
        idle = msg("A stratum of weight 0 is reported, but does not steer the plan.")
        return Joined(msg("The strata are {strata}.", strata=strata), idle if 0 in weights.values() else None)

    def map_note(self) -> Shown:
        return msg("On the map, a thick line marks each stratum's worst trip.")
