"""Hands arrays to the desktop program."""

import csv
import json
import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _keywords
from ._arrays import Floats, Input, matrix_and_weights
from ._bins import histograms_of
from ._labels import is_named
from ._transport import samples


def show(X: ArrayLike | None = None, Y: ArrayLike | None = None, a: ArrayLike | None = None, b: ArrayLike | None = None,
         metric: str = "sqeuclidean", method: str = "exact", tol: float = 1e-4, time_limit: float | None = 3, *,
         C: ArrayLike | None = None, block: bool = False, **more: Any) -> None:
    """Opens a problem in the window, with a first run of at most `time_limit` seconds.

    show(X, Y, a, b)       points, as for `solve_sample`
    show(a=a, b=b)         two histograms or images, as for `distances`
    show(C=C, a=a, b=b)    a matrix of costs, as for `solve`

    The other keywords are those of `solve_sample`. With `block`, it returns only when the window is closed.
    It needs the program `otlab`, which pip does not install.
    """
    costs = None
    if X is not None and Y is not None and C is None:
        source, target = samples(X, Y, a, b, metric)
        if metric == "greatcircle" and (source.axes or target.axes):  # lest an array borrow the other's names
            source, target = (side._replace(axes=side.axes or ["lat", "lon"]) for side in (source, target))
    elif X is None and Y is None and C is not None:
        costs, source, target = matrix_and_weights(C, a, b, "the cost matrix")
    elif X is None and Y is None and a is not None and b is not None:
        source, target = histograms_of([a, b], ["a", "b"])
    else:
        raise TypeError("show takes points as X and Y, histograms as a= and b=, or a matrix of costs as C=")
    source.measure().validate()
    target.measure().validate()
    keywords = _keywords.sort(metric, method, tol, time_limit, more, source.axes)
    program = _program()
    folder = Path(tempfile.mkdtemp(prefix="otlab-"))
    workspace = folder / "From Python.otlab"
    try:
        for words in _saved(folder, source, target, costs, X is not None):
            workspace.unlink(missing_ok=True)
            solved = subprocess.run([program, "solve", *words, *_options(keywords, C is not None), "--json", "--save",
                                     workspace.name], cwd=folder, capture_output=True, text=True, check=False)
            summary = json.loads(solved.stdout) if workspace.exists() else {}
            if (summary.get("rows"), summary.get("cols")) == (source.masses.size, target.masses.size):
                break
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


def _saved(folder: Path, source: Input, target: Input, costs: Floats | None, are_samples: bool) -> Iterator[list[str]]:
    """Writes the inputs, and gives the words with which `otlab solve` reads them, the best first.

    Names in a table can be misread, such as a last row called Total. The last words leave nothing to guess.
    """
    def save(name: str, array: Floats) -> str:
        np.save(folder / name, array)
        return name + ".npy"

    def save_table(name: str, header: list[Any], rows: Iterable[Iterable[Any]]) -> str:
        with open(folder / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([header, *rows])
        return f"{name}.csv"

    if costs is not None and is_named(source.labels) and is_named(target.labels):
        rows = ([name, *row] for name, row in zip(source.labels, costs.tolist()))
        yield [*(save_table(each.name, ["name", "weight"], zip(each.labels, each.masses.tolist()))
                 for each in (source, target)), "--decimal=point", "--cost", save_table("C", ["name", *target.labels], rows)]
    words = [] if costs is None else ["--cost", save("C", costs)]
    for side, weights_name, (name, masses, positions, axes, _) in (("source", "a", source), ("target", "b", target)):
        if positions is None:
            words += [save(name, masses), f"--{side}-as={'grid' if masses.ndim == 2 else 'histogram'}"]
            continue
        words += [f"--{side}-as={'points' if are_samples or positions.shape[1] > 1 else 'histogram'}",
                  f"--{side}-weight", save(weights_name, masses.ravel())]
        # Names say which is the latitude, and that a single row is one point.
        if axes or not are_samples or len(positions) == 1:
            columns = ",".join(str(k + 1) for k in range(positions.shape[1]))
            header = [str(axis) for axis in axes] or [f"x{k + 1}" for k in range(positions.shape[1])]
            words += [save_table(name, header, positions.tolist()), f"--{side}-header=yes",
                      f"--{side}-decimal=point", f"--{side}-coords={columns}"]
        else:
            words.append(save(name, positions))
    yield words


def _options(keywords: _keywords.Keywords, has_costs: bool) -> list[str]:
    values: dict[str, Any] = {"method": keywords.method, **keywords.of_cost, **keywords.limits}
    if not has_costs:
        values["metric"] = keywords.metric
    if keywords.of_kind:
        values[keywords.kind] = ",".join(map(str, keywords.of_kind.values()))
    return ([f"--{name.replace('_', '-')}={value}" for name, value in values.items()] + ["--absolute"] * keywords.absolute +
            [f"--set={name}={value}" for name, value in keywords.of_method.items()])
