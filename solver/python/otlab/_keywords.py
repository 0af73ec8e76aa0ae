"""Sorts a call's keywords among the cost, the kind of problem, the method and the stop rules."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._arrays import Floats, spread, values_of
from ._labels import Labels, is_default, labels_of, paired

Value = float | str

_COST_PARAMETERS = {each["name"] for cost in _core.COSTS.values() for each in cost["parameters"]}
_METHOD_PARAMETERS = {each["name"] for catalog in (_core.METHODS, _core.BARYCENTER_METHODS)
                      for method in catalog.values() for each in method["parameters"]}
_KINDS = {name: [each["name"] for each in kind["parameters"]] for name, kind in _core.KINDS.items() if kind["parameters"]}


def _number(value: Any, name: str) -> float:
    if isinstance(value, (str, bool, complex)) or not hasattr(value, "__float__") or np.ndim(value) > 0:
        raise TypeError(f"{name} is {value!r}; it must be a number")
    return float(value)


def _whole(value: Any, name: str) -> int:
    number = _number(value, name)
    if not number.is_integer():
        raise ValueError(f"{name} is {value!r}; it must be a whole number")
    return max(-2**31, min(int(number), 2**31 - 1))


def _values(given: Any, name: str) -> list[Value]:
    items = given if np.ndim(given) > 0 else [given]
    return [each if isinstance(each, str) else _number(each, name) for each in items]


def _value(given: Any, name: str) -> Value:
    """Several are one text with commas, as on the command line."""
    values = _values(given, name)
    return values[0] if len(values) == 1 else ",".join(map(str, values))


def _by_axis(given: Any, name: str, axes: Labels) -> Any:
    """A value for each coordinate, with 0 for those that its labels leave out."""
    labels = labels_of(given)
    if not labels or is_default(labels):
        return given
    if not axes:
        raise ValueError(f"{name} has labels, but the coordinates have no names; pass a list")
    return spread(values_of(given, name, 1), paired(labels, axes, name, "the coordinates"), len(axes))


@dataclass
class Keywords:
    metric: str
    kind: str
    absolute: bool
    of_cost: dict[str, Value]
    of_kind: dict[str, Value]
    method: str
    of_method: dict[str, Value]
    limits: dict[str, Any]  # by the names of the command line's options

    @property
    def keeps_masses(self) -> bool:
        return bool(_core.KINDS[self.kind]["keeps_masses"])

    def formulation(self, costs: Floats | None = None) -> _core.Formulation:
        formulation = _core.Formulation(self.metric, self.kind, self.absolute)
        if costs is not None:
            formulation.use_costs(costs, costs.shape[0], costs.shape[1])
        for name, value in (self.of_cost | self.of_kind).items():
            formulation.set(name, value)
        return formulation

    def options(self) -> _core.Options:
        limit = self.limits.get
        return _core.Options(self.method, self.of_method, self.limits["tol"], limit("kkt"), limit("max_iter"),
                             limit("max_inner"), limit("time_limit"), limit("threads", 0))


def _kind(more: dict[str, Any]) -> tuple[str, dict[str, Value]]:
    """A kind is a keyword of its own name, with its parameters in order. The last value serves the rest."""
    named = [name for name in _KINDS if name in more]
    if len(named) > 1:
        raise ValueError(f"{named[0]} and {named[1]} are different problems; give one of them")
    if not named:
        return "plain", {}
    kind, names = named[0], _KINDS[named[0]]
    values = _values(more.pop(kind), kind)
    if not 1 <= len(values) <= len(names):
        raise ValueError(f"{kind} has {len(values)} values; it takes {' and '.join(names)}")
    return kind, {name: values[min(k, len(values) - 1)] for k, name in enumerate(names)}


def sort(metric: str, method: str, tol: float, time_limit: float | None, keywords: dict[str, Any],
         axes: Labels = ()) -> Keywords:
    """What no one else claims goes to the method, which names its parameters if it does not know one."""
    if not isinstance(metric, str) or metric not in _core.COSTS:
        raise ValueError(f"metric is {metric!r}; it must be one of {', '.join(_core.COSTS)}")
    if not isinstance(method, str):
        raise TypeError(f"method is {method!r}; it must be a name from otlab.methods()")
    more = {name: value for name, value in {**keywords, "time_limit": time_limit}.items() if value is not None}
    limits: dict[str, Any] = {"tol": _number(tol, "tol")}
    limits |= {name: _number(more.pop(name), name) for name in ("kkt", "time_limit") if name in more}
    limits |= {name: _whole(more.pop(name), name) for name in ("max_iter", "max_inner", "threads") if name in more}
    absolute = bool(more.pop("absolute", False))
    kind, of_kind = _kind(more)
    of_cost = {name: _value(_by_axis(more.pop(name), name, axes), name) for name in _COST_PARAMETERS if name in more}
    # The usual cost has its power already, so another power is one of the distance itself.
    if metric == "sqeuclidean" and "power" in of_cost:
        metric = "euclidean"
    of_method = {name: _value(value, name) if name in _METHOD_PARAMETERS else "" for name, value in more.items()}
    return Keywords(metric, kind, absolute, of_cost, of_kind, method, of_method, limits)
