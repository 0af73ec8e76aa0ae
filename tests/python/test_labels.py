"""Labels are followed, refused or warned of: any other warning fails these tests."""

import datetime
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pandas import DataFrame, Series
from pytest import approx

import otlab

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PRICES = DataFrame([[1, 9, 5], [8, 2, 7]], ["Kiel", "New York"], ["r", "s", "t"])
SUPPLY, DEMAND = Series({"New York": 1, "Kiel": 3}), Series({"t": 1, "r": 2, "s": 1})
PLAN = np.array([[2, 0, 1], [0, 1, 0]])


def counts(values):
    return Series(values).value_counts()


def apart(*histograms, **keywords):
    return otlab.distances(histograms, histograms=True, metric="euclidean", **keywords)[0, 1]


@pytest.mark.parametrize("C, a, b", [
    (PRICES, SUPPLY, DEMAND), (PRICES.T, SUPPLY, DEMAND), (PRICES, SUPPLY.to_dict(), DEMAND.to_dict()),
    (PRICES, SUPPLY.rename(str.upper), [2, 1, 1]), (PRICES, SUPPLY.rename({"New York": "New.York"}), DEMAND),
    (PRICES.set_axis(["7", "8", "9"], axis=1), SUPPLY, DEMAND.set_axis([9, 7, 8])),
    (PRICES.set_axis([-1, 1]), SUPPLY.set_axis([1, -1]), DEMAND),
    (PRICES.set_axis(["p", "p"]), Series([3, 1], ["p", "p"]), DEMAND)])
def test_weights_find_their_rows_and_columns(C, a, b):
    assert 4 * otlab.solve(C, a, b).plan.toarray() == approx(PLAN)
    assert otlab.emd(a, b, C).tolist() == PLAN.tolist() and otlab.emd2(a, b, C) == 9


def test_a_matrix_may_hold_further_places_or_name_one_edge():
    assert otlab.emd(SUPPLY, {"t": 3, "s": 1}, PRICES).tolist() == [[0, 0, 3], [0, 1, 0]]
    square = DataFrame([[0, 3], [4, 0]], ["p", "q"])
    assert otlab.solve(square, {"q": 1, "p": 0}, {"q": 0, "p": 1}).objective == approx(4)
    assert otlab.solve(square.T, {"q": 1, "p": 0}, {"q": 0, "p": 1}).objective == approx(3)
    assert otlab.emd2(SUPPLY, DataFrame({"now": DEMAND, "then": [4, 0, 0]}), PRICES) == [9, 22]


def test_samples_are_weighed_by_row():
    X = DataFrame({"x": [0, 10, 20]}, [7, 3, 5])
    assert otlab.solve_sample(X, [0], Series({3: 1, 5: 0, 7: 0})).distance == approx(10)
    with pytest.warns(UserWarning, match="no weight for 7, 3 of X"):
        assert otlab.solve_sample(X, [0], Series({5: 1})).distance == approx(20)
    clouds, weights = Series({"p": [0, 1], "q": [5, 7]}), Series({"q": [0, 1], "p": [1, 0]})
    assert otlab.distances(clouds, weights=weights)[0, 1] == approx(7)


def test_columns_go_by_name():
    X = DataFrame([[0, 10, 20]], columns=["cd4", "cd3", "cd8"])
    renamed = X[["cd8", "cd4", "cd3"]].rename(columns={"cd8": "cd8a"})
    with pytest.warns(UserWarning, match="cd8 with cd8a"):
        assert otlab.solve_sample(X, renamed).distance == 0
    assert otlab.distances([X.values, X, X.iloc[:, ::-1]]).max() == 0
    here, there = DataFrame({"lon": [120], "lat": [0]}), DataFrame({"Latitude": [3], "gpsLng": [124]})
    assert otlab.solve_sample(here, there).distance == approx(5)
    with pytest.warns(UserWarning, match="latitude is first"):
        assert otlab.solve_sample(here, [[0, 120]], metric="greatcircle").distance == approx(0)
    early, late = DataFrame({"km": [0], "hour": [1]}), DataFrame({"hour": [23], "km": [30]})
    assert otlab.solve_sample(early, late, period={"hour": 24}).objective == approx(904)


def test_bins_find_their_positions_and_costs():
    first, second = counts(list("CCCAB")), counts(list("AAABC"))
    where = Series({"A": 0, "D": 4, "B": 1, "C": 10})
    for positions in (where, where.to_frame("x"), where.to_dict()):
        assert apart(first, second, positions=positions) == approx(4)
    C = DataFrame(abs(where.values - where.values[:, None]), where.index, where.index).iloc[:, ::-1]
    assert apart(first, second, C=C) == approx(4)
    assert otlab.distances([SUPPLY], [DEMAND], C=PRICES.T)[0, 0] == approx(9 / 4)
    mean = otlab.barycenter([{"A": 1}, {"C": 1}], positions=where)
    assert dict(zip(mean.bins, mean.barycenter)) == approx({"A": 0, "D": 1, "B": 0, "C": 0}, abs=1e-3)
    with pytest.warns(UserWarning, match="in the order p, q"):
        assert apart({"p": 1, "q": 0}, {"q": 1, "p": 0}, positions=[0, 5]) == approx(5)


