"""SCIP models that keep to a budget and can be stopped."""

import math
from collections.abc import Callable
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, Model

from sdvrp_core._solve.budget import Budget

_NODES_PER_EFFORT = 100


def new_model(name: str) -> Model:
    model = Model(name)
    model.hideOutput()
    model.setParam("misc/catchctrlc", False)
    model.setParam("limits/memory", 700)
    return model


def optimise(model: Model, budget: Budget, on_solution: Callable[[], None] | None = None) -> str:
    """Solve within the budget and return SCIP's status. Call it once for a model."""
    model.setParam("randomization/randomseedshift", budget.seed % 2**30)
    if budget.effort is not None:
        model.setParam("limits/totalnodes", math.ceil(budget.effort * _NODES_PER_EFFORT))
    elif math.isfinite(budget.deadline):
        model.setParam("limits/time", max(0.01, budget.seconds_left))

    def watch(_: Model, event: Any) -> None:
        if on_solution and event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            on_solution()
        if budget.stopped():
            model.interruptSolve()

    events = SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.NODESOLVED, SCIP_EVENTTYPE.LPSOLVED
    model.attachEventHandlerCallback(watch, list(events))
    model.optimizeNogil()
    return str(model.getStatus())
