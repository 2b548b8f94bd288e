import pytest

from provercal_wire.pt100_curve import Curve


@pytest.mark.parametrize(
    ("ohms", "celsius"), [(80.31, -50), (96.09, -10), (100, 0), (107.79, 20), (138.51, 100)]
)
def test_resistance_converts_as_in_the_table_of_iec_60751(ohms, celsius):
    assert Curve(100.0).celsius(ohms) == pytest.approx(celsius, abs=0.013)


def test_the_term_below_zero_is_applied():
    assert Curve(100.0).celsius(18.52) == pytest.approx(-200, abs=0.02)
