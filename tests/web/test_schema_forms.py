import flask
import pytest

from provercal_core import SheetError
from provercal_core.schema.vessels import Standard
from provercal_host.lab_file.top_level import LabFile
from provercal_host.parsing import read_table
from provercal_host.register import EXAMPLE
from provercal_host.web.schema_forms import Form, typed_from

JOB = LabFile.KINDS["job"].item


def test_a_whole_lab_file_comes_back_from_its_boxes(web):
    written = read_table(EXAMPLE)
    form = Form(LabFile, typed_from(LabFile, written))
    assert form.check()
    assert form.value["standard"][0]["volume"] == written["standard"][0]["volume"]
    assert [job.get("drops") for job in form.value["job"]] == [
        job.get("drops") for job in written["job"]
    ]
    with web.app.test_request_context():
        page = flask.get_template_attribute("schema_forms.html", "form")(form)
    assert 'name="job.0.drops.0.standard"' in page


def test_every_mistake_is_placed_at_once():
    typed = {"method": "transfer", "drops.0.count": "", "drops.3.count": "1.5", "runs": "99"}
    form = Form(JOB, typed, place="job 4")
    assert not form.check()
    assert form.errors == {
        "id": "Is missing",
        "drops.3.standard": "Is missing",
        "drops.3.count": '"1.5" must be a whole number',
        "runs": '"99" must be from 2 to 20',
    }
    assert form.add(SheetError("job 4, place", "is wrong"))
    assert form.errors["place"] == "Is wrong"
    assert not form.add(SheetError("job 5, place", "is wrong"))


@pytest.mark.parametrize(
    ("volume", "drift", "expected"),
    [
        ("18,9271", "", "18.9271 L"),
        ("18.927", "", "18.927 L"),
        ("18,927", "0,001", "18.927 L"),
        ("5 gal", "", "5 gal"),
        ("18,927", "0.001", None),
        ("18.927", "0,001", None),
    ],
)
def test_a_doubtful_decimal_mark_is_never_guessed(volume, drift, expected):
    form = Form(Standard, {"volume": volume, "volume:unit": "L", "drift": drift, "drift:unit": "L"})
    form.check()
    if expected:
        assert form.value["volume"] == expected
    else:
        assert "may mean 18927 or 18.927" in form.errors["volume"]


def test_a_cleared_flag_is_false_only_where_it_started_ticked():
    assert Form(JOB, {"method": "weighing", "contained:default": "on"}).value["contained"] is False
    assert "contained" not in Form(JOB, {"method": "weighing", "contained:default": ""}).value
