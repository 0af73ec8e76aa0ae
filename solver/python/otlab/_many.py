"""Questions about many inputs at once."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _keywords
from ._arrays import Floats, Input, costs_between, points, weights_of
from ._bins import histograms_of
from ._labels import Labels, is_default, labels_of, paired, warn
from ._results import BarycenterResult, Callback, ConvergenceWarning, relayed, warn_if_unfinished


def _listed(inputs: Any, name: str) -> list[Any]:
    """A pandas table gives its rows, as an array does."""
    if isinstance(inputs, (str, dict)) or not isinstance(inputs, Iterable):
        raise TypeError(f"{name} is a {type(inputs).__name__}; it must be a list of arrays")
    items = [row for _, row in inputs.iterrows()] if hasattr(inputs, "iterrows") else list(inputs)
    if not items:
        raise ValueError(f"{name} is empty")
    return items


def _item_labels(inputs: Any, items: list[Any], weights: Any) -> Labels:
    """The index of a table. In a list, Series go by their names if each has its own and the weights have labels too."""
    names = [each.name for each in items if hasattr(each, "iloc") and each.ndim == 1 and each.name is not None]
    return labels_of(inputs) or (names if len(set(names)) == len(items) and not is_default(labels_of(weights)) else [])


def _looks_like_histogram(data: Any) -> bool:
    values = np.asarray(data, float)
    is_counted = (values.ndim == 1 and len(labels_of(data)) > 1 and not is_default(labels_of(data))  # as by value_counts
                  and data.dtype.kind in "iu" and (data.name == "count" or data.is_monotonic_decreasing))
    return is_counted or bool(values.min() >= 0 and abs(values.sum() - 1) < 1e-6)


def _under_costs(C: Any, rows: list[Any], cols: list[Any], names: list[str]) -> tuple[Floats, list[Input]]:
    costs, sources, targets = costs_between(C, "C", labels_of(rows[0]), labels_of((cols or rows)[0]))
    if cols and (costs.shape[0] != costs.shape[1] or set(sources) != set(targets)):  # each side has bins of its own
        return costs, histograms_of(rows, names, None, sources) + histograms_of(cols, names[len(rows):], None, targets)
    if places := paired(sources, targets, "the index of C", "its columns"):
        costs = costs.take(places, 1)
    return costs, histograms_of(rows + cols, names, None, sources)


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
    rows, cols = _listed(inputs, "inputs"), [] if against is None else _listed(against, "against")
    names = [f"inputs[{k}]" for k in range(len(rows))] + [f"against[{k}]" for k in range(len(cols))]
    costs = None
    if histograms or positions is not None or C is not None:
        if weights is not None or histograms is False:
            raise ValueError("histograms, positions and C are for inputs that hold masses; weights is for points")
        if C is None:
            sides = histograms_of(rows + cols, names, positions)
        else:
            costs, sides = _under_costs(C, rows, cols, names)
    else:
        masses = [None] * len(names) if weights is None else _listed(weights, "weights")
        if len(masses) != len(names):
            raise ValueError(f"weights has {len(masses)} arrays, but there are {len(names)} inputs")
        labels = [*_item_labels(inputs, rows, weights), *_item_labels(against, cols, weights)]
        if len(labels) == len(names) and not (cols and is_default(labels_of(weights))):
            places = paired(labels_of(weights), labels, "weights", "the inputs") or range(len(names))
            masses = [masses[k] for k in np.argsort(places)]
        sides, like = [], None
        for k, data in enumerate(rows + cols):
            sides.append(points(data, masses[k], names[k], f"weights[{k}]", like, metric))
            like = like if like and like.axes else sides[-1]
    keywords = _keywords.sort(metric, method, tol, time_limit, more, sides[0].axes)
    measures = [each.measure() for each in sides]
    for measure in measures:
        measure.validate()
    if histograms is None and weights is None and positions is None and C is None and all(map(_looks_like_histogram, rows)):
        warn("Each input adds up to 1 or holds counts, but was taken for points. histograms=True takes them for masses, "
             "and histograms=False silences this.")

    values = np.full((len(rows), len(cols or rows)), np.nan)
    formulation = keywords.formulation(costs)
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
    items = _listed(histograms, "histograms")
    inputs = histograms_of(items, [f"histograms[{k}]" for k in range(len(items))], positions)
    keywords = _keywords.sort(metric, method or "", tol, time_limit, more, inputs[0].axes)
    if keywords.kind != "plain":
        raise ValueError(f"a barycenter is for plain transport, not {keywords.kind}")
    shares = weights_of(weights, "weights", len(items), "histograms", "items", _item_labels(histograms, items, weights))
    measures = [each.measure() for each in inputs]
    fields = _core.barycenter(keywords.formulation(), measures, shares.tolist(), keywords.options(), relayed(callback))
    result = BarycenterResult(fields, inputs[0].masses.shape, list(inputs[0].labels))
    warn_if_unfinished(result)
    return result
