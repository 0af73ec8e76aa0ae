"""One transport problem."""

import math
from typing import Any

from numpy.typing import ArrayLike

from . import _core, _keywords
from ._arrays import Floats, Input, matrix_and_weights, points
from ._labels import warn
from ._results import Callback, Result, relayed, warn_if_unfinished


def solve(C: ArrayLike, a: ArrayLike | None = None, b: ArrayLike | None = None, method: str = "exact",
          tol: float = 1e-4, time_limit: float | None = None, callback: Callback | None = None, **more: Any) -> Result:
    """Moves the weights `a` to the weights `b`, where C[i, j] is the cost of one unit from i to j.

    C           an m x n matrix; inf forbids a pair
    a, b        m and n weights, equal by default. Each side is scaled to a total of 1, unless the kind keeps it
    method      a name from `methods()`
    tol         the gap at which an iterative method stops; `exact` always goes to the optimum
    time_limit  in seconds
    callback    is given each `Record` as the run goes, and may raise StopIteration to end it

    Further keywords:

    quadratic=nu, unbalanced=l or (l1, l2), partial="all", "60%" or an amount
                another kind of problem. The last two keep the weights as given
    beta=0.05, epsilon=0.01, ...
                the method's parameters. These, nu and the penalties are multiples of the largest cost
    absolute    True puts them in the cost's units instead: POT's reg=r is epsilon=r, absolute=True
    kkt, max_iter, max_inner, threads
                as on the command line

    Bad input raises ValueError or TypeError. A run that does not converge gives a ConvergenceWarning.

    >>> solve([[1, 5], [7, 2]]).objective
    1.5
    """
    keywords = _keywords.sort("sqeuclidean", method, tol, time_limit, more)
    return _solved(keywords, *matrix_and_weights(C, a, b, "the cost matrix"), a is not None and b is not None, callback)


def solve_sample(X: ArrayLike, Y: ArrayLike, a: ArrayLike | None = None, b: ArrayLike | None = None,
                 metric: str = "sqeuclidean", method: str = "exact", tol: float = 1e-4, time_limit: float | None = None,
                 callback: Callback | None = None, **more: Any) -> Result:
    """Moves the points X to the points Y. It needs no matrix of costs, so it is quicker than `solve`, and far smaller.

    X, Y     a row for each point. A 1-D array holds samples on a line
    a, b     their weights, equal by default
    metric   sqeuclidean, euclidean, cityblock, cosine, or greatcircle (kilometers, from latitude and longitude)

    `power=p` makes the cost the distance to the power p, and `period=360` makes coordinates wrap around.
    The rest is as for `solve`.

    >>> solve_sample([[0, 0], [1, 0]], [[0, 2], [1, 2]]).distance
    2.0
    """
    source, target = samples(X, Y, a, b, metric)
    keywords = _keywords.sort(metric, method, tol, time_limit, more, source.axes)
    return _solved(keywords, None, source, target, a is not None and b is not None, callback)


def samples(X: ArrayLike, Y: ArrayLike, a: ArrayLike | None, b: ArrayLike | None, metric: str) -> tuple[Input, Input]:
    source = points(X, a, "X", "a")
    return source, points(Y, b, "Y", "b", source, metric)


def _solved(keywords: _keywords.Keywords, costs: Floats | None, sent: Input, received: Input, weighted: bool,
            callback: Callback | None) -> Result:
    source, target = sent.measure(), received.measure()
    fields = _core.solve(keywords.formulation(costs), source, target, keywords.options(), relayed(callback))
    result = Result(fields, 1 if keywords.keeps_masses else source.total())
    if weighted and not keywords.keeps_masses and not math.isclose(source.total(), target.total(), rel_tol=1e-6):
        warn(f"The totals of a and b are {source.total():.8g} and {target.total():.8g}. Both were scaled to 1. "
             'partial="all" keeps them and moves what fits; unbalanced= lets them give way.')
    warn_if_unfinished(result)
    return result
