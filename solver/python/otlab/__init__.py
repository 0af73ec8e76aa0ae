"""Optimal transport, with a certificate for every answer.

    >>> import otlab
    >>> otlab.solve_sample([0, 1, 2], [3, 4, 5]).distance
    3.0

solve_sample   transport between two sets of points
solve          transport under a matrix of costs
distances      the distance between every two of many inputs
barycenter     the mean of several histograms or images
emd, emd2      in place of POT's functions of the same names
methods        the methods and their parameters
show           opens the inputs in the window
"""

from ._catalog import methods
from ._core import VERSION as _VERSION
from ._many import barycenter, distances
from ._pot import emd, emd2
from ._results import BarycenterResult, ConvergenceWarning, Record, Result
from ._transport import solve, solve_sample
from ._window import show

__version__ = _VERSION
__all__ = ["BarycenterResult", "ConvergenceWarning", "Record", "Result", "barycenter", "distances", "emd", "emd2",
           "methods", "show", "solve", "solve_sample"]
