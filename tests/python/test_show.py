import json
import subprocess

import numpy as np
import pandas as pd
import pytest

import otlab


@pytest.fixture
def shown(monkeypatch):
    """Calls show, and returns the run in the workspace that the window would have opened."""
    opened = []

    def list_instead(program, workspace):
        opened.append((workspace, json.loads(subprocess.check_output([program, "show", workspace, "--json"]))))
        return subprocess.Popen(["true"])

    def show(*arguments, **keywords):
        otlab.show(*arguments, **keywords, block=True)
        workspace, contents = opened.pop()
        assert not workspace.parent.exists()
        return contents["runs"][0]

    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(otlab._window, "_open", list_instead)
    return show


def test_the_window_gets_the_problem_that_python_solves(shown):
    random = np.random.default_rng(1)
    X, Y, a = random.random((9, 9)), random.random((5, 9)), random.random(9)
    for keywords in ({}, {"metric": "cityblock", "power": 2}, {"partial": "50%"},
                     {"unbalanced": (1, 2), "method": "ibpuot", "beta": 0.05, "tol": 1e-3, "absolute": True}):
        assert shown(X, Y, a, **keywords)["objective"] == pytest.approx(otlab.solve_sample(X, Y, a, **keywords).objective)
    assert shown([0, 1], [3, 4])["distance"] == pytest.approx(3)
    assert shown([[0, 0]], [[3, 4]])["distance"] == pytest.approx(5)
    assert shown(C=X, a=a)["objective"] == pytest.approx(otlab.solve(X, a).objective)
    named = pd.DataFrame([[1.125, np.inf], [7, 2]], ["p, or so", "q"], ["r", "s"])
    assert shown(C=named, a=pd.Series({"q": 3, "p, or so": 1}))["objective"] == pytest.approx(1.125 / 4 + 7 / 4 + 1)
    assert shown(a=[1, 0, 0], b=[0, 0, 1])["distance"] == pytest.approx(2)
    assert shown(a=[[1, 0], [0, 0]], b=[[0, 0], [0, 1]])["objective"] == pytest.approx(2)
    here, there = pd.DataFrame({"lon": [120], "lat": [0]}), pd.DataFrame({"lat": [90], "lon": [5]})
    assert shown(here, there, metric="greatcircle")["distance"] == pytest.approx(10007.557, abs=1e-3)


def test_the_window_follows_labels(shown):
    assert shown(a=pd.Series([1, 1, 2]).value_counts(), b={12: 1, 11: 2})["distance"] == pytest.approx(10)
    assert shown(a={(0, 0): 1}, b={(3, 4): 1})["distance"] == pytest.approx(5)
    assert shown(a={1.5: 1}, b={1.5: 1})["distance"] == 0
    X = pd.DataFrame([[0, 10, 20], [1, 1, 1]], ["p", "q"], ["count", "id", "cd8"])
    with pytest.warns(UserWarning, match="cd8 with cd8a"):
        assert shown(X, X.iloc[:1, ::-1].rename(columns={"cd8": "cd8a"}), {"q": 0, "p": 1})["distance"] == 0
    with pytest.warns(UserWarning, match="latitude is first"):
        assert shown(pd.DataFrame({"lon": [60], "lat": [0]}), [[0, 60]], metric="greatcircle")["distance"] == 0


@pytest.mark.parametrize("labels", [["p", "q", "Total"], ["p", "p", "q"], ["1", "2", "x"], ["#p", "", "NA"],
                                    ["p", "P", None], ["1-2", "3-4", "9-10"], ["name", "weight", "a\nb"]])
def test_no_label_changes_the_problem_in_the_window(shown, labels):
    C, a, b = pd.DataFrame([[1, 2, 3], [5, 4, 9], [6, 6, 12]], labels, labels), [1, 2, 3], [3, 1, 4]
    assert shown(C=C, a=a, b=b)["objective"] == pytest.approx(otlab.emd2(a, b, C, check_marginals=False) / 6)


def test_what_cannot_be_shown_is_named(shown, monkeypatch):
    with pytest.raises(ValueError, match="betta"):
        shown([1], [2], method="ipot", betta=1)
    with pytest.raises(TypeError, match="C="):
        shown(np.eye(2))
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(RuntimeError, match="no display"):
        shown([1], [2])
