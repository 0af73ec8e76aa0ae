"""POT's two exact solvers, with its arguments and its conventions."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, floats, matrix_and_weights
from ._labels import warn
from ._results import ENTRY, ConvergenceWarning

_NOISE = 1e-14  # relative, in a weight that was scaled to a total
_MOST_PARTS = 10**6  # with more, any number passes for a fraction


def emd(a: ArrayLike, b: ArrayLike, M: ArrayLike, numItermax: int | None = None, log: bool = False,
        center_dual: bool = True, numThreads: int | str | None = None, check_marginals: bool = True) -> Any:
    """The optimal plan as a dense array, in the units of `a`. It stands in for `ot.emd`. Whole weights give a whole plan.

    `a` and `b` must have the same total, and `[]` means equal weights. With `log`, it also returns a dict with the
    `cost` and the potentials `u` and `v`. `numItermax` and `numThreads` are ignored: it always goes to the optimum.

    >>> emd([2, 1], [1, 2], [[0, 1], [1, 0]]).tolist()
    [[1.0, 1.0], [0.0, 1.0]]
    """
    plan, details = _solved(a, b, M, True, log, center_dual, check_marginals)
    return (plan, details) if log else plan


def emd2(a: ArrayLike, b: ArrayLike, M: ArrayLike, processes: int | None = None, numItermax: int | None = None,
         log: bool = False, return_matrix: bool = False, center_dual: bool = True, numThreads: int | str | None = None,
         check_marginals: bool = True) -> Any:
    """The cost of the plan that `emd` gives. It stands in for `ot.emd2`.

    If `b` is a matrix, it returns a list with the cost for each column. With `return_matrix`, the log has the plan as `G`.

    >>> emd2([2, 1], [1, 2], [[0, 1], [1, 0]])
    1.0
    """
    is_matrix = np.ndim(b) == 2
    answers = []
    M = M if hasattr(M, "iloc") or not is_matrix else floats(M, "M", 2)  # once for all columns
    for column in _columns(b) if is_matrix else [b]:
        plan, details = _solved(a, column, M, return_matrix, log or return_matrix, center_dual, check_marginals)
        cost = details.pop("cost")
        answers.append([cost, details | ({"G": plan} if return_matrix else {})] if log or return_matrix else cost)
    return answers if is_matrix else answers[0]


def _columns(table: Any) -> list[Any]:
    return [column for _, column in table.items()] if hasattr(table, "iloc") else list(floats(table, "b", 2).T)


def _denominator(number: float) -> int:
    """Of the simplest fraction that it is but for noise, by its continued fraction. It is 0 if there is none."""
    before, parts, rest = 0, 1, number % 1
    while abs(math.remainder(number * parts, 1)) > _NOISE * number * parts:
        if rest * _MOST_PARTS < parts:
            return 0
        whole, rest = divmod(1 / rest, 1)
        before, parts = parts, int(whole) * parts + before
    return parts


def _in_parts(a: Floats, b: Floats, scales: tuple[float, float]) -> int:
    """An n for which each weight, times the scale of its side, is a whole multiple of 1/n. It is 0 if there is none."""
    parts = _denominator(a.item(0) * scales[0])  # this alone rules out most weights that have no unit
    while 0 < parts <= _MOST_PARTS:
        counts = np.concatenate((a * (scales[0] * parts), b * (scales[1] * parts)))
        uneven = abs(counts - np.rint(counts)) > _NOISE * counts
        if not uneven[k := uneven.argmax()]:
            return parts
        parts *= finer if (finer := _denominator(counts.item(k))) > 1 else 0
    return 0


def _solved(a: Any, b: Any, M: Any, wants_plan: bool, wants_potentials: bool, centered: bool,
            checks_totals: bool) -> tuple[Floats | None, dict[str, Any]]:
    a, b = (a if len(a) else None), (b if len(b) else None)
    costs, sent, received = matrix_and_weights(M, a, b, "M")
    source, target = sent.measure(), received.measure()
    totals = source.total(), target.total()
    total = totals[a is None]
    if checks_totals and b is not None and abs(total - totals[1]) > min(1.5e-6 * max(total, 1), 1e-3 * total):
        source.validate()
        target.validate()
        raise ValueError(f"the totals of a and b are {total:.8g} and {totals[1]:.8g}, and emd needs them equal; "
                         "otlab.solve scales them, or moves a part")
    formulation = _core.Formulation("sqeuclidean", "plain", False)
    formulation.use_costs(costs, costs.shape[0], costs.shape[1])
    fault, objective, solution, f, g = _core.solve_exactly(formulation, source, target)
    if fault:
        warn(f"exact did not converge. {fault}", ConvergenceWarning)

    details: dict[str, Any] = {"cost": objective * total}
    if wants_potentials:
        u, v = np.frombuffer(f), np.frombuffer(g)
        shift = (np.average(v, weights=received.masses) - np.average(u, weights=sent.masses)) / 2 * centered
        details |= {"u": u + shift, "v": v - shift, "warning": fault, "result_code": 3 if fault else 1}
    # A cost alone is worth the search only if it may be whole.
    rounds = not fault and (wants_plan or sent.masses.item(0).is_integer())
    parts = _in_parts(sent.masses, received.masses, (total / totals[0], total / totals[1])) if rounds else 0
    if not wants_plan and not parts:
        return None, details
    entries = np.frombuffer(solution.entries(), ENTRY)
    cells, masses = (entries["source"], entries["target"]), entries["mass"] * total
    if parts:  # the plan is a vertex, so its masses are multiples too, but for the solver's scaling to a total of 1
        counts = np.rint(masses * parts)
        masses, details["cost"] = counts / parts, float(counts @ costs[cells]) / parts
    if not wants_plan:
        return None, details
    plan = np.zeros(costs.shape)
    plan[cells] = masses
    return plan, details
