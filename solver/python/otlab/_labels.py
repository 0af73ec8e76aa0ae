"""What the labels of pandas objects say. pandas itself is never imported."""

import os
import sys
import warnings
from numbers import Real
from types import FrameType
from typing import Any


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """At the line that called this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, level)


def labels_of(data: Any, axis: str) -> list[Any]:
    """The `index` or the `columns` of a pandas object; otherwise none."""
    return list(getattr(data, axis, ())) if hasattr(data, "iloc") else []


def is_named(labels: list[Any]) -> bool:
    return any(isinstance(label, str) for label in labels)


def matched(data: Any, axis: str, model: Any, model_axis: str, quiet: bool = False) -> Any:
    """`data` in the order of `model`, if both have the same labels on these axes, case aside."""
    own, wanted = labels_of(data, axis), labels_of(model, model_axis)
    if own == wanted or len(own) != len(wanted):
        return data
    for mine, keys in ((own, wanted), (_folded(own), _folded(wanted))):
        places = {label: k for k, label in enumerate(mine)}
        if len(places) == len(own) and places.keys() == set(keys):
            return data.take([places[each] for each in keys], axis=axis)
    if is_named(own) and is_named(wanted) and not quiet:
        warn(f"The labels {_some(own)} do not match {_some(wanted)}, so they were paired in order.")
    return data


def _folded(labels: list[Any]) -> list[Any]:
    return [str(label).strip().casefold() for label in labels]


def _some(labels: list[Any]) -> str:
    return ", ".join(map(str, labels[:4])) + (", ..." if len(labels) > 4 else "")


def on_shared_bins(histograms: list[Any], placed: bool) -> tuple[list[Any], list[Any], list[float] | None]:
    """Series on all the bins that any of them has; those bins; and their positions, if they are numbers or intervals.

    With `placed`, the caller knows the positions or the costs, in the order of the first.
    """
    if not all(hasattr(each, "iloc") and each.ndim == 1 and each.index.is_unique for each in histograms):
        return histograms, [], None
    bins = list(dict.fromkeys(label for each in histograms for label in each.index))
    positions = None
    if not placed and all(isinstance(getattr(label, "mid", label), Real) for label in bins):
        bins.sort()
        positions = [float(getattr(label, "mid", label)) for label in bins]
    elif not placed:
        warn(f"The bins {_some(bins)} were put one unit apart, in that order; positions= places them.")
    return [each.reindex(bins, fill_value=0) for each in histograms], bins, positions
