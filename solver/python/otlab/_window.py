"""Hands arrays to the desktop program."""

import csv
import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _keywords
from ._arrays import Floats, floats, histogram, points, positions_of, weights_of
from ._labels import is_named, labels_of, matched
from ._transport import matrix_and_weights, with_axes_of


def show(X: ArrayLike | None = None, Y: ArrayLike | None = None, a: ArrayLike | None = None, b: ArrayLike | None = None,
         metric: str = "sqeuclidean", method: str = "exact", tol: float = 1e-4, time_limit: float | None = 3, *,
         C: ArrayLike | None = None, block: bool = False, **more: Any) -> None:
    """Opens a problem in the window, with a first run of at most `time_limit` seconds.

    show(X, Y, a, b)       points, as for `solve_sample`
    show(a=a, b=b)         two histograms on a line, or two images
    show(C=C, a=a, b=b)    a matrix of costs, as for `solve`

    The other keywords are those of `solve_sample`. With `block`, it returns only when the window is closed.
    It needs the program `otlab`, which pip does not install.
    """
    keywords = _keywords.sort(metric, method, tol, time_limit, more)
    program = _program()
    folder = Path(tempfile.mkdtemp(prefix="otlab-"))
    workspace = folder / "From Python.otlab"
    try:
        words = _saved(folder, X, with_axes_of(X, Y, metric), a, b, C) + _options(keywords, C is not None)
        solved = subprocess.run([program, "solve", *words, "--save", workspace.name], cwd=folder, capture_output=True,
                                text=True, check=False)
        if not workspace.exists():
            raise ValueError(solved.stderr.strip().rpartition("otlab: ")[2].replace(".npy", ""))
        workspace.chmod(0o400)  # so that Save asks for a place that lasts
        window = _open(program, workspace)
    except BaseException:
        shutil.rmtree(folder)
        raise

    def clear_up() -> None:
        window.wait()
        shutil.rmtree(folder, ignore_errors=True)

    if block:
        clear_up()
    else:
        threading.Thread(target=clear_up, daemon=True).start()


def _program() -> str:
    """The one that was built with this package, or else the installed one."""
    program = shutil.which("otlab", path=Path(__file__).resolve().parents[2]) or shutil.which("otlab")
    if program is None:
        raise RuntimeError("show needs the program otlab on the PATH; ./run package builds it as a Debian package")
    if not any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")):
        raise RuntimeError("there is no display to open the window on")
    return program


def _open(program: str, workspace: Path) -> "subprocess.Popen[bytes]":
    """In a session of its own, so that Ctrl+C in Python leaves the window alone."""
    return subprocess.Popen([program, workspace], stdin=subprocess.DEVNULL, start_new_session=True)


def _saved(folder: Path, X: Any, Y: Any, a: Any, b: Any, C: Any) -> list[str]:
    """Writes the inputs, and returns the words with which `otlab solve` reads them without a guess."""
    def save(name: str, array: Floats) -> str:
        np.save(folder / name, array)
        return name + ".npy"

    def save_table(name: str, header: list[Any], rows: Iterable[Iterable[Any]]) -> str:
        with open(folder / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([header, *rows])
        return f"{name}.csv"

    if X is None and Y is None and C is not None:
        costs, sent, received = matrix_and_weights(C, a, b)
        sources, targets = labels_of(C, "index"), labels_of(C, "columns")
        if is_named(sources) and is_named(targets):
            return [save_table("a", ["name", "weight"], zip(sources, sent.tolist())),
                    save_table("b", ["name", "weight"], zip(targets, received.tolist())), "--decimal=point", "--cost",
                    save_table("C", ["name", *targets], ([name, *row] for name, row in zip(sources, costs.tolist())))]
        return [save("a", sent), save("b", received), "--as", "histogram", "--cost", save("C", costs)]
    if X is None and Y is None and a is not None and b is not None:
        histogram(a, "a").validate()
        histogram(b, "b").validate()
        sent, received = floats(a, "a", 1, 2), floats(b, "b", 1, 2)
        return [save("a", sent), save("b", received), "--as", "grid" if sent.ndim == 2 else "histogram"]
    if X is None or Y is None or C is not None:
        raise TypeError("show takes points as X and Y, histograms as a= and b=, or a matrix of costs as C=")
    words = ["--as", "points"]
    for side, name, data, weights_name, weights in (("source", "X", X, "a", a), ("target", "Y", Y, "b", b)):
        measure = points(data, weights, name, weights_name)
        measure.validate()
        positions = positions_of(data, name)
        masses = weights_of(matched(weights, "index", data, "index"), name, len(positions), "")
        words += [f"--{side}-weight", save(weights_name, masses)]
        if measure.axes:  # their names say which is the latitude
            columns = ",".join(str(k + 1) for k in range(len(measure.axes)))
            words += [save_table(name, measure.axes, positions.tolist()), f"--{side}-header=yes",
                      f"--{side}-decimal=point", f"--{side}-coords={columns}"]
        else:
            words.append(save(name, positions))
    return words


def _options(keywords: _keywords.Keywords, has_costs: bool) -> list[str]:
    values: dict[str, Any] = {"method": keywords.method, **keywords.of_cost, **keywords.limits}
    if not has_costs:
        values["metric"] = keywords.metric
    if keywords.of_kind:
        values[keywords.kind] = ",".join(map(str, keywords.of_kind.values()))
    return ([f"--{name.replace('_', '-')}={value}" for name, value in values.items()] + ["--absolute"] * keywords.absolute +
            [f"--set={name}={value}" for name, value in keywords.of_method.items()])
