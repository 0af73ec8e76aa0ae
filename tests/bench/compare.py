"""Times whole solves beside POT in one run, and prints Markdown tables. Use ./run bench."""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

# These would pin OpenBLAS to a slower kernel, to our advantage.
for variable in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(variable, None)

import cv2
import numpy as np
import ot
import otlab
from PIL import Image
from scipy.stats import wasserstein_distance

Array = Any
PROGRAM = os.path.abspath(sys.argv[1])
PHOTOS = "/usr/share/backgrounds/mate/nature"


@dataclass
class Problem:
    files: list[str]
    weights: list[Array]
    points: list[Array]

    def dense(self, heavier: float = 1) -> tuple[Array, Array, Array]:
        """As POT takes it, with the cost over its largest entry."""
        cost = ot.dist(*self.points)
        a, b = (w / w.sum() for w in self.weights)
        return a, b * heavier, cost / cost.max()


def clouds(size: int, heavier: float = 1) -> Problem:
    """Yang and Toh's mixture problem."""
    random = np.random.default_rng(size)
    problem = Problem([], [], [])
    for name, total in (("source.csv", 1.0), ("target.csv", heavier)):
        centers = random.choice([-20, -10, 0, 10, 20], (size, 3), p=random.dirichlet([3] * 5))
        points = centers + random.normal(0, 5**0.5, (size, 3))
        weights = random.random(size)
        weights *= total / weights.sum()
        np.savetxt(name, np.c_[points, weights], delimiter=",", header="x,y,z,weight", comments="")
        problem.files.append(name)
        problem.weights.append(weights)
        problem.points.append(points)
    return problem


def grids(side: int, kind: str) -> Problem:
    """Two photos, white noise, or two flat discs on an empty ground."""
    cells = np.argwhere(np.ones((side, side))).astype(float)
    problem = Problem([], [], [cells, cells])
    for k, photo in enumerate(("Dune", "LadyBird")):
        image: Array
        if kind == "photos":
            image = np.asarray(Image.open(f"{PHOTOS}/{photo}.jpg").convert("L").resize((side, side)), float) + 1
        elif kind == "noise":
            image = np.random.default_rng(k).random((side, side))
        else:
            image = (np.hypot(*(cells / side - 0.4 - 0.2 * k).T) < 0.35 - 0.1 * k).reshape(side, side) * 1.0
        np.savetxt(f"grid{k}.csv", image, delimiter=",")
        problem.files.append(f"grid{k}.csv")
        problem.weights.append(image.ravel())
    return problem


