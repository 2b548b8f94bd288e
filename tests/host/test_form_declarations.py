"""Holds the forms against the sheet's declarations, and against the released form format."""

import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from provercal_core import methods, units
from provercal_core.calculation import read_sheet
from provercal_core.methods.transfer import Drop, TransferRun, TransferSheet
from provercal_core.schema import quantities
from provercal_core.schema.job import Air, JobDetails
from provercal_core.schema.kinds import DATE, FLAG, TEXT, ChoiceKind, NumberKind, list_of
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.vessels import Prover
from provercal_core.schema.weighing import Substitution, WeighingKind, Weight
from provercal_host.forms import box_finder
from provercal_host.forms.layout import Printed, field_path, joined
from provercal_host.forms.omitted_fields import OMITTED_FIELDS, is_omitted
from provercal_host.forms.outline import form_outline, readable_sections
from provercal_host.forms.reading import read_forms
from provercal_host.methods import METHODS, host_method
from provercal_host.schema.fields import fields_of, tables_in
from tests.host.forms import Form, filled
from tests.sheets import case


def declared_paths(table, path=""):
    """Yields the path of every field, and whether it holds a value and not only tables."""
    for each in fields_of(table):
        own_path, inner = joined(path, each.key), tables_in(each.kind)
        is_weighing = isinstance(each.kind, WeighingKind)
        yield own_path, is_weighing or not inner
        if is_weighing:  # a plain mass, unless a section gives it as a substitution
            sections = {field_path(section.layout.key) for section in readable_sections()}
            inner = [Substitution] if own_path in sections else []
        for held in () if is_omitted(own_path) else inner:
            yield from declared_paths(held, own_path)


def sections_of(method):
    return [section for group in form_outline(method) for section in group]


def box_paths(sections, only_printed=False):
    return {
        field_path(section.layout.key, box.key)
        for section in sections
        for box in section.boxes
        if (section.printed and box.printed) or not only_printed
    } - {""}


def test_the_host_lists_the_cores_methods():
    assert METHODS == methods.METHODS


@pytest.mark.parametrize("method", METHODS)
def test_a_form_has_a_box_for_each_declared_field_that_is_not_listed_as_omitted(method):
    declared = declared_paths(methods.sheet_class(method))
    values = {path for path, holds_value in declared if holds_value and not is_omitted(path)}
    assert box_paths(sections_of(method)) == values


def test_each_box_is_printed_for_some_method():
    printed = set().union(*(box_paths(sections_of(each), only_printed=True) for each in METHODS))
    assert box_paths(readable_sections()) - printed == {"job.simulated"}


def test_the_layouts_and_the_omitted_fields_name_only_declared_fields():
    declared = {path for each in METHODS for path, _ in declared_paths(methods.sheet_class(each))}
    for omitted in OMITTED_FIELDS:
        assert any(f".{path}".endswith(f".{omitted}") for path in declared), omitted
    for method in METHODS:
        form, layouts = host_method(method).form, [each.layout for each in sections_of(method)]
        assert {*form.before_prover, *form.after_prover, *form.after_runs} <= set(layouts)
        printed = {field_path(each.key): each.printed for each in layouts}
        printed |= {field_path(each.key, b.key): b.printed for each in layouts for b in each.boxes}
        assert set(printed) - {""} <= declared
        assert all(printed[path] is Printed.ON_REQUEST for path in form.requests)
        assert all(printed[path] is Printed.ALWAYS for path in form.omits)


def test_each_offered_unit_is_one_that_the_core_knows():
    offered = {box.units for section in readable_sections() for box in section.boxes} - {None}
    assert all(units.dimension_of(unit) for each in offered for unit in each.choices)


def test_every_word_of_form_format_1_is_still_read():
    """If this fails after a label was reworded, give its BoxLayout the released label."""
    sections = {section.layout.title: section for section in readable_sections()}
    for line in Path(__file__).with_name("form_format_1.txt").read_text("utf-8").splitlines()[2:]:
        name, *rest = (part.strip() for part in line.split("|"))
        if not line.startswith(" "):
            section = sections[name]
            assert [section.layout.row_name, section.layout.hint] == rest
        else:
            keys = {box.label: joined(section.layout.key, box.key) for box in section.boxes}
            assert [keys.get(name)] == rest, line


def test_a_method_takes_only_the_sections_that_its_sheet_declares(provercal, tmp_path):
    status, _, err = provercal("blank", "lpg", "--with", "points", "-o", tmp_path / "f.xlsx")
    assert status == 2
    assert "--with points: is only for transfer, reverse-transfer, weighing," in err


def test_no_method_is_loaded_at_the_start_and_none_needs_openpyxl():
    script = """
import sys
from provercal_host import cli, methods
cli._parser()
assert not [name for name in sys.modules if name.startswith("provercal_host.methods.")]
assert "provercal_host.forms" not in sys.modules
from provercal_host.forms import blank
assert all(map(blank.options_of, methods.METHODS))
assert "openpyxl" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@declare
class Sample(Table):
    bottle: str = field(TEXT)
    """Bottle: Added by this test."""


@declare
class LaterDrop(Drop):
    later_temperature: object = field(quantities.AIR_TEMPERATURE, default=None)
    """Hose (outside): Added by this test."""


@declare
class LaterRun(TransferRun):
    drops: object = field(list_of(LaterDrop, 200))
    """Drops: As before."""
    foam: bool = field(FLAG, default=False)
    """Foam: Added by this test."""
    notes: str = field(TEXT, default="")
    """Notes: Added by this test, with a label that is also a section's title."""
    tilts: object = field(list_of(NumberKind(0, 5), 9), default=())
    """Tilt: Added by this test."""
    checked_by: str = field(TEXT, default="")
    """Checked by: Added by this test, with a label that is also a sign-off's."""
    air_after: object = field(Air, default=None)
    """Afterwards: Added by this test."""
    samples: object = field(list_of(Sample, 9), default=())
    """Samples: Added by this test."""


