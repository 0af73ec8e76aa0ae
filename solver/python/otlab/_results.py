"""What the solvers return."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._labels import warn

ENTRY = np.dtype([("source", np.int64), ("target", np.int64), ("mass", np.float64)])


class ConvergenceWarning(UserWarning):
    """A run ended before it reached its tolerance, or settled very far from the optimum. Its bounds still hold."""


class Record(NamedTuple):
    """What one certificate proved: the optimum lies between `lower_bound` and `objective`."""

    iteration: int
    inner_iterations: int
    seconds: float
    objective: float
    lower_bound: float
    gap: float
    marginal_error: float | None
    kkt: float | None


Callback = Callable[[Record], object]


def relayed(callback: Callback | None) -> Callable[[tuple[Any, ...]], bool] | None:
    """As the solver calls it: with a plain tuple, to ask whether to go on."""
    if callback is None:
        return None
    if not callable(callback):
        raise TypeError(f"callback is {callback!r}; it must be a function of one record")
    receiver = callback

    def relay(record: tuple[Any, ...]) -> bool:
        try:
            receiver(Record(*record))
        except StopIteration:
            return False
        return True

    return relay


class Summary:
    """What every run reports."""

    _SHOWN: tuple[str, ...] = ("objective", "lower_bound")

    def __init__(self, fields: dict[str, Any]) -> None:
        last = Record(*fields["last"])
        self._records = fields["history"]
        self.status: str = fields["status"]
        self.succeeded: bool = fields["succeeded"]
        self.reason: str = fields["reason"]
        self.method: str = fields["method"]
        self.parameters: dict[str, float | str] = fields["parameters"]
        self.scale: float = fields["scale"]
        self.objective = last.objective
        self.lower_bound = last.lower_bound
        self.gap = last.gap
        self.marginal_error = last.marginal_error
        self.kkt = last.kkt
        self.iterations = last.iteration
        self.inner_iterations = last.inner_iterations
        self.seconds = last.seconds

    @cached_property
    def history(self) -> dict[str, NDArray[Any]]:
        """An array for each field of `Record`, with NaN where a figure is not defined."""
        return {name: np.array(column, int if "iteration" in name else float)
                for name, column in zip(Record._fields, zip(*self._records))}

    def __repr__(self) -> str:
        lines = {name: f"{getattr(self, name):.10g}" for name in self._SHOWN if getattr(self, name) is not None}
        lines |= {"gap": f"{self.gap:.2g}", "iterations": f"{self.iterations:,}", "seconds": f"{self.seconds:.3g}"}
        return "\n".join([f"{type(self).__name__} of {self.method}: {self.status}. {self.reason}",
                          *(f"  {name:13}{value}" for name, value in lines.items())])


def warn_if_unfinished(summary: Summary) -> None:
    if summary.succeeded and summary.gap <= 2:
        return
    fault = "proves little" if summary.succeeded else "did not converge"
    warn(f"{summary.method} {fault}. {summary.reason} The optimum lies between {summary.lower_bound:.8g} and "
         f"{summary.objective:.8g}.", ConvergenceWarning)


class Result(Summary):
    """The answer to a transport problem, with its proof.

    status, reason   how the run ended; `succeeded` is true if it converged, or settled where that is the method's aim
    objective        the value of `plan`, and so at least the optimum
    lower_bound      at most the optimum, as `potentials` prove
    gap              (objective - lower_bound) / |objective|
    distance         the Wasserstein distance, or None where the problem has none
    total_cost       the cost of the plan in the units of the source's weights
    plan             a row for each source and a column for each target
    potentials       a pair of arrays, for the sources and for the targets
    history          an array for each field of `Record`

    The other figures of the command line's summary are here too, under the same names.
    """

    _SHOWN = ("distance", "objective", "lower_bound")

    def __init__(self, fields: dict[str, Any], mass_unit: float) -> None:
        super().__init__(fields)
        self._plan = fields["plan"]
        self.problem: str = fields["problem"]
        self.distance: float | None = fields["distance"]
        self.transport_cost: float = fields["transport_cost"]
        self.total_cost = self.transport_cost * mass_unit
        self.moved: float = fields["moved"]
        self.potentials: tuple[Floats, Floats] = (np.frombuffer(fields["f"]), np.frombuffer(fields["g"]))
        self.rows = len(self.potentials[0])
        self.cols = len(self.potentials[1])

    @cached_property
    def nonzeros(self) -> int:
        """How many entries of the plan are positive."""
        return int(self._plan.nonzeros())

    @cached_property
    def plan(self) -> Any:
        """A SciPy `csr_array` from `exact`, or if nine entries in ten are 0. Otherwise a NumPy array.

        It is written out on first use, so a result takes little memory until then.
        """
        if self.method != "exact" and 10 * self.nonzeros > self.rows * self.cols:
            dense = np.zeros((self.rows, self.cols))
            self._plan.fill(dense)
            return dense
        from scipy.sparse import csr_array  # here, as it takes longer to import than most solves

        entries = np.frombuffer(self._plan.entries(), ENTRY)
        return csr_array((entries["mass"], (entries["source"], entries["target"])), shape=(self.rows, self.cols))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"plan": self.plan, "nonzeros": self.nonzeros, "_plan": None}


class BarycenterResult(Summary):
    """`barycenter` holds masses that add up to 1, in the shape of the inputs. The figures are as in `Result`.

    If the inputs had labels, `bins` has that of each mass: for tables, pairs of a row's and a column's, row by row.
    """

    def __init__(self, fields: dict[str, Any], shape: tuple[int, ...], bins: list[Any]) -> None:
        super().__init__(fields)
        self.barycenter: Floats = np.frombuffer(fields["masses"]).reshape(shape)
        self.bins = bins
