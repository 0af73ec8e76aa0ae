"""Puts histograms on shared bins, which lie where their labels say."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from itertools import product
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Floats, Input, floats, positions_of, spread, values_of, weights_of
from ._labels import ABSENT, Labels, are_among, index_of, is_default, labels_of, look_up, paired, some, warn

Position = tuple[float, ...]


class _Axis(NamedTuple):
    """The bins along one axis of some histograms, and the places of each one's own among them."""

    bins: Labels
    positions: Sequence[Position]
    places: list[Sequence[int]]

    def has_unit_steps(self) -> bool:
        return all(position == (self.positions[0][0] + k,) for k, position in enumerate(self.positions))


def _coordinate(label: Any) -> tuple[str, float] | None:
    """The unit and the number that a label stands for, if any."""
    if hasattr(label, "mid"):
        label = label.mid
    if isinstance(label, (Real, Decimal)):
        return "", float(label)
    if isinstance(label, date):
        moment = label if isinstance(label, datetime) else datetime.combine(label, time())
        return "date", moment.replace(tzinfo=moment.tzinfo or timezone.utc).timestamp() / 86400
    if isinstance(label, timedelta):
        return "days", label / timedelta(days=1)
    if isinstance(label, time):
        return "hours", label.hour + label.minute / 60 + (label.second + label.microsecond / 1e6) / 3600
    return (label.freqstr, label.ordinal) if hasattr(label, "ordinal") else None  # a pandas Period


def _positions(distinct: Labels) -> dict[Any, Position]:
    """By label, if all are numbers, intervals or times of one kind, or tuples of those. Otherwise it is empty."""
    positions, units = {}, set()
    for label in distinct:
        parts = [_coordinate(part) for part in (label if isinstance(label, tuple) else [label]) if label is not None]
        if None in parts:
            return {}
        positions[label] = tuple(part[1] for part in parts if part)
        units.add(tuple(part[0] for part in parts if part))
    if len(units - {()}) > 1:
        return {}
    for label, position in positions.items():
        if not position or not all(map(math.isfinite, position)):
            raise ValueError(f"the bin {label if position else 'NaN'} has no position; leave it out, or give positions")
    return positions


def _merged(orders: list[Labels]) -> Labels:
    """The longest gives the order, and a label that it lacks goes after the one that it follows elsewhere."""
    known = max(orders, key=len)
    for labels in orders:
        places = [] if labels == known else look_up(labels, known)
        if ABSENT not in places:
            continue
        gap = next((place for place in places if place >= 0), len(known))
        before = defaultdict(list)
        for label, place in zip(labels, places):
            if place >= 0:
                gap = place + 1
            elif place == ABSENT:
                before[gap].append(label)
        known = [label for k in range(len(known) + 1) for label in (*before[k], *known[k:k + 1])]
    return known


def _named_bins(labels: list[Labels], indexes: list[Any], placer: str, offered: Labels) -> Labels:
    """In the order of their categories, or else their own, unless the argument `placer` offers labels for them all."""
    chosen = [own for own in labels if own and not is_default(own)]
    if not chosen:
        return max(labels, key=len)
    if offered and all(are_among(own, offered) for own in chosen):
        return offered
    ranked = [index.categories.tolist() for index in indexes if getattr(index, "ordered", None) is True]
    bins = _merged(chosen if placer else ranked + chosen)
    if placer and not offered and any(own != bins for own in ranked + chosen):
        warn(f"No labels tie {placer} to the bins, which were taken in the order {some(bins)}.")
    elif not placer and len(bins) > 1 and (not ranked or any(own != bins for own in ranked)):
        warn(f"The bins {some(bins)} were put one unit apart, in that order; positions= places them.")
    return bins