@declare
class LaterProver(Prover):
    mounting: str = field(ChoiceKind("trailer", "skid"), default="")
    """Mounting: Added by this test."""


@declare
class LaterJob(JobDetails):
    returned: str = field(DATE, default="")
    """Date returned: Added by this test."""


@declare
class LaterSheet(TransferSheet):
    prover: object = field(LaterProver)
    """Prover: As before."""
    job: object = field(LaterJob, default_factory=LaterJob)
    """Job: As before."""
    run: object = field(list_of(LaterRun, 100), default=())
    """Runs: As before."""


@declare
class LaterWeight(Weight):
    grade: str = field(TEXT, default="")
    """Class: Added by this test, as one more column than the form has."""


@declare
class LaterTankSheet(methods.sheet_class("weigh-tank")):
    weight: object = field(list_of(LaterWeight, 100), default=())
    """Weights: As before."""


@declare
class ClashingProver(Prover):
    lining: str = field(TEXT, default="")
    """Material: Added by this test, with another field's label."""


@declare
class ClashingSheet(TransferSheet):
    prover: object = field(ClashingProver)
    """Prover: As before."""


@pytest.fixture
def redeclare(mocker):
    """Replaces a method's sheet in the core, as an edit of its file would."""

    def forget_forms():
        for cached in (form_outline, readable_sections, box_finder._all_labels):
            cached.cache_clear()

    def redeclare(module, sheet):
        mocker.patch(f"provercal_core.methods.{module}.SHEET", sheet)
        forget_forms()

    yield redeclare
    forget_forms()


def sheet_on(path):
    return read_forms(path.read_bytes(), path).sheet


def test_a_field_that_is_declared_later_gets_a_box_and_is_read(provercal, tmp_path, redeclare):
    redeclare("transfer", LaterSheet)
    form = filled(provercal, tmp_path / "f.xlsx", case("transfer-one-drop"))
    form.boxes("Job", {"Date returned": "25/03/2026"})
    form.boxes("Prover", {"Mounting": "skid"})
    # "Notes" is also a section's title, and "Checked by" a box of the sign-off.
    added = {"Notes": "windy", "Foam": True, "Checked by": "Operator 2", "Tilt 1": 0.5, "Tilt 2": 1}
    form.boxes("Run 1: prover", added | {"Afterwards: Air temperature": 21.5})
    form.rows("Run 1: samples", [{"Bottle": "A"}, {"Bottle": "B"}])
    hose = form.header("Run 1: drops", "Hose")
    assert hose.value == "Hose (outside) (°C)"
    hose.offset(row=1).value = 17.5

    sheet = read_sheet(sheet_on(form.saved()))
    run = sheet.run[0]
    assert (sheet.job.returned, sheet.prover.mounting) == ("2026-03-25", "skid")
    assert (run.notes, run.foam, run.checked_by, run.tilts) == (
        "windy",
        True,
        "Operator 2",
        [0.5, 1],
    )
    assert (run.air_after.temperature.value, run.drops[0].later_temperature.value) == (21.5, 17.5)
    assert [sample.bottle for sample in run.samples] == ["A", "B"]
    offered = openpyxl.load_workbook(form.path).active.data_validations.dataValidation
    assert '"trailer,skid"' in [each.formula1 for each in offered]


def test_a_later_field_is_refused_by_its_cell_and_stays_off_other_forms(
    provercal, tmp_path, redeclare
):
    redeclare("transfer", LaterSheet)
    form = filled(provercal, tmp_path / "f.xlsx", case("transfer-one-drop"))
    box = form.box("Prover", "Mounting")
    box.value = "barge"
    status, _, err = provercal("compute", form.saved())
    assert status == 2
    assert f'{box.coordinate}: prover, mounting: "barge" is not one of' in err
    assert "prover.mounting" not in box_paths(sections_of("reverse-transfer"))


def test_a_list_with_more_fields_than_the_form_has_columns_grows_wider(
    provercal, tmp_path, redeclare
):
    redeclare("weigh_tank", LaterTankSheet)
    provercal("blank", "weigh-tank", "--with", "weights", "-o", tmp_path / "f.xlsx")
    form = Form(tmp_path / "f.xlsx")
    form.rows("Weights", [{"Name": "a", "Due": "2027-01-02", "Class": "F1"}])
    (tmp_path / "f.csv").write_text(form.as_csv(), encoding="utf-8")
    for path in (form.saved(), tmp_path / "f.csv"):
        assert sheet_on(path)["weight"] == [{"id": "a", "due": "2027-01-02", "grade": "F1"}]


def test_two_fields_of_a_section_cannot_share_a_label(redeclare):
    redeclare("transfer", ClashingSheet)
    with pytest.raises(TypeError, match='"Prover" has two different boxes labelled "Material"'):
        form_outline("transfer")
