import numpy as np
import pytest

import otlab

C = np.array([[1, 5, 9], [7, 2, 4]])


def test_the_plan_and_its_cost_are_in_the_given_units():
    assert otlab.emd([2, 1], [1, 1, 1], C) == pytest.approx(np.array([[1, 1, 0], [0, 0, 1]]))
    assert otlab.emd2([2, 1], [1, 1, 1], C, numItermax=10**6) == pytest.approx(10)


@pytest.mark.parametrize("most, parts", [(2, 1), (50, 1), (10**12, 1), (2, 49), (50, 10), (50, 777)])
def test_multiples_of_a_unit_give_a_plan_of_such_multiples(most, parts):
    random = np.random.default_rng(most)
    a = random.integers(1, most, 49)
    b, costs = random.multinomial(a.sum(), [1 / 30] * 30), random.integers(0, 9, (49, 30))
    plan, log = otlab.emd(a / parts, b / parts, costs, log=True)
    whole = (plan * parts).round()
    assert (plan == whole / parts).all() and (whole.sum(1) == a).all() and (whole.sum(0) == b).all()
    assert log["cost"] * parts == pytest.approx((whole * costs).sum()) and otlab.emd2(a, b, costs) == (whole * costs).sum()


def test_other_weights_are_not_rounded():
    assert set(otlab.emd([], [], np.eye(49)).flat) == {0, 1 / 49}
    for small in (1e-9, np.pi / 10):
        weights = [1, small, 2]
        assert otlab.emd(weights, weights, 1 - np.eye(3)).diagonal() == pytest.approx(weights, rel=1e-6, abs=0)


def test_an_empty_list_means_equal_weights():
    assert otlab.emd2([], [], C) == pytest.approx(17 / 6)
    assert otlab.emd2([2, 1], [], C) == pytest.approx(10)
    assert otlab.emd2([], [2, 2, 2], C) == pytest.approx(17)


def test_the_log_has_centered_potentials():
    a, b = np.array([2, 1]), np.array([3, 0, 0])
    plan, log = otlab.emd(a, b, C, log=True)
    assert log["warning"] is None and log["cost"] == pytest.approx((plan * C).sum())
    assert a @ log["u"] == pytest.approx(4.5) and b @ log["v"] == pytest.approx(4.5)
    assert (log["u"][:, None] + log["v"] <= C + 1e-12).all()
    cost, log = otlab.emd2(a, b, C, return_matrix=True)
    assert cost == pytest.approx(9) and log["G"] == pytest.approx(plan)


def test_each_column_is_a_target():
    assert otlab.emd2([2, 1], [[1, 3], [1, 0], [1, 0]], C) == pytest.approx([10, 9])


def test_totals_must_agree():
    with pytest.raises(ValueError, match="3 and 6"):
        otlab.emd([2, 1], [2, 2, 2], C)
    assert otlab.emd2([2, 1], [2, 2, 2], C, check_marginals=False) == pytest.approx(10)
