"""From a method's name and options to its formulation."""

from dataclasses import replace

from spcp.formulations import f1, f2, f3, f4, f5, inequalities
from spcp.formulations.options import Options
from spcp.formulations.parts import Formulation

_FORMULATIONS = {
    "f1": f1.F1,
    "f2": f2.F2,
    "f2-reduced": f2.F2_REDUCED,
    "f3": f3.F3,
    "f3-reduced": f3.F3_REDUCED,
    "f4": f4.F4,
    "f4-telescopic": f4.F4_TELESCOPIC,
    "f5": f5.F5,
    "f5-disaggregated": f5.F5_DISAGGREGATED,
    "f5-tied": f5.F5_TIED,
    "f5-aggregated": f5.F5_AGGREGATED,
    "f5-by-site": f5.F5_BY_SITE,
    "f5-best": f5.F5_AGGREGATED,
}


def formulation_of(method: str, options: Options) -> Formulation:
    plain = _FORMULATIONS[method]
    relaxed = {"z": options.relax_site_variables, "u": options.relax_stratum_variables}
    return Formulation(
        tuple(
            replace(each, domain="UnitInterval") if relaxed.get(each.name) else each
            for each in plain.variables
        ),
        plain.objective,
        (*plain.families, *(inequalities.FAMILIES[name] for name in options.inequalities)),
    )
