"""A formulation as a Pyomo model, and that model as the arrays that HiGHS takes."""

from array import array

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.repn import generate_standard_repn

from spcp.formulations.highs import Program
from spcp.formulations.notation import Notation
from spcp.formulations.pace import Pace
from spcp.formulations.parts import Formulation, Model, Plan
from spcp.formulations.size import count
from spcp.model import Run
from spcp.text import msg


def build(formulation: Formulation, notation: Notation, plan: Plan, run: Run) -> Model:
    """The model, with each variable at the value it has in `plan`."""
    size = count(formulation, notation)
    pace = Pace(run, msg("Building the model ({done})"), size.variables + size.rows)
    model = pyo.ConcreteModel("spcp")
    with PauseGC():
        for variables in formulation.variables:
            component = pyo.Var(pyo.Any, dense=False, domain=getattr(pyo, variables.domain))
            model.add_component(variables.name, component)
            for index, value in pace.over(variables.values(notation, plan)):
                component[index].set_value(float(value), skip_validation=True)
        model.objective = pyo.Objective(expr=formulation.objective.expression(model, notation))
        for family in formulation.families:
            rows = pyo.ConstraintList()
            model.add_component(family.name, rows)
            for row in pace.over(family.rows(model, notation)):
                rows.add(row)
    return model


def to_program(model: Model, run: Run) -> Program:
    """Pyomo's own link to HiGHS can neither report nor be stopped, so the rows are read out here."""
    variables = [each for component in model.component_objects(pyo.Var) for each in component.values()]
    families = list(model.component_objects(pyo.Constraint))
    pace = Pace(run, msg("Handing the model to HiGHS ({done})"), len(variables) + sum(map(len, families)))
    column_of = {id(variable): column for column, variable in enumerate(variables)}
    starts, columns, coefficients = array("i", [0]), array("i"), array("d")
    row_lower, row_upper = array("d"), array("d")
    with PauseGC():
        upper, integer, start = np.array(
            [(_or(each.ub, np.inf), each.is_integer(), each.value) for each in pace.over(variables)]
        ).T
        for row in pace.over(row for family in families for row in family.values()):
            least, body, most = row.to_bounded_expression(evaluate_bounds=True)
            linear = generate_standard_repn(body, quadratic=False)
            columns.extend([column_of[id(variable)] for variable in linear.linear_vars])
            coefficients.extend(linear.linear_coefs)
            starts.append(len(columns))
            row_lower.append(_or(least, -np.inf) - linear.constant)
            row_upper.append(_or(most, np.inf) - linear.constant)
        objective = generate_standard_repn(model.objective.expr, quadratic=False)
    costs = np.zeros(len(variables))
    costs[[column_of[id(variable)] for variable in objective.linear_vars]] = objective.linear_coefs
    return Program(
        costs=costs,
        upper=upper,
        starts=np.asarray(starts),
        columns=np.asarray(columns),
        coefficients=np.asarray(coefficients),
        row_lower=np.asarray(row_lower),
        row_upper=np.asarray(row_upper),
        offset=float(objective.constant),
        integer=integer == 1,
        start=start,
    )


def _or(bound: float | None, default: float) -> float:
    return default if bound is None else bound
