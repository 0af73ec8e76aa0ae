import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from scipy.stats import wasserstein_distance

import otlab

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def clouds(m, n, dimension=2):
    random = np.random.default_rng(m * n)
    return random.random((m, dimension)), random.random((n, dimension))


def best_matching(C):
    return C[linear_sum_assignment(C)].mean()


@pytest.mark.parametrize("metric", ["sqeuclidean", "euclidean", "cityblock", "cosine"])
@pytest.mark.parametrize("size", [20, 400])
def test_samples_are_matched_optimally_and_the_result_proves_it(metric, size):
    X, Y = clouds(size, size, 3)
    C = cdist(X, Y, metric)
    result = otlab.solve_sample(X, Y, metric=metric)
    f, g = result.potentials
    assert result.status == "converged" and result.succeeded and result.kkt < 1e-12
    assert result.objective == pytest.approx(best_matching(C), rel=1e-10)
    assert scipy.sparse.issparse(result.plan) and result.plan.nnz == result.nonzeros == size
    assert (result.plan.toarray() * C).sum() == pytest.approx(result.objective)
    assert (f[:, None] + g - C).max() < 1e-12
    assert f.mean() + g.mean() == pytest.approx(result.lower_bound)


def test_weighted_samples_on_a_line():
    (x, a), (y, b) = (each.T for each in clouds(50, 70))
    result = otlab.solve_sample(x, y, a / a.sum(), b / b.sum(), "euclidean")
    assert result.distance == pytest.approx(wasserstein_distance(x, y, a, b), rel=1e-10)


@pytest.mark.parametrize("convert", [
    np.ndarray.tolist, np.asfortranarray, lambda C: C.astype(">f4"), lambda C: C.astype(np.uint8),
    lambda C: C.astype(np.float16), lambda C: C.astype(np.longdouble), lambda C: C.astype(object),
    lambda C: np.repeat(C, 2, 1)[:, ::2], lambda C: C[::-1].copy()[::-1], np.ma.array, pd.DataFrame,
    lambda C: np.frombuffer(C.tobytes()).reshape(C.shape)])
def test_any_real_type_and_order(convert):
    C = np.array([[1.0, 5, 9], [7, 2, 4]])
    assert otlab.solve(convert(C), [2, 1], (1, 1, 1)).total_cost == pytest.approx(10)


def test_pandas_labels_decide_before_order():
    C = pd.DataFrame([[1, 9], [9, 1]], ["p", "q"], ["r", "s"])
    assert otlab.solve(C, pd.Series({"q": 1, "p": 3}), pd.Series({"r": 3, "s": 1})).objective == pytest.approx(1)
    assert otlab.solve(C, pd.Series({"Q": 1, "P": 3}), pd.Series({"r": 3, "s": 1})).objective == pytest.approx(1)
    assert otlab.emd2(pd.Series({"q": 1, "p": 3}), [3, 1], C) == pytest.approx(4)
    with pytest.warns(UserWarning, match="p, q do not match r, s"):
        otlab.solve(C.T, pd.Series({"p": 3, "q": 1}))
    here, there = pd.DataFrame({"lon": [120], "lat": [0]}), pd.DataFrame({"lat": [90], "lon": [5]})
    assert otlab.solve_sample(here, there, metric="greatcircle").distance == pytest.approx(10007.557, abs=1e-3)


def test_keywords_reach_the_cost_the_kind_and_the_method():
    assert otlab.solve_sample([23], [1], metric="euclidean", period=24).distance == pytest.approx(2)
    assert otlab.solve_sample([[23, 0]], [[1, 23]], period=(24, 0)).objective == pytest.approx(4 + 23**2)
    assert otlab.solve_sample([0], [2], power=3).objective == pytest.approx(8)
    spare = otlab.solve([[1], [5]], [4, 4], [6], partial="all")
    assert spare.problem == "partial" and spare.plan.toarray().ravel() == pytest.approx([4, 2])
    assert otlab.solve([[1], [5]], [4, 4], [6], partial=3).moved == pytest.approx(3)
    assert otlab.solve([[1]], [1], [1], unbalanced=(2, 3), absolute=True).moved == pytest.approx(np.exp(-1 / 5))
    assert otlab.solve([[1]], quadratic=4).objective == pytest.approx(3)
    assert otlab.solve(np.eye(2), method="ipot", beta=np.float32(0.5), inner=2).parameters == {"beta": 0.5, "inner": 2}


def test_a_smooth_plan_is_dense():
    result = otlab.solve(cdist(*clouds(9, 7)), method="sinkhorn", epsilon=0.3)
    assert result.status == "settled" and isinstance(result.plan, np.ndarray)
    assert result.plan.sum(0) == pytest.approx(1 / 7) and result.plan.sum(1) == pytest.approx(1 / 9)


def test_the_callback_gets_the_history_on_the_callers_thread():
    seen = []
    result = otlab.solve(cdist(*clouds(30, 40)), method="ipot", tol=1e-3,
                         callback=lambda record: seen.append((record.gap, threading.get_ident())))
    assert seen == [(gap, threading.get_ident()) for gap in result.history["gap"]]
    assert len(seen) > 5 and result.history["iteration"][-1] == result.iterations


def endless(callback):
    return otlab.solve_sample(*clouds(30, 40), method="ipot", tol=0, max_iter=10**9, callback=callback)


