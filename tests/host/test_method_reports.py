"""What each method supplies to the reports, and fields that no report knows of."""

import subprocess
import sys

import pytest

from provercal_core.methods import METHODS, sheet_class
from provercal_core.methods.transfer import Drop, TransferRun, TransferSheet
from provercal_core.schema import quantities
from provercal_core.schema.job import Air
from provercal_core.schema.kinds import FLAG, list_of
from provercal_core.schema.table import declare, field, read_alone
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.observations import observations_section
from provercal_host.schema.fields import tables_in
from tests.core.generated import generated
from tests.sheets import CASES, case, changed


@declare
class LaterDrop(Drop):
    """A drop, as a later version may declare it."""

    foamed: bool = field(FLAG, default=False)
    """Foam seen: True if the water foamed."""


@declare
class LaterRun(TransferRun):
    """A run, as a later version may declare it."""

    drops: list = field(list_of(LaterDrop, 200))
    """Drops: In order."""
    later_temperature: object = field(quantities.WATER_TEMPERATURE, default=None)
    """Later temperature: Of the water in the hose."""
    air_after: object = field(Air, default=None)
    """Air afterwards: The air at the end of the run."""


@declare
class LaterSheet(TransferSheet):
    """A sheet of such runs."""

    run: list = field(list_of(LaterRun, 100))
    """Runs: In order."""


def observation_blocks(changes):
    sheet = read_alone(LaterSheet, changed(case("transfer-one-drop"), changes))
    return observations_section(Calibration.from_sheet(sheet)).blocks


def test_a_newly_declared_field_is_printed_by_its_label():
    given = {
        "run.0.drops.0.foamed": True,
        "run.1.later_temperature": "18.50 degC",
        "run.1.air_after": {"temperature": "21 degC", "humidity": "40 %"},
    }
    standard = case("transfer-one-drop")["standard"][0]["id"]
    assert observation_blocks(given)[-1].rows == [
        ["1", f"Drop 1 from {standard}: Foam seen", "Yes"],
        ["2", "Later temperature", "18.50 °C"],
        ["2", "Air afterwards", "Air temperature: 21 °C, Relative humidity: 40 %"],
    ]


def test_a_newly_declared_field_that_is_left_out_prints_nothing():
    usual = observations_section(Calibration.from_json(case("transfer-one-drop")))
    assert observation_blocks({}) == usual.blocks


@pytest.mark.parametrize("method", METHODS)
def test_a_method_has_a_report_whose_own_keys_are_declared(method):
    calibration = Calibration.from_json(generated(method, 1))
    report, (run,) = method_report(calibration), tables_in(sheet_class(method).KINDS["run"])
    assert set(report.OWN_RUN_KEYS) <= set(run.KEYS)
    assert "following NIST" in report.procedure()
    assert len(report.observations()) == len(calibration.sheet.run)


def test_compute_loads_only_its_own_method_and_no_labels():
    program = (
        "import sys; from provercal_host.cli import main; "
        f"main(['compute', {str(CASES / 'transfer-one-drop.toml')!r}]); "
        "print(*sorted(sys.modules), file=sys.stderr)"
    )
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    loaded = ran.stderr.split()
    reports = [name for name in loaded if name.startswith("provercal_host.methods.")]
    assert reports == ["provercal_host.methods.interface", "provercal_host.methods.transfer"]
    assert "provercal_host.schema.fields" not in loaded