def samples(x: Array, y: Array) -> Problem:
    np.save("x.npy", x)
    np.save("y.npy", y)
    return Problem(["x.npy", "y.npy", "--as", "points"], [], [])


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def launch(words: list[str]) -> tuple[dict[str, Any], float]:
    """The program's summary, and its peak memory in MB."""
    done = subprocess.run(["time", "-qf", "%M", PROGRAM, *words, "--json"], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    return json.loads(done.stdout), int(done.stderr.split()[-1]) / 1024


def ours(problem: Problem, options: str, runs: int) -> tuple[float, float]:
    """The least seconds of some runs, and the peak memory."""
    results = [launch(["solve", *problem.files, *options.split()]) for _ in range(runs)]
    return min(summary["seconds"] for summary, _ in results), max(peak for _, peak in results)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def compare(work: str, problem: Problem, options: str, peer: str, seconds: float) -> None:
    one, _ = ours(problem, options + " --threads 1", 1)
    two, _ = ours(problem, options + " --threads 2", 3)
    row(work, f"{one:.3f}", f"{two:.3f}", peer, f"{seconds:.2f}", f"{seconds / two:.1f}x")


def numpy_ipot(a: Array, b: Array, cost: Array, steps: int) -> None:
    kernel, plan, v = np.exp(-cost / 0.1), np.outer(a, b), np.ones(len(b))
    for _ in range(steps):
        plan = plan * kernel
        u = a / (plan @ v)
        v = b / (u @ plan)
        plan = u[:, None] * plan * v


def against_pot() -> None:
    heading("work", "1 thread, s", "2 threads, s", "peer", "peer, s", "ratio")
    for size, steps in ((2000, 1000), (5000, 200)):
        problem = clouds(size)
        dense = problem.dense()
        compare(f"Sinkhorn, epsilon 0.05, {size:,} a side, {steps:,} steps", problem,
                f"--method sinkhorn --set epsilon=0.05 --tol 0 --max-iter {steps}",
                "`sinkhorn`", timed(lambda: ot.sinkhorn(*dense, 0.05, numItermax=steps, stopThr=0)))
        compare(f"exact, {size:,} a side", problem, "", "`emd`", timed(lambda: ot.emd2(*dense, numItermax=10**9)))

    problem = clouds(2000)
    dense = problem.dense()
    compare("Sinkhorn, epsilon 1e-4, 2,000 a side, 1,000 steps", problem,
            "--method sinkhorn --set epsilon=1e-4 --tol 0 --max-iter 1000", "`sinkhorn_log`, from 10 steps",
            100 * timed(lambda: ot.sinkhorn(*dense, 1e-4, method="sinkhorn_log", numItermax=10, stopThr=0)))
    compare("IPOT, 2,000 a side, 3,000 steps", problem, "--method ipot --tol 0 --max-iter 3000",
            "NumPy, from 50 steps", 60 * timed(lambda: numpy_ipot(*dense, 50)))
    compare("exact, quadratic, 2,000 a side", problem, "--quadratic 1", "`smooth_ot_dual`",
            timed(lambda: ot.smooth.smooth_ot_dual(*dense, 1, numItermax=1000, stopThr=1e-15)))

    problem = clouds(1000, 1.5)
    dense = problem.dense(1.5)
    compare("exact, unbalanced, 1,000 a side", problem, "--unbalanced 1", "1,000 steps of `mm_unbalanced`",
            timed(lambda: ot.unbalanced.mm_unbalanced(*dense, 1, numItermax=1000, stopThr=0)))
    for kind in ("photos", "noise", "discs"):
        problem = grids(64, kind)
        dense = problem.dense()
        compare(f"exact, 64 x 64 {kind}", problem, "", "`emd`", timed(lambda: ot.emd2(*dense, numItermax=10**9)))


def other_shapes() -> None:
    heading("work", "1 thread, s", "2 threads, s", "peer", "peer, s", "ratio")
    random = np.random.default_rng(1)

    x, y = random.gamma(2, 10, (2, 10**6, 1))
    compare("W1 on a line, a million samples", samples(x, y), "--metric euclidean", "SciPy's `wasserstein_distance`",
            timed(lambda: wasserstein_distance(x[:, 0], y[:, 0])))
    x, y = random.standard_normal((2, 4000, 784))
    compare("784 dimensions, 4,000 a side", samples(x, y), "", "`dist` and `emd`",
            timed(lambda: ot.emd2([], [], ot.dist(x, y), numItermax=10**9)))

    x, y = random.random((2, 500, 2))
    signatures = [np.c_[np.ones(500), each].astype(np.float32) for each in (x, y)]
    compare("W1 in the plane, 500 a side", samples(x, y), "--metric euclidean", "OpenCV's `EMD`",
            timed(lambda: cv2.EMD(*signatures, cv2.DIST_L2)))

    small = random.random((60, 8, 8))
    for k, image in enumerate(small):
        np.save(f"small{k}.npy", image)
    weights, cost = [image.ravel() / image.sum() for image in small], ot.dist(np.argwhere(np.ones((8, 8))) / 1)
    peer = timed(lambda: [ot.emd2(a, b, cost) for k, a in enumerate(weights) for b in weights[:k]])
    words = ["distances", *(f"small{k}.npy" for k in range(60)), "-o", "distances.npy", "--threads"]
    one, two = timed(lambda: launch([*words, "1"])), min(timed(lambda: launch([*words, "2"])) for _ in range(3))
    row("all pairs of 60 images of 8 x 8, start to exit", f"{one:.3f}", f"{two:.3f}", "a loop over `emd`", f"{peer:.2f}",
        f"{peer / two:.1f}x")


def from_python() -> None:
    heading("points a side", "`otlab.emd2`, ms", "`ot.emd2`, ms", "ratio", "`solve_sample`, ms", "`ot.dist` and `emd2`, ms", "ratio")
    for size, calls in ((30, 300), (300, 10), (3000, 1)):
        problem = clouds(size)
        a, b, cost = problem.dense()
        x, y = problem.points
        works: list[Callable[[], object]] = [
            lambda: otlab.emd2(a, b, cost), lambda: ot.emd2(a, b, cost, numItermax=10**9),
            lambda: otlab.solve_sample(x, y, a, b), lambda: ot.emd2(a, b, ot.dist(x, y), numItermax=10**9)]
        times = [1000 / calls * min(timed(lambda: [work() for _ in range(calls)]) for _ in range(3)) for work in works]
        row(f"{size:,}", *(cell for own, peer in (times[:2], times[2:])
                           for cell in (f"{own:.4g}", f"{peer:.4g}", f"{peer / own:.1f}x")))


def tenfold() -> None:
    """Where ten times the points take far more than ten times as long."""
    heading("`exact` on", "2,000 a side, s", "20,000 a side, s", "ratio")
    shapes: list[tuple[str, int, Callable[[Array, Array], tuple[Array, Array]], str]] = [
        ("points in a square", 2, lambda x, y: (x, y), ""),
        ("the same, partial", 2, lambda x, y: (x, y + 0.5), "--partial 60%"),
        ("the same, unbalanced", 2, lambda x, y: (x, y + 0.5), "--unbalanced 1"),
        ("the same, quadratic", 2, lambda x, y: (x, y), "--quadratic 1"),
        ("36 places, repeated", 2, lambda x, y: (np.round(5 * x), np.round(5 * y**2)), ""),
        ("a circle, W2", 1, lambda x, y: (x, y**2), "--period 1"),
        ("two squares apart, W1", 2, lambda x, y: (x, y + 0.5), "--metric euclidean"),
        ("a slanted line in the plane, W1", 1, lambda x, y: (x * [1, 2], y**2 * [1, 2]), "--metric euclidean"),
        ("5 dimensions, city block", 5, lambda x, y: (x, y), "--metric cityblock"),
        ("a line, power 0.5", 1, lambda x, y: (x, y**2), "--power 0.5")]
    for name, dimension, shape, options in shapes:
        small, large = (ours(samples(*shape(*np.random.default_rng(1).random((2, size, dimension)))), options, 1)[0]
                        for size in (2000, 20000))
        row(name, f"{small:.2f}", f"{large:.2f}", f"{large / small:.0f}x")


def papers_methods() -> None:
    heading("method", "steps", "inner steps", "seconds", "over 750 steps of POT's Sinkhorn")
    problem = clouds(2000)
    dense = problem.dense()
    yardstick = timed(lambda: ot.sinkhorn(*dense, 0.05, numItermax=750, stopThr=0))
    for kind, names in (("", "ipot ieppa bhpe v-ieppa ippa v-ippa hpe ahpe"), ("--unbalanced 1", "ibpuot aibpuot"),
                        ("--quadratic 1", "v-ibpgm")):
        for name in names.split():
            summary, _ = launch(["solve", *problem.files, *kind.split(), "--method", name,
                                 "--time-limit", str(20 * yardstick)])
            ratio = f"{summary['seconds'] / yardstick:.1f}x"
            row(f"`{name}`", f"{summary['iterations']:,}", f"{summary['inner_iterations']:,}", f"{summary['seconds']:.1f}",
                ratio if summary["status"] == "converged" else f"still at {summary['gap']:.0e} after {ratio}")


def growth() -> None:
    heading("work", "seconds", "peak MB")
    cases: list[tuple[str, Callable[[], Problem], str]] = [
        ("exact, 5,000 a side", lambda: clouds(5000), ""),
        ("exact, 50,000 a side", lambda: clouds(50000), ""),
        ("exact, a million a side in the plane", lambda: samples(*np.random.default_rng(1).random((2, 10**6, 2))), ""),
        ("IPOT, 1,000 steps, 500 a side", lambda: clouds(500), "--method ipot --tol 0 --max-iter 1000"),
        ("IPOT, 1,000 steps, 5,000 a side", lambda: clouds(5000), "--method ipot --tol 0 --max-iter 1000"),
        ("AHPE to a gap of 1e-3, 10,000 a side", lambda: clouds(10000), "--method ahpe --tol 1e-3"),
        ("exact, 128 x 128 photos", lambda: grids(128, "photos"), ""),
        ("exact, 128 x 128 discs", lambda: grids(128, "discs"), ""),
        ("exact, 256 x 256 photos", lambda: grids(256, "photos"), ""),
        ("exact, city block, 256 x 256 photos", lambda: grids(256, "photos"), "--metric cityblock"),
        ("IPOT, 300 steps, 128 x 128 photos", lambda: grids(128, "photos"), "--method ipot --tol 0 --max-iter 300"),
    ]
    for work, make, options in cases:
        seconds, peak = ours(make(), options, 1)
        row(work, f"{seconds:.2f}", f"{peak:.0f}")


def busy_machine() -> None:
    heading("work", "1 thread, s", "2 threads, s", "ratio")
    problem = clouds(2000)
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as hog:
        try:
            for work, options in (("IPOT, 3,000 steps", "--method ipot --tol 0 --max-iter 3000"),
                                  ("V-iEPPA, 50 steps", "--method v-ieppa --tol 0 --max-iter 50")):
                one, two = (ours(problem, f"{options} --threads {count}", 3)[0] for count in (1, 2))
                row(work, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}x")
        finally:
            hog.kill()


def colors() -> None:
    heading("work", "seconds", "peak MB", "peer", "peer, s", "peer over ours")

    def transfer(work: str, photo: str, peer: str, seconds: float) -> None:
        words = ["color", photo, "--like", "Storm.png", "-o", "out.jpg"]
        own = min(timed(lambda: launch(words)) for _ in range(2))
        row(work, f"{own:.2f}", f"{launch(words)[1]:.0f}", peer, f"{seconds:.2f}", f"{seconds / own:.2f}x")

    pixels = []
    for name in ("Dune", "Storm"):
        image = Image.open(f"{PHOTOS}/{name}.jpg").resize((1280, 800))
        image.save(f"{name}.png")
        pixels.append(np.asarray(image, float).reshape(-1, 3) / 255)
    x, y = pixels
    transfer("1 megapixel, from start to exit", "Dune.png", "`EMDTransport`",
             timed(lambda: ot.da.EMDTransport().fit(Xs=x[::1024], Xt=y[::1024]).transform(Xs=x)))
    Image.open(f"{PHOTOS}/Dune.jpg").resize((8000, 6000)).save("large.jpg", quality=92)
    transfer("48-megapixel JPEG", "large.jpg", "Pillow, only decoding and encoding",
             timed(lambda: Image.open("large.jpg").save("copy.jpg", quality=92)))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        against_pot()
        other_shapes()
        from_python()
        tenfold()
        papers_methods()
        busy_machine()
        growth()
        colors()
