import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from provercal_core import SheetError, units
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema import quantities
from provercal_core.schema.vessels import EXPANSION
from tests.sheets import CUBIC_INCH, GALLON

READING = quantities.QuantityKind(units.VOLUME, -1e7, 1e7, "under 10 000 m3", "-2.5 in3")


def read(text, field=READING, **others):
    return field.read(text, "value", DecimalMarks({"value": text, **others})).value


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        *[
            (text, READING, 5 * CUBIC_INCH)
            for text in (
                "5in^3",
                "5 in³",
                "+5 cu in",
                "5 cu. in.",
                "5 cubic inches",
                " 5.\u202fIN3 ",
            )
        ],
        *[(f"{minus}1.5\xa0mL", READING, -0.0015) for minus in "-−–—‑"],
        ("- .5 L", READING, -0.5),
        ("100 GAL", quantities.VOLUME, 100 * GALLON),
        ("100 US gallons", quantities.VOLUME, 100 * GALLON),
        ("20 litres", quantities.VOLUME, 20),
        ("20 Liters", quantities.VOLUME, 20),
        ("0,25 m³", quantities.VOLUME, 250),
        ("250 cc", quantities.VOLUME, 0.25),
        *[
            (text, quantities.VOLUME, 1000.5)
            for text in ("1,000.5 L", "1.000,5 L", "1 000,5 L", "1'000.5 L", "1\u2009000.5 L")
        ],
        ("1,000,000 mL", quantities.VOLUME, 1000),
        *[
            (text, quantities.REFERENCE_TEMPERATURE, 140 / 9)
            for text in ("60 F", "60°F", "60 ºF", "60 deg. F", "60 degrees Fahrenheit", "60℉")
        ],
        ("0.09 degF", quantities.TEMPERATURE_UNCERTAINTY, 0.05),
        ("±0.05 K", quantities.TEMPERATURE_UNCERTAINTY, 0.05),
        *[
            (text, EXPANSION, 4.77e-5)
            for text in (
                "2.65 x 10-5 / °F",
                "2.65×10⁻⁵/°F",
                "2,65E-05 per degF",
                "2.65*10^−5 °F⁻¹",
                "0.000 026 5 /F",
                "0.0000265 1/°F",
                "47.7 ppm/K",
                "2,650e-5 /degF",
            )
        ],
        ("29.92 inHg", quantities.AIR_PRESSURE, 29.92 * 3386.38864),
        ("760 mm Hg", quantities.AIR_PRESSURE, 101325.01),
        ("45 %RH", quantities.HUMIDITY, 0.45),
    ],
)
def test_a_quantity_is_read_as_people_write_it(text, field, value):
    assert read(text, field) == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "other", "litres"),
    [
        ("1,000 L", "0.5 L", 1000),
        ("1,000 L", "0,5 L", 1),
        ("1.000 L", "0,5 L", 1000),
        ("1.000 L", "0.5 L", 1),
        ("1.000 L", "5 L", 1),
        ("0,125 L", "0.5 L", 0.125),
    ],
)
def test_the_files_other_numbers_settle_a_separator(text, other, litres):
    assert read(text, other=other) == litres


@pytest.mark.parametrize("others", [[], ["0.5 L", "0,5 L"], ["2,500 L"], ["version 1.5"]])
def test_a_separator_that_nothing_settles_is_refused(others):
    with pytest.raises(SheetError, match=r"ambiguous: it may mean 1000 or 1\.000"):
        read("1,000 L", others=others)


def test_a_value_is_written_back_with_a_decimal_point_and_all_its_digits():
    quantity = quantities.VOLUME.read("1,250 litres", "value", DecimalMarks(["0,5 L"]))
    assert (quantity.text, quantity.value) == ("1.250 L", 1.25)


def test_an_absolute_pressure_is_never_spelt_as_a_gauge_one():
    assert read("99 kPag", quantities.GAUGE_PRESSURE) == 99
    with pytest.raises(SheetError, match="a unit of gauge pressure, where absolute"):
        read("99 kPag", quantities.AIR_PRESSURE)


@given(st.text("0123456789.-e", min_size=1, max_size=9), st.sampled_from(["0.5 L", "0,5 L"]))
def test_the_short_cut_for_canonical_text_reads_as_the_long_way_does(digits, other):
    def outcome(unit):
        try:
            return READING.read(f"{digits} {unit}", "value", DecimalMarks([other])).text
        except SheetError:
            return "refused"

    assert outcome("L") == outcome("litres")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5", "no unit"),
        (5.0, "needs a unit"),
        ("5 kg", "a unit of mass, where volume is due"),
        ("5 dry gal", "unknown unit"),
        ("1/2 gal", "unknown unit"),
        ("1 1/2 gal", "unknown unit"),
        ("5 5 gal", "grouped wrongly"),
        ("1,00,0 gal", "grouped wrongly"),
        ("1.2.3 gal", "grouped wrongly"),
        ("nan gal", "does not start with a number"),
        ("--5 gal", "does not start with a number"),
        ("1e999 gal", "must be under"),
        ("2 x 105 gal", "unclear power"),
        ("±5 gal", "one sign"),
        ("1" * 500 + " gal", "too long"),
    ],
)
def test_what_is_not_a_quantity_is_refused_with_its_cause(text, cause):
    with pytest.raises(SheetError, match=cause):
        read(text)


@given(st.text("0123456789.,' -+ex^/⁻⁵L", max_size=12))
def test_any_text_gives_a_value_in_range_or_a_refusal(text):
    with contextlib.suppress(SheetError):
        assert abs(read(text + "L")) <= READING.high
