"""What callers pass, as the solver's measures."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._labels import labels_of, matched

Floats = NDArray[np.float64]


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
    return result


def weights_of(data: ArrayLike | None, name: str, count: int, what: str) -> Floats:
    """One for each of `count` things. If none are given, they are equal and add up to 1."""
    if data is None:
        return np.full(count, 1 / max(count, 1))
    weights = floats(data, name, 1)
    if len(weights) != count:
        raise ValueError(f"{name} has {len(weights)} weights, but {what.format(count)}")
    return weights


def positions_of(data: ArrayLike, name: str) -> Floats:
    """A row for each point."""
    positions = floats(data, name, 1, 2)
    return positions[:, None] if positions.ndim == 1 else positions


def points(data: ArrayLike, weights: ArrayLike | None, name: str, weights_name: str) -> _core.Measure:
    positions = positions_of(data, name)
    masses = weights_of(matched(weights, "index", data, "index"), weights_name, len(positions), name + " has {} points")
    measure = _core.Measure.points(positions, positions.shape[1], masses)
    measure.name = name
    measure.axes = [str(label) for label in labels_of(data, "columns")]
    return measure


def histogram(data: ArrayLike, name: str, positions: ArrayLike | None = None) -> _core.Measure:
    """Masses on the bins at `positions`. Without those, on the bins 0, 1, 2, ... of a line, or on the pixels of an image."""
    masses = floats(data, name, 1, 2)
    if positions is not None:
        measure = points(positions, masses.ravel(), "positions", name)
    elif masses.ndim == 2:
        measure = _core.Measure.grid(masses, masses.shape[0], masses.shape[1])
    else:
        measure = _core.Measure.histogram(masses)
    measure.name = name
    return measure
