"""Questions about many inputs at once."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _keywords
from ._arrays import Floats, floats, histogram, points, weights_of
from ._labels import matched, on_shared_bins, warn
from ._results import BarycenterResult, Callback, ConvergenceWarning, relayed, warn_if_unfinished
from ._transport import with_axes_of


def _listed(inputs: Any, name: str) -> list[Any]:
    """A pandas table gives its rows, as an array does."""
    if isinstance(inputs, (str, dict)) or not isinstance(inputs, Iterable):
        raise TypeError(f"{name} is a {type(inputs).__name__}; it must be a list of arrays")
    items = [row for _, row in inputs.iterrows()] if hasattr(inputs, "iterrows") else list(inputs)
    if not items:
        raise ValueError(f"{name} is empty")
    return items


def _looks_like_histogram(data: ArrayLike) -> bool:
    values = np.asarray(data, float)
    return bool(values.min() >= 0 and abs(values.sum() - 1) < 1e-6)


def distances(inputs: Iterable[ArrayLike], against: Iterable[ArrayLike] | None = None, *, histograms: bool | None = None,
              weights: Iterable[ArrayLike | None] | None = None, positions: ArrayLike | None = None,
              C: ArrayLike | None = None, metric: str = "sqeuclidean", method: str = "exact", tol: float = 1e-4,
              time_limit: float | None = None, **more: Any) -> Floats:
    """The matrix of Wasserstein distances between every two inputs, solved on all cores.

    inputs      sets of points, as `solve_sample` takes them
    against     other inputs, for the columns of the matrix
    weights     an array for each set of points: those of `inputs`, then those of `against`
    histograms  True if the inputs hold masses instead: on the bins of a line if 1-D, on the pixels of an image if 2-D
    positions   where the bins of histograms are, a row for each
    C           the cost between each two bins of histograms, in place of a metric

    The rest is as for `solve_sample`, and limits apply to each pair. Where the problem has no distance, as under `C`,
    the matrix holds the objective.

    >>> distances([[0, 1], [2, 3], [5, 6]])[0].tolist()
    [0.0, 2.0, 5.0]
    """
    keywords = _keywords.sort(metric, method, tol, time_limit, more)
    rows, cols = _listed(inputs, "inputs"), [] if against is None else _listed(against, "against")
    names = [f"inputs[{k}]" for k in range(len(rows))] + [f"against[{k}]" for k in range(len(cols))]
    if histograms or positions is not None or C is not None:
        if weights is not None or histograms is False:
            raise ValueError("histograms, positions and C are for inputs that hold masses; weights is for points")
        items, _, found = on_shared_bins(rows + cols, placed=positions is not None or C is not None)
        C = matched(matched(C, "index", items[0], "index"), "columns", items[0], "index")
        measures = [histogram(data, name, found or positions) for data, name in zip(items, names)]
    else:
        masses = [None] * len(names) if weights is None else _listed(weights, "weights")
        if len(masses) != len(names):
            raise ValueError(f"weights has {len(masses)} arrays, but there are {len(names)} inputs")
        measures = [points(with_axes_of(rows[0], data, metric), masses[k], names[k], f"weights[{k}]")
                    for k, data in enumerate(rows + cols)]
    for measure in measures:
        measure.validate()
    if histograms is None and weights is None and positions is None and C is None and all(map(_looks_like_histogram, rows)):
        warn("Each input adds up to 1, but was taken for points. histograms=True takes them for masses, and "
             "histograms=False silences this.")

    values = np.full((len(rows), len(cols or rows)), np.nan)
    formulation = keywords.formulation(None if C is None else floats(C, "C", 2))
    unfinished = sorted(_core.distances(formulation, measures[:len(rows)], measures[len(rows):], keywords.options(), values))
    pairs = [f"{names[row]} and {names[len(rows) + col if cols else col]}" for row, col, _, _ in unfinished]
    for pair, (_, _, _, error) in zip(pairs, unfinished):
        if error:
            raise ValueError(f"{pair}: {error}")
    if unfinished:
        warn(f"{method} did not converge on {len(pairs)} of the pairs, such as {pairs[0]}. Their values are upper "
             f"bounds, with gaps up to {max(gap for _, _, gap, _ in unfinished):.2g}.", ConvergenceWarning)
    return values


def barycenter(histograms: Iterable[ArrayLike], weights: ArrayLike | None = None, *, positions: ArrayLike | None = None,
               metric: str = "sqeuclidean", method: str | None = None, tol: float = 1e-4, time_limit: float | None = None,
               callback: Callback | None = None, **more: Any) -> BarycenterResult:
    """The histogram whose mean transport cost to the given ones is least.

    histograms  masses of one shape: on the bins of a line if 1-D, on the pixels of an image if 2-D
    weights     how much each counts, equal by default
    positions   where the bins are, a row for each
    method      a name from `methods("barycenter")`: exact on a line, and otherwise ipot-wb

    The rest is as for `solve_sample`.

    >>> barycenter([[1, 0, 0], [0, 0, 1]]).barycenter.tolist()
    [0.0, 1.0, 0.0]
    """
    keywords = _keywords.sort(metric, method or "", tol, time_limit, more)
    if keywords.kind != "plain":
        raise ValueError(f"a barycenter is for plain transport, not {keywords.kind}")
    items, bins, found = on_shared_bins(_listed(histograms, "histograms"), placed=positions is not None)
    measures = [histogram(data, f"histograms[{k}]", found or positions) for k, data in enumerate(items)]
    shares = weights_of(weights, "weights", len(items), "there are {} histograms")
    fields = _core.barycenter(keywords.formulation(), measures, shares.tolist(), keywords.options(), relayed(callback))
    result = BarycenterResult(fields, np.shape(items[0]), bins)
    warn_if_unfinished(result)
    return result