def test_a_callback_can_end_the_run():
    def stop(record):
        if record.iteration == 3:
            raise StopIteration

    with pytest.warns(otlab.ConvergenceWarning, match="stopped"):
        result = endless(stop)
    assert (result.status, result.iterations, result.succeeded) == ("cancelled", 3, False)
    with pytest.raises(ZeroDivisionError):
        endless(lambda record: 1 / 0)


@pytest.mark.parametrize("call", [
    lambda: endless(None), lambda: otlab.distances(clouds(30, 40), method="ipot", tol=0, max_iter=10**9),
    lambda: otlab.barycenter(np.eye(9) + 1, method="ipot-wb", tol=0, max_iter=10**9)])
def test_ctrl_c_ends_a_run_that_would_go_on(call):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    # The timer's thread only runs if the solver has let go of the interpreter.
    threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def test_warnings_point_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = otlab.solve(cdist(*clouds(2, 3)), [1, 1], [1, 2, 3], method="ipot", max_iter=1)
    assert [each.filename for each in caught] == [__file__] * 2
    assert "2 and 6" in str(caught[0].message) and caught[1].category is otlab.ConvergenceWarning
    assert "ipot: limit" in repr(result)


def test_a_settled_run_that_proves_little_warns():
    C = cdist(*clouds(20, 20))
    C[0, 0] = 1e30
    with pytest.warns(otlab.ConvergenceWarning, match="proves little"):
        assert otlab.solve(C, method="sinkhorn").status == "settled"


@pytest.mark.parametrize("size", [30, 600])
def test_python_may_exit_while_a_daemon_thread_solves(size):
    script = f"""
import itertools, threading, time, numpy, otlab
C = numpy.random.default_rng(1).random(({size}, {size}))
threading.Thread(target=lambda: [otlab.emd2([], [], C) for _ in itertools.count()], daemon=True).start()
time.sleep(0.1)"""
    assert subprocess.run([sys.executable, "-c", script], timeout=60, check=False).returncode == 0


def test_a_result_survives_pickling():
    result = otlab.solve_sample(*clouds(5, 6))
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result) and (copy.plan != result.plan).nnz == 0 and len(copy.history["gap"]) > 0


SQUARE = np.ones((2, 2))


@pytest.mark.parametrize("error, words, call", [
    (ValueError, "a: .* negative", lambda: otlab.solve(SQUARE, [1, -1])),
    (ValueError, "3 weights, but the cost matrix has 2 rows", lambda: otlab.solve(SQUARE, [1, 1, 1])),
    (ValueError, "must be 2-D", lambda: otlab.solve([1, 2])),
    (ValueError, "no values", lambda: otlab.solve_sample([], [1])),
    (ValueError, "Y: .* NaN", lambda: otlab.solve_sample([1], [np.nan])),
    (ValueError, "X is 2-dimensional and Y is 1-", lambda: otlab.solve_sample(SQUARE, [1])),
    (ValueError, "masked", lambda: otlab.solve(np.ma.masked_equal(np.eye(2), 0))),
    (ValueError, "infeasible", lambda: otlab.solve([[np.inf]])),
    (ValueError, "'betta'; it takes beta", lambda: otlab.solve(SQUARE, method="ipot", betta=1)),
    (ValueError, "sinkhorn", lambda: otlab.solve(SQUARE, method="sinkorn")),
    (ValueError, "one of sqeuclidean", lambda: otlab.solve_sample([1], [1], metric="l3")),
    (ValueError, "cost matrix has no parameter 'power'", lambda: otlab.solve(SQUARE, power=2)),
    (ValueError, "different problems", lambda: otlab.solve(SQUARE, quadratic=1, partial="all")),
    (ValueError, "time limit", lambda: otlab.solve(SQUARE, time_limit=-1)),
    (ValueError, "whole number", lambda: otlab.solve(SQUARE, max_iter=1.5)),
    (TypeError, "complex", lambda: otlab.solve(SQUARE * 1j)),
    (TypeError, "text", lambda: otlab.solve([["1"]])),
    (TypeError, "column 'name' of X", lambda: otlab.solve_sample(pd.DataFrame({"x": [1], "name": ["a"]}), [[1, 2]])),
    (ValueError, "no parameter 'M'", lambda: otlab.barycenter(SQUARE, M=SQUARE)),
    (TypeError, "toarray", lambda: otlab.solve(scipy.sparse.eye(2))),
    (TypeError, "unbalanced is True", lambda: otlab.solve(SQUARE, unbalanced=True)),
    (TypeError, "callback", lambda: otlab.solve(SQUARE, callback=1))])
def test_bad_input_is_named(error, words, call):
    with pytest.raises(error, match=words):
        call()


def test_every_listed_method_runs_with_its_listed_defaults():
    for kind, keywords in (("plain", {}), ("quadratic", {"quadratic": 1}), ("unbalanced", {"unbalanced": 1})):
        assert len(otlab.methods(kind)) > 1
        for name, method in otlab.methods(kind).items():
            defaults = {each.name: each.default for each in method.parameters.values()}
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", otlab.ConvergenceWarning)
                result = otlab.solve_sample(*clouds(4, 5), method=name, max_iter=3, **keywords, **defaults)
            assert result.lower_bound <= result.objective + 1e-12
