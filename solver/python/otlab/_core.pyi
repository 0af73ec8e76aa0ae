from typing import Any

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

VERSION: str
COSTS: dict[str, dict[str, Any]]
KINDS: dict[str, dict[str, Any]]
METHODS: dict[str, dict[str, Any]]
BARYCENTER_METHODS: dict[str, dict[str, Any]]

class Measure:
    name: str
    axes: list[str]
    @staticmethod
    def histogram(weights: _Floats, /) -> Measure: ...
    @staticmethod
    def points(positions: _Floats, dimension: int, weights: _Floats, /) -> Measure: ...
    @staticmethod
    def grid(weights: _Floats, rows: int, cols: int, /) -> Measure: ...
    def total(self) -> float: ...
    def validate(self) -> None: ...

class Formulation:
    def __init__(self, metric: str, kind: str, absolute: bool, /) -> None: ...
    def set(self, name: str, value: float | str, /) -> None: ...
    def use_costs(self, costs: _Floats, rows: int, cols: int, /) -> None: ...

class Options:
    def __init__(self, method: str, parameters: dict[str, float | str], tol: float, kkt: float | None,
                 max_iter: int | None, max_inner: int | None, time_limit: float | None, threads: int, /) -> None: ...

class Plan:
    def nonzeros(self) -> int: ...
    def fill(self, zeros: _Floats, /) -> None: ...
    def entries(self) -> bytearray: ...  # an int64 source, an int64 target and a float64 mass each

def solve(formulation: Formulation, source: Measure, target: Measure, options: Options, callback: object,
          /) -> dict[str, Any]: ...
def solve_exactly(formulation: Formulation, source: Measure, target: Measure,
                  /) -> tuple[str | None, float, Plan, bytearray, bytearray]: ...  # any fault, the objective, plan, f, g
def distances(formulation: Formulation, rows: list[Measure], cols: list[Measure], options: Options, out: _Floats,
              /) -> list[tuple[int, int, float, str]]: ...
def barycenter(formulation: Formulation, measures: list[Measure], weights: list[float], options: Options,
               callback: object, /) -> dict[str, Any]: ...