def _shared_axis(items: list[Any], names: list[str], axis: str, sizes: list[int], placer: str, offered: Labels) -> _Axis:
    labels = [labels_of(each, axis) for each in items]
    distinct = dict.fromkeys(label for own in labels for label in own)
    # An array that cannot be on the others' bins is on 0, 1, 2, ..., as it would be alone.
    labels = [own or ([] if size == len(distinct) else range(size)) for own, size in zip(labels, sizes)]
    at = {} if placer else _positions(list(dict.fromkeys(label for own in labels for label in own)))
    positions: list[Position] = sorted(set(at.values()))
    if at:
        rank = {position: k for k, position in enumerate(positions)}
        label_at = {position: label for label, position in at.items()}
        bins: Labels = [label_at[position] for position in positions]
    else:
        bins = _named_bins(labels, [index_of(each, axis) for each in items], placer, offered)
        positions = [(k,) for k in range(len(bins))]

    places: list[Sequence[int]] = []
    for own, name, size in zip(labels, names, sizes):
        if at and own:
            places.append([rank[at[label]] for label in own])
        elif own and (not is_default(own) or are_among(own, bins)):
            places.append(paired(list(own), bins, name, "the other histograms' bins") or range(size))
        elif size == len(bins):
            if list(bins) != list(range(size)):
                warn(f"{name} has no labels, so its bins were taken to be {some(bins)}.")
            places.append(range(size))
        else:
            raise ValueError(f"{name} has {size} bins without labels, and the others have the {len(bins)} bins {some(bins)}")
    return _Axis(bins, positions, places)


def _axis_names(data: Any) -> list[Any]:
    return [name for axis in ("index", "columns") for name in getattr(index_of(data, axis), "names", ())]


def _on_shared_bins(items: list[Any], inputs: list[Input], placer: str, offered: Labels) -> list[Input]:
    first = inputs[0]
    names, axis_names = [each.name for each in inputs], _axis_names(items[0])
    for data, each in zip(items, inputs):
        if each.masses.ndim != first.masses.ndim:
            raise ValueError(f"{first.name} is {first.masses.ndim}-D and {each.name} is {each.masses.ndim}-D")
        if _axis_names(data) != axis_names and Counter(_axis_names(data)) == Counter(axis_names) and all(axis_names):
            raise ValueError(f"{each.name} has the axes of {first.name} in another order: {some(_axis_names(data))}")
    axes = [_shared_axis(items, names, "index", [len(each.masses) for each in inputs], placer, offered)]
    widths = [each.masses.shape[1] for each in inputs if each.masses.ndim == 2]
    # A lone column's name says what was counted, and is no bin, except in a crosstab, which names the axis too.
    if widths and (max(widths) > 1 or getattr(index_of(items[0], "columns"), "name", None)):
        axes.append(_shared_axis(items, names, "columns", widths, placer, ()))

    positions: Floats | None = np.array([sum(parts, ()) for parts in product(*(axis.positions for axis in axes))], float)
    if placer or (len(axes) == 2 and all(axis.has_unit_steps() for axis in axes)):
        positions = None  # an image stays one, as grids have quicker methods
    named_axes = axis_names if positions is not None and positions.shape[1] == len(axis_names) and all(axis_names) else []
    bins = axes[0].bins if len(axes) == 1 else list(product(axes[0].bins, axes[1].bins))
    shared = []
    for k, each in enumerate(inputs):
        masses = each.masses
        for axis in axes:
            masses = spread(masses, axis.places[k], len(axis.bins))
            masses = np.ascontiguousarray(masses.T) if len(axes) == 2 else masses
        shared.append(Input(each.name, masses, positions, named_axes, bins))
    return shared


def _has_chosen_labels(data: Any) -> bool:
    return any(labels and not is_default(labels) for labels in (labels_of(data), labels_of(data, "columns")))


def histograms_of(items: list[Any], names: list[str], positions: Any = None,
                  cost_labels: Labels | None = None) -> list[Input]:
    """The bins lie along an edge of a cost matrix with these labels, or at `positions`, or where their own labels say."""
    inputs = [Input(name, values_of(each, name, 1) if isinstance(each, dict) else floats(each, name, 1, 2))
              for each, name in zip(items, names)]
    placer, offered = ("", []) if positions is None else ("positions", labels_of(positions))
    if cost_labels is not None:
        placer, offered = "C", cost_labels
    are_series = all(labels_of(data) and each.masses.ndim == 1 for data, each in zip(items, inputs))
    if are_series or any(map(_has_chosen_labels, items)):
        inputs = _on_shared_bins(items, inputs, placer, offered)
        if places := paired(inputs[0].labels, offered, names[0], f"the labels of {placer}"):
            inputs = [Input(each.name, spread(each.masses.ravel(), places, len(offered)), labels=offered)
                      for each in inputs]
    if positions is None or cost_labels is not None:
        return inputs
    where = positions_of(values_of(positions, "positions", 1, 2), "positions")
    for each in inputs:
        weights_of(each.masses.ravel(), each.name, len(where), "positions", "points")
    return [each._replace(positions=where, axes=labels_of(positions, "columns")) for each in inputs]
