"""POT's two exact solvers, with its arguments and its conventions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, floats, histogram, weights_of
from ._labels import matched, warn
from ._results import ConvergenceWarning


def emd(a: ArrayLike, b: ArrayLike, M: ArrayLike, numItermax: int | None = None, log: bool = False,
        center_dual: bool = True, numThreads: int | str | None = None, check_marginals: bool = True) -> Any:
    """The optimal plan as a dense array, in the units of `a`. It stands in for `ot.emd`.

    `a` and `b` must have the same total, and `[]` means equal weights. With `log`, it also returns a dict with the
    `cost` and the potentials `u` and `v`. `numItermax` and `numThreads` are ignored: it always goes to the optimum.

    >>> emd([2, 1], [1, 2], [[0, 1], [1, 0]]).round(9).tolist()
    [[1.0, 1.0], [0.0, 1.0]]
    """
    plan, details = _solved(*_arrays(a, b, M, 1), True, log, center_dual, check_marginals)
    return (plan, details) if log else plan


def emd2(a: ArrayLike, b: ArrayLike, M: ArrayLike, processes: int | None = None, numItermax: int | None = None,
         log: bool = False, return_matrix: bool = False, center_dual: bool = True, numThreads: int | str | None = None,
         check_marginals: bool = True) -> Any:
    """The cost of the plan that `emd` gives. It stands in for `ot.emd2`.

    If `b` is a matrix, it returns a list with the cost for each column. With `return_matrix`, the log has the plan as `G`.

    >>> round(emd2([2, 1], [1, 2], [[0, 1], [1, 0]]), 9)
    1.0
    """
    sent, received, costs = _arrays(a, b, M, 1, 2)
    answers = []
    for column in list(received.T) if received.ndim == 2 else [received]:
        plan, details = _solved(sent, column, costs, return_matrix, log or return_matrix, center_dual, check_marginals)
        cost = details.pop("cost")
        answers.append([cost, details | ({"G": plan} if return_matrix else {})] if log or return_matrix else cost)
    return answers if received.ndim == 2 else answers[0]


def _arrays(a: ArrayLike, b: ArrayLike, M: ArrayLike, *dimensions_of_b: int) -> tuple[Floats, Floats, Floats]:
    return (floats(matched(a, "index", M, "index"), "a", 1), floats(matched(b, "index", M, "columns"), "b", *dimensions_of_b),
            floats(M, "M", 2))


def _solved(a: Floats, b: Floats, costs: Floats, wants_plan: bool, wants_potentials: bool, centered: bool,
            checks_totals: bool) -> tuple[Floats | None, dict[str, Any]]:
    source = histogram(weights_of(a if len(a) else None, "a", costs.shape[0], "M has {} rows"), "a")
    target = histogram(weights_of(b if len(b) else None, "b", costs.shape[1], "M has {} columns"), "b")
    total = source.total() if len(a) else target.total()
    if checks_totals and len(b) and abs(total - target.total()) > min(1.5e-6 * max(total, 1), 1e-3 * total):
        source.validate()
        target.validate()
        raise ValueError(f"the totals of a and b are {total:.8g} and {target.total():.8g}, and emd needs them equal; "
                         "otlab.solve scales them, or moves a part")
    formulation = _core.Formulation("sqeuclidean", "plain", False)
    formulation.use_costs(costs, costs.shape[0], costs.shape[1])
    fault, objective, entries, f, g = _core.solve_exactly(formulation, source, target)
    if fault:
        warn(f"exact did not converge. {fault}", ConvergenceWarning)

    details: dict[str, Any] = {"cost": objective * total}
    if wants_potentials:
        u, v = np.frombuffer(f), np.frombuffer(g)
        shift = (np.average(v, weights=b if len(b) else None) - np.average(u, weights=a if len(a) else None)) / 2 * centered
        details |= {"u": u + shift, "v": v - shift, "warning": fault, "result_code": 3 if fault else 1}
    if not wants_plan:
        return None, details
    plan = np.zeros(costs.shape)
    entries.fill(plan)
    plan *= total
    return plan, details
