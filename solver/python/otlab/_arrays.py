"""What callers pass, as the solver's inputs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._labels import Labels, are_among, axis_keys, is_default, labels_of, paired, paired_axes, some, warn

Floats = NDArray[np.float64]


class Input(NamedTuple):
    """Masses at `positions`. Without those, on the bins 0, 1, 2, ... of a line, or on the pixels of an image."""

    name: str
    masses: Floats
    positions: Floats | None = None
    axes: Labels = ()
    labels: Labels = ()

    def measure(self) -> _core.Measure:
        if self.positions is not None:
            measure = _core.Measure.points(self.positions, self.positions.shape[1], self.masses.ravel())
            measure.axes = [str(axis) for axis in self.axes]
        elif self.masses.ndim == 2:
            measure = _core.Measure.grid(self.masses, *self.masses.shape)
        else:
            measure = _core.Measure.histogram(self.masses)
        measure.name = self.name
        return measure


def floats(data: Any, name: str, *dimensions: int) -> Floats:
    """Contiguous doubles with one of these numbers of dimensions, copied only if they must be."""
    if hasattr(data, "toarray"):
        raise TypeError(f"{name} is a sparse matrix; pass {name}.toarray() if its empty cells are zeros")
    if hasattr(data, "mask") and not callable(data.mask) and np.any(data.mask):
        raise ValueError(f"{name} has masked values; fill them or leave them out")
    try:
        array = np.asarray(data)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"it holds {'text' if array.dtype.kind in 'SU' else array.dtype}")
        result: Floats = np.asarray(array, np.float64, order="C")
    except (TypeError, ValueError) as error:
        if len(set(labels_of(data, "columns"))) == len(labels_of(data, "columns")):
            for label in labels_of(data, "columns"):
                floats(data[label], f"the column {label!r} of {name}", 1)
        raise TypeError(f"{name} must be an array of real numbers: {error}") from None
    if result.ndim not in dimensions:
        raise ValueError(f"{name} has the shape {result.shape}; it must be {' or '.join(f'{n}-D' for n in dimensions)}")
    if result.ndim == 2 and isinstance(data, (list, tuple)) and labels_of(data[0]):
        if any(list(labels_of(row)) not in ([], list(labels_of(data[0]))) for row in data):
            raise ValueError(f"the rows of {name} have different labels; pass pandas.DataFrame({name})")
    return result


def values_of(data: Any, name: str, *dimensions: int) -> Floats:
    """As `floats`, but a dict will do, as a Series would."""
    return floats(list(data.values()) if isinstance(data, dict) else data, name, *dimensions)


def spread(masses: Floats, places: Sequence[int] | None, count: int) -> Floats:
    """`count` rows, with each of `masses` added at its place. Without places, they stay as they are."""
    if places is None:
        return masses
    result = np.zeros((count, *masses.shape[1:]))
    np.add.at(result, np.asarray(places, int), masses)
    return result


def weights_of(data: Any, name: str, count: int, owner: str, things: str, labels: Labels = (),
               quiet: bool = False) -> Floats:
    """One for each of the `things` of `owner`, by their labels. If none are given, they are equal and add up to 1."""
    if data is None:
        return np.full(count, 1 / max(count, 1))
    weights = values_of(data, name, 1)
    if labels and (places := paired(labels_of(data), labels, name, f"the {things} of {owner}")):
        weights = spread(weights, places, count)
        if len(places) < count and not quiet:
            lacking = [labels[k] for k in sorted(set(range(count)) - set(places))]
            warn(f"{name} has no weight for {some(lacking)} of {owner}, so 0 was taken.")
    if len(weights) != count:
        raise ValueError(f"{name} has {len(weights)} weights, but {owner} has {count} {things}")
    return weights


def positions_of(data: Any, name: str) -> Floats:
    """A row for each point."""
    positions = floats(data, name, 1, 2)
    return positions[:, None] if positions.ndim == 1 else positions


def points(data: Any, weights: Any, name: str, weights_name: str, like: Input | None = None, metric: str = "") -> Input:
    """With its coordinates in the order of those of `like`, and under their names."""
    positions, axes = positions_of(data, name), labels_of(data, "columns")
    if like and metric == "greatcircle":  # the solver itself tells the latitude by its name
        for named, bare, bare_name in ((like.axes, axes, name), (axes, like.axes, like.name)):
            if axis_keys(named) == ["longitude", "latitude"] and axis_keys(bare) is bare:
                warn(f"The columns of {bare_name} are not called {some(named)}; without such names, the latitude is first.")
    elif like and len(like.axes) == len(axes) > 1 and like.axes != axes:
        positions, axes = positions.take(paired_axes(like.axes, axes, like.name, name), 1), like.axes
    return Input(name, weights_of(weights, weights_name, len(positions), name, "points", labels_of(data)), positions, axes)


def costs_between(C: Any, name: str, sources: Labels, targets: Labels) -> tuple[Floats, Labels, Labels]:
    """The costs with the sources down their side, and the labels of their rows and of their columns."""
    costs, rows, cols = floats(C, name, 2), labels_of(C), labels_of(C, "columns")
    if not rows or not sources or not targets:
        return costs, rows, cols
    down, across = are_among(sources, rows), are_among(targets, cols)
    if not down and not across and are_among(sources, cols) and are_among(targets, rows):
        return np.ascontiguousarray(costs.T), cols, rows
    if len(rows) == len(cols):  # a table among one set of places often names them on one edge only
        if is_default(rows) and across and not down and are_among(sources, cols):
            rows = cols
        if is_default(cols) and down and not across and are_among(targets, rows):
            cols = rows
    return costs, rows, cols


def matrix_and_weights(C: Any, a: Any, b: Any, name: str) -> tuple[Floats, Input, Input]:
    """The weights follow the order of the matrix, which may hold further places."""
    sources, targets = labels_of(a), labels_of(b)
    costs, rows, cols = costs_between(C, name, sources, targets)
    if sources and not rows and list(sources) != list(targets) and set(sources) == set(targets):
        warn(f"a and b have the same labels in different orders, and {name} has none, so each was taken in its own order.")
    return (costs, Input("a", weights_of(a, "a", costs.shape[0], name, "rows", rows, quiet=True), labels=rows),
            Input("b", weights_of(b, "b", costs.shape[1], name, "columns", cols, quiet=True), labels=cols))
