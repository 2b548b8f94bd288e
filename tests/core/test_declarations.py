"""A field's declaration is all that reading, writing and reporting its default need."""

import pytest

from provercal_core import SheetError, air, compute, units
from provercal_core.calculation import evaluate, read_sheet
from provercal_core.methods.transfer import Drop, TransferRun
from provercal_core.schema import quantities
from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.sheet import AIR_FORMULA, Formulas
from provercal_core.schema.table import declare, field, read_alone, reported_field
from tests.sheets import by_hand, case, changed


@declare
class RunWithMore(TransferRun):
    later_temperature: Quantity | None = field(quantities.WATER_TEMPERATURE, default=None)
    """Later temperature: Of the water in the hose."""
    settling: Quantity = reported_field(quantities.DURATION, default="2 min")
    """Settling: How long the water stood."""


RUN = {"temperature": "20 degC", "drops": [{"standard": "S", "temperature": "20 degC"}]}


def test_a_new_field_is_read_checked_and_written_back():
    run = read_alone(RunWithMore, RUN | {"Later temperature": "68,0 °F"}, "run 1")
    assert run.later_temperature.value == pytest.approx(20)
    assert run.to_json() == RUN | {"later_temperature": "68.0 degF"}
    assert read_alone(RunWithMore, RUN).later_temperature is None
    with pytest.raises(SheetError, match=r"run 1, later_temperature: .* under 40"):
        read_alone(RunWithMore, RUN | {"later_temperature": "40 degC"}, "run 1")
    with pytest.raises(SheetError, match='did you mean "later_temperature"'):
        read_alone(RunWithMore, RUN | {"later_temprature": "20 degC"})


def test_a_subclasss_field_is_unknown_to_its_parent():
    with pytest.raises(SheetError, match='unknown key "later_temperature"'):
        read_alone(TransferRun, RUN | {"later_temperature": "20 degC"})


def test_a_default_is_written_in_only_once_it_was_used():
    run = read_alone(RunWithMore, RUN)
    assert run.to_json(with_defaults=True) == RUN
    assert (run.settling.value, run.is_given("settling")) == (120, False)
    assert run.to_json(with_defaults=True) == RUN | {"settling": "2 min"}
    assert run.to_json() == RUN


def test_a_value_that_is_set_later_replaces_a_default_that_was_used():
    run = read_alone(RunWithMore, RUN)
    assert run.settling.text == "2 min"
    run.settling = Quantity.of("30", units.DURATION.named("s"))
    assert run.to_json(with_defaults=True)["settling"] == "30 s"


def test_a_table_built_in_code_leaves_out_plain_defaults():
    temperature = Quantity.of("18.250", units.CELSIUS)
    drop = Drop(standard="S", temperature=temperature, typed=False, reading=None)
    assert drop.to_json() == {"standard": "S", "temperature": "18.250 degC"}
    with pytest.raises(TypeError, match="Drop has no temprature"):
        Drop(standard="S", temprature=temperature)


def test_a_reading_in_per_cent_is_a_share_of_its_own_vessel():
    prover = read_sheet(by_hand([0], {"prover.division": "0.01 %"})).prover  # of 100 L
    reading = VolumeOrShare.of("-0.05", prover.reading_unit)
    assert (reading.text, prover.litres(reading)) == ("-0.05 %", pytest.approx(-0.05))


def test_a_sheet_offers_every_formula_for_the_air():
    assert set(AIR_FORMULA.choices) == set(air.DENSITY_FORMULAS)
    assert Formulas().air == air.DEFAULT_FORMULA


def test_one_sheets_defaults_do_not_reach_the_next():
    evaluate(read_sheet(case("lpg-up-and-down") | {"uncertainty": {}})).result()
    assert "uncertainty.gauge" not in compute(by_hand([0, 1]))["defaults"]


@pytest.mark.parametrize(
    ("changes", "code", "values"),
    [
        ({"job.deviations": ["Rain"]}, "stated_on_sheet", {"text": "Rain"}),
        (
            {"job.date": "2026-03-04", "standard.0.due": "2026-03-03"},
            "overdue",
            {"equipment": "S", "due": "2026-03-03"},
        ),
        (
            {"run.1.drops.0.drain_time": "36 s"},
            "drain_time",
            {"time_s": 36, "due_s": 30, "place": "run 2, drop 1", "vessel": "S"},
        ),
        (
            {"run.0.pour_time": "24 s"},
            "pour_time",
            {"time_s": 24, "due_s": 30, "place": "run 1", "vessel": "P"},
        ),
        (
            {"job.air": {"humidity": "75 %"}},
            "humidity_out_of_range",
            {"value": 75, "low": 35, "high": 65, "unit": "%"},
        ),
        (
            {
                "job.air": {"temperature": "20 degC", "time": "2026-03-04T09:00"},
                "run.0.air": {"temperature": "23 degC", "time": "2026-03-04T09:30"},
            },
            "air_temperature_changed",
            {"change": 3, "limit": 2, "hours": 1, "unit": "°C"},
        ),
        (
            {"prover.nominal": "95 L", "job.far_from_nominal_confirmed": True},
            "far_from_nominal_confirmed",
            {"volume_L": 100, "nominal_L": 95},
        ),
    ],
)
def test_a_deviation_has_a_code_and_its_values_beside_its_sentence(changes, code, values):
    result = compute(changed(by_hand([0, 0]), changes))
    (message,) = result["deviations"]
    expected = {"message": message, "code": code, "values": pytest.approx(values)}
    assert result["deviation_details"] == [expected]
