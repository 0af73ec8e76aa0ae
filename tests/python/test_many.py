import numpy as np
import pandas as pd
import pytest

import otlab

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def test_distances_between_clouds_are_those_of_each_pair():
    random = np.random.default_rng(1)
    clouds = [random.random((size, 2)) for size in (5, 9, 7)]
    weights = [random.dirichlet([1] * len(cloud)) for cloud in clouds]
    wanted = np.array([[otlab.solve_sample(X, Y, a, b).distance for Y, b in zip(clouds, weights)]
                       for X, a in zip(clouds, weights)])
    assert otlab.distances(clouds, weights=weights) == pytest.approx(wanted)
    assert otlab.distances(clouds[:1], clouds[1:], weights=weights) == pytest.approx(wanted[:1, 1:])


def test_distances_between_histograms():
    assert otlab.distances(np.eye(3), histograms=True)[0] == pytest.approx([0, 1, 2])
    assert otlab.distances(np.eye(3), positions=[0, 10, 15])[0] == pytest.approx([0, 10, 15])
    assert otlab.distances(np.eye(4).reshape(4, 2, 2), histograms=True)[0] == pytest.approx([0, 1, 1, 2**0.5])
    assert otlab.distances(np.eye(2), C=[[0, 3], [4, 0]]) == pytest.approx(np.array([[0, 3], [4, 0]]))
    with pytest.warns(UserWarning, match="histograms=True"):
        otlab.distances(np.eye(3))


def test_series_are_histograms_on_their_labels():
    counts = [pd.Series(values).value_counts() for values in ([10, 20, 20], [10, 10, 50])]
    assert otlab.distances(counts, histograms=True, metric="euclidean")[0, 1] == pytest.approx(40 / 3)
    binned = [pd.Series(pd.cut(values, [0, 10, 30])).value_counts() for values in ([1], [11])]
    assert otlab.distances(binned, histograms=True)[0, 1] == pytest.approx(15)
    named = [pd.Series({"a": 1, "b": 0, "c": 0}), pd.Series({"c": 0, "b": 0, "a": 1})]
    with pytest.warns(UserWarning, match="one unit apart"):
        result = otlab.barycenter(named)
    assert result.bins == ["a", "b", "c"] and result.barycenter == pytest.approx([1, 0, 0])
    C = pd.DataFrame([[0, 3], [4, 0]], ["b", "a"], ["b", "a"])
    assert otlab.distances([pd.Series({"a": 1}), pd.Series({"b": 1})], C=C)[0, 1] == pytest.approx(4)


def test_a_bad_or_unfinished_pair_is_named():
    with pytest.raises(ValueError, match=r"inputs\[1\]: .* NaN"):
        otlab.distances([[1, 2], [np.nan]])
    with pytest.raises(ValueError, match=r"inputs\[0\] and against\[1\]"):
        otlab.distances([[1, 2]], [[3], [[1, 2]]])
    with pytest.warns(otlab.ConvergenceWarning, match=r"inputs\[0\] and inputs\[1\]"):
        otlab.distances([[1, 2, 7], [3, 4, 6]], method="ipot", max_iter=1)


def test_a_barycenter_lies_between_its_inputs():
    result = otlab.barycenter(np.eye(5)[[0, 4]], [3, 1])
    assert result.method == "exact" and result.barycenter == pytest.approx([0, 1, 0, 0, 0])
    corners = np.eye(9)[[0, 8]].reshape(2, 3, 3)
    assert otlab.barycenter(corners, tol=1e-3).barycenter == pytest.approx(np.eye(9)[4].reshape(3, 3), abs=1e-2)
    with pytest.raises(ValueError, match=r"histograms\[1\]"):
        otlab.barycenter([[1, 2], [1, 2, 3]])
