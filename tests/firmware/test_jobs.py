"""What every method's job has in common, tested without the simulated bench."""

from dataclasses import replace

import pytest

from provercal_core.methods import METHODS
from provercal_firmware.data_store import DataStore
from provercal_firmware.procedures import JOB_CLASSES, job_class
from provercal_firmware.storage import Storage
from provercal_host import register
from provercal_sim.devices.disk import Disk
from provercal_wire import FormatError, json_bytes

PACK = register.read_pack(register.EXAMPLE)


def started(order):
    return job_class(order)(PACK.for_job(order), started="", simulated=False)


def test_each_method_of_the_core_has_a_job():
    assert set(JOB_CLASSES) == set(METHODS)


@pytest.mark.parametrize("order", PACK.jobs, ids=lambda order: order.id)
def test_a_job_with_no_answers_has_the_sheet_that_the_office_sent(order):
    standards = PACK.for_job(order).standards
    assert started(order).sheet_as_json() == order.sheet | {"standard": standards, "run": []}


def test_an_unfinished_sheet_keeps_the_name_of_the_provers_steel():
    order = PACK.jobs[0]
    prover = order.sheet["prover"] | {"expansion": "stainless"}
    job = started(replace(order, sheet=order.sheet | {"prover": prover}))
    assert job.sheet_as_json()["prover"] == prover


def test_a_pack_with_an_unknown_method_is_refused():
    order = replace(PACK.jobs[0], sheet=PACK.jobs[0].sheet | {"method": "novel"})
    with pytest.raises(FormatError, match="needs a newer controller"):
        DataStore(Storage(Disk())).install_pack(json_bytes.dump(PACK.for_job(order).to_json()))
