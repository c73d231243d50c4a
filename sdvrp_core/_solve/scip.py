"""SCIP models that keep to a budget and can be stopped."""

import math
from collections.abc import Callable
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_STAGE, Model

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.tuning import WORK

_NODES_PER_EFFORT = 1000  # for trees whose nodes need no pivot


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
        model.setParam("limits/totalnodes", 1 + int(budget.allowance * _NODES_PER_EFFORT))
    elif math.isfinite(budget.deadline):
        model.setParam("limits/time", max(0.01, budget.seconds_left))

    size, pivots = model.getNVars() + model.getNConss(), 0
    budget.charge(WORK.scip_model + WORK.scip_entry * size)

    def watch(_: Model, event: Any) -> None:
        nonlocal pivots
        if model.getStage() >= SCIP_STAGE.SOLVING:  # asked earlier, SCIP prints an error
            more = model.getNLPIterations() + model.getNStrongbranchLPIterations() - pivots
            pivots += more
            budget.charge(more * (WORK.scip_pivot + WORK.scip_pivot_entry * size))
        if on_solution and event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            on_solution()
        if budget.stopped() or (budget.effort is not None and budget.spent):
            model.interruptSolve()

    events = SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.NODESOLVED, SCIP_EVENTTYPE.LPSOLVED
    model.attachEventHandlerCallback(watch, list(events))
    model.optimizeNogil()
    return str(model.getStatus())
