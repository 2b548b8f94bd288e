import GTC
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from provercal_core.results.air_deviations import largest_change
from provercal_core.rounding import Rounding, fixed
from provercal_core.uncertainty import fits, quantiles
from provercal_core.uncertainty.budget import NORMAL, Budget
from provercal_core.units import LITRE


@pytest.mark.parametrize("dof", [1, 2, 3, 9, 30, 155, 999, 1000, 5000, 10**9])
@pytest.mark.parametrize("probability", [0.75, 0.84135, 0.975, 0.97725, 0.995, 0.999995])
def test_students_t_agrees_with_scipy(probability, dof):
    assert quantiles.student_t(probability, dof) == pytest.approx(
        stats.t.ppf(probability, dof), rel=1e-9
    )


def test_infinite_degrees_of_freedom_give_the_normal_quantile():
    assert quantiles.student_t(0.975, None) == pytest.approx(stats.norm.ppf(0.975), rel=1e-14)


@pytest.mark.parametrize("numerator", [1, 2, 4, 19, 99])
@pytest.mark.parametrize("denominator", [1, 2, 13, 40.5, 1000, 10**6])
def test_f_agrees_with_scipy(numerator, denominator):
    assert quantiles.fisher_f(0.95, numerator, denominator) == pytest.approx(
        stats.f.ppf(0.95, numerator, denominator), rel=1e-7
    )


def test_every_operator_propagates_as_in_gtc():
    def model(a, b):
        return (2 - a) * (b + 1) / (a * b) ** 1.5 - 3 / b + (-a) * 0.5 + (4 + a - 1) / 7 + 2 * b

    budget = Budget()
    ours = model(
        1.5 + budget.common("a", 0.1, "L", NORMAL, 4), 2.5 + budget.common("b", 0.3, "L", NORMAL, 9)
    )
    reference = model(GTC.ureal(1.5, 0.1, 4), GTC.ureal(2.5, 0.3, 9))
    u, dof, _ = budget.combine(ours, 0.95)
    assert ours.value == pytest.approx(reference.x, rel=1e-14)
    assert u == pytest.approx(reference.u, rel=1e-12)
    assert dof == pytest.approx(reference.df, rel=1e-12)


@pytest.mark.parametrize(("kind", "combined"), [("common", 4.0), ("independent", 2.0)])
def test_a_shared_error_adds_linearly_and_others_in_quadrature(kind, combined):
    budget = Budget()
    total = sum(getattr(budget, kind)("drop", 1.0, "L", NORMAL) for _ in range(4))
    assert budget.combine(total, 0.95)[0] == combined


@pytest.mark.parametrize("u", [0.1, 0.3, 0.7, 1e-3, 49.0])
def test_nine_degrees_of_freedom_give_the_k_of_sp_250_72(u):
    budget = Budget()
    _, _, k = budget.combine(budget.common("repeatability", u, "L", NORMAL, 9), 0.95)
    assert round(k, 2) == 2.26


def test_a_line_fit_agrees_with_scipy():
    xs, ys = [0.0, 1.0, 2.5, 4.0], [1.0, 2.9, 6.2, 8.8]
    line, reference = fits.Line(xs, ys), stats.linregress(xs, ys)
    assert (line.slope, line.intercept) == pytest.approx((reference.slope, reference.intercept))


@pytest.mark.parametrize(
    ("value", "expanded", "shown"),
    [
        (100.00234, 0.01803, "100.002 0.018"),
        (100.00234, 0.0996, "100.00 0.10"),
        (3787.219, 5.76, "3787.2 5.8"),
        (37872.19, 576.0, "37870 580"),
    ],
)
def test_u_is_shown_to_two_digits_and_the_value_to_the_same_place(value, expanded, shown):
    rounding = Rounding(LITRE, expanded)
    assert f"{rounding.number(value)} {rounding.number(expanded)}" == shown


def test_nothing_is_shown_as_minus_zero():
    assert fixed(-0.0004, 3, signed=True) == "0.000"


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(-9, 9)), max_size=20), st.integers(0, 30))
def test_the_largest_change_is_that_of_the_worst_pair_close_enough_in_time(timed, within):
    pairs = [a - b for at, a in timed for then, b in timed if abs(at - then) <= within]
    assert largest_change(timed, within) == max(pairs, default=0)
