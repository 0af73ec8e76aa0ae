"""Matches the labels of pandas objects and dicts, by the command line's rules. pandas itself is never imported."""

import os
import re
import sys
import unicodedata
import warnings
from collections import Counter
from collections.abc import Sequence
from types import FrameType
from typing import Any

import numpy as np

Labels = Sequence[Any]

ABSENT, REPEATED = -1, -2

_GEOGRAPHIC = {
    "latitude": {"lat", "lats", "latitude", "latitud", "latitudine", "breitengrad", "intptlat"},
    "longitude": {"lon", "lons", "long", "lng", "longitude", "longitud", "longitudine", "längengrad", "intptlong"}}


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """At the line that called this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, level)


def index_of(data: Any, axis: str = "index") -> Any:
    """The `index` or the `columns` of a pandas object; otherwise None."""
    return getattr(data, axis, None) if hasattr(data, "iloc") else None


def labels_of(data: Any, axis: str = "index") -> Labels:
    """Those of a pandas object, with None for a missing one, or the keys of a dict. An array has none."""
    if type(data) is np.ndarray:  # the usual case, which must stay quick
        return []
    index = index_of(data, axis)
    if index is None:
        return list(data) if isinstance(data, dict) and axis == "index" else []
    if type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1):
        return range(len(index))
    index = index.get_level_values(0) if index.nlevels == 1 else index.to_flat_index()
    return [None if missing else each for each, missing in zip(index.tolist(), index.isna().tolist())]


def is_default(labels: Labels) -> bool:
    """Whether they are the 0, 1, 2, ... that pandas gives where nobody chose any."""
    return isinstance(labels, range)


def is_named(labels: Labels) -> bool:
    return any(isinstance(label, str) for label in labels)


def some(labels: Labels) -> str:
    return ", ".join(map(str, labels[:4])) + (", ..." if len(labels) > 4 else "")


def _any_case(label: Any) -> str:
    return " ".join(unicodedata.normalize("NFC", str(label)).casefold().split())


def _letters_and_digits(label: Any) -> str:
    """A number keeps its sign and its point."""
    return re.sub(r"[\W_]", "", _any_case(label)) or label if isinstance(label, str) else str(label)


def look_up(wanted: Labels, offered: Labels) -> list[int]:
    """Where each is among `offered`, or ABSENT or REPEATED: as written, or without regard to case, or to punctuation."""
    tries = []
    for key in (None, _any_case, _letters_and_digits):
        ours, theirs = (list(map(key, labels) if key else labels) for labels in (wanted, offered))
        if ours == theirs:
            return list(range(len(ours)))
        places = {label: k for k, label in enumerate(theirs)}
        for labels in (ours, theirs):
            places |= {label: REPEATED for label, count in Counter(labels).items() if count > 1 and label in places}
        tries.append([places.get(label, ABSENT) for label in ours])
        if min(tries[-1], default=0) >= 0 or not (is_named(wanted) or is_named(offered)):
            break
    return max(tries, key=lambda found: sum(place >= 0 for place in found))


def are_among(wanted: Labels, offered: Labels) -> bool:
    return bool(wanted) and min(look_up(wanted, offered)) >= 0


def paired(wanted: Labels, offered: Labels, name: str, other: str) -> list[int] | None:
    """The place of each label of `name` among those of `other`, or None if they go in order."""
    if not wanted or not offered or wanted == offered:
        return None
    places = look_up(wanted, offered)
    as_many = len(wanted) == len(offered)
    if is_default(wanted) and not as_many:
        return None  # the caller finds that the sizes differ
    if min(places) >= 0:
        return places
    keeps_order = all(place in (k, ABSENT) for k, place in enumerate(places))
    if as_many and (keeps_order or is_default(wanted) or is_default(offered)):
        warn(f"{name} and {other} were paired in order, as the labels {some(wanted)} do not match {some(offered)}.")
        return None
    label, fault = next((label, place) for label, place in zip(wanted, places) if place < 0)
    raise ValueError(f"{name} has the label {label!r}, which is not among {other}: {some(offered)}" if fault == ABSENT else
                     f"{name} and {other} are not in one order, and the label {label!r} is repeated")


def axis_keys(axes: Labels) -> Labels:
    """Names of coordinates, in which "lng" and "Longitude" are the same."""
    words = [re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", str(axis)).lower()) for axis in axes]
    kinds = [next((kind for kind, names in _GEOGRAPHIC.items() if names.intersection(each)), None) for each in words]
    return [kind or axis for kind, axis in zip(kinds, axes)] if all(kinds.count(kind) == 1 for kind in _GEOGRAPHIC) else axes


def paired_axes(wanted: Labels, offered: Labels, name: str, other: str) -> list[int]:
    """As `paired`, for as many coordinates: the names that both have go together, and the rest in order."""
    places = look_up(axis_keys(wanted), axis_keys(offered))
    if min(places) >= 0:
        return places
    if is_default(wanted) or is_default(offered):
        return list(range(len(offered)))
    guessed = dict(zip((k for k, place in enumerate(places) if place < 0), sorted(set(range(len(offered))) - set(places))))
    warn(f"The columns of {name} and {other} have different names, and were paired so: "
         f"{some([f'{wanted[k]} with {offered[place]}' for k, place in guessed.items()])}.")
    return [guessed.get(k, place) for k, place in enumerate(places)]