@pytest.mark.parametrize("first, second, distance", [
    ([30, 10, 10], [40, 40, 20], 50 / 3),
    (pd.cut([1, 1], [0, 10, 30]), pd.cut([11], [0, 10, 30]), 15),
    (*(pd.Categorical(each, ["low", "mid", "high"], ordered=True) for each in (["low"], ["high", "high", "mid"])), 5 / 3),
    (pd.to_datetime(["2024-03-01", "2024-03-01", "2024-02-28"]), [datetime.date(2024, 3, 11)], 32 / 3),
    (pd.PeriodIndex(["2023-11"], freq="M"), pd.PeriodIndex(["2024-02"], freq="M"), 3),
    (pd.to_timedelta(["12h"]), pd.to_timedelta(["2D"]), 1.5),
    ([datetime.time(8)], [datetime.time(9, 30)], 1.5)])
def test_bins_lie_where_their_labels_say(first, second, distance):
    first, second = counts(first), counts(second)
    assert apart(first, second) == approx(distance)
    assert apart(first[first > 0], second[second > 0]) == approx(distance)


def test_bins_of_other_shapes():
    assert apart(Series([1, 2, 1], [5, 9, 5]), {5: 1}) == approx(2)
    here, there = DataFrame({"x": [0], "y": [0]}), DataFrame({"x": [30], "y": [40]})
    assert apart(here.value_counts(), there.value_counts()) == approx(50)
    assert apart(pd.crosstab(here.x, here.y), pd.crosstab(there.x, there.y)) == approx(50)
    assert apart(counts([1]).to_frame("then"), counts([8]).to_frame("now")) == approx(7)
    image = DataFrame([[1, 2], [3, 4]], [1, 2], [1, 2])
    mean = otlab.barycenter([image, image.iloc[::-1, ::-1]])
    assert mean.bins == [(1, 1), (1, 2), (2, 1), (2, 2)] and mean.barycenter == approx(image.values / 10, abs=1e-3)


def test_a_barycenter_is_weighed_by_label():
    rows = DataFrame(np.eye(5)[[0, 4]], ["early", "late"])
    for histograms in (rows, [rows.loc["early"], rows.loc["late"]]):
        assert otlab.barycenter(histograms, Series({"late": 3, "early": 1})).barycenter.argmax() == 3
    assert otlab.barycenter([rows.loc["late"], rows.loc["early"]], Series([3, 1])).barycenter.argmax() == 3


@pytest.mark.parametrize("words, value, call", [
    ("paired in order", 9, lambda: otlab.emd2({"Kiel": 3, "NY": 1}, DEMAND, PRICES)),
    ("paired in order", 9, lambda: otlab.emd2(Series([3, 1]), DEMAND, PRICES)),
    ("its own order", 0, lambda: otlab.emd2({"p": 1, "q": 0}, {"q": 1, "p": 0}, 1 - np.eye(2))),
    ("low, mid, High were put", 2, lambda: apart({"low": 1, "high": 0}, {"low": 0, "mid": 0, "High": 1})),
    ("taken to be 10, 30", 20, lambda: apart({30: 0, 10: 1}, [0, 1])),
    ("taken for points", 0, lambda: otlab.distances([counts([1, 1, 2]), counts([8, 8, 9])])[0, 1])])
def test_a_guess_is_said(words, value, call):
    with pytest.warns(UserWarning, match=words):
        assert call() == approx(value)


@pytest.mark.parametrize("words, call", [
    ("'NY', which is not among the rows", lambda: otlab.solve(PRICES, {"NY": 1, "Kiel": 3})),
    ("'r' is repeated", lambda: otlab.solve(PRICES, b=Series(1, ["s", "r", "r"]))),
    ("2 weights, but X has 3", lambda: otlab.solve_sample(Series([1, 2, 3]), [1], Series([1, 1]))),
    ("'q', which is not among the labels of positions", lambda: apart({"p": 1}, {"q": 1}, positions={"r": 0, "p": 1})),
    ("bin NaN has no position", lambda: apart(Series([1, None]).value_counts(dropna=False), {1: 1})),
    ("inf.* has no position", lambda: apart(counts(pd.cut([1], [0, 2, np.inf])), {1: 1})),
    ("another order", lambda: apart(PRICES[["r", "s"]].value_counts(), PRICES[["s", "r"]].value_counts())),
    ("different labels", lambda: otlab.solve_sample([Series({"x": 0, "y": 1}), Series({"y": 1, "x": 0})], [[0, 1]])),
    ("period has labels", lambda: otlab.solve_sample([1], [2], period={"hour": 24}))])
def test_labels_that_cannot_be_followed_are_refused(words, call):
    with pytest.raises(ValueError, match=words):
        call()


def test_pandas_is_optional():
    script = "import sys, otlab; otlab.distances([{1: 1}, {2: 1}], histograms=True); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
