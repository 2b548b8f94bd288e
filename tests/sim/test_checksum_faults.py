"""Each checksum has faults that the campaign passes with it, and fails without it."""

from types import SimpleNamespace

import pytest

from provercal_firmware.storage import journal
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies import campaign
from provercal_sim.studies.faults import FAULTS
from provercal_sim.studies.trial import run_trial
from provercal_wire import frames

# Each fault, the module whose checksum it needs, and what is counted without that.
NEEDS = {
    "decayed-digit": (journal, "silent_wrong_results"),
    "changed-time": (frames, "silent_wrong_results"),
    "changed-record-number": (frames, "lost_observations"),
}
every_fault = pytest.mark.parametrize("name", NEEDS)


def failures(name, seed=1):
    fault = FAULTS[name]
    trial = run_trial(SCENARIOS[fault.scenarios[0]], seed, pace=QUICK_PACE, fault=fault)
    counts = campaign.tally(trial.findings, fault.expected_message)
    return [failure for failure in campaign.FAILURES if counts[failure]]


def remove_checksum(mocker, module):
    """Give all data the same CRC, so that the module's check always passes."""
    mocker.patch.object(module, "zlib", SimpleNamespace(crc32=lambda data: 0))


@every_fault
def test_the_fault_does_no_harm_while_the_checksums_are_checked(name):
    assert failures(name) == []


@every_fault
@pytest.mark.parametrize("seed", [1, 2])
def test_the_fault_fails_the_campaign_without_its_checksum(mocker, name, seed):
    module, failure = NEEDS[name]
    remove_checksum(mocker, module)
    assert failure in failures(name, seed)


@every_fault
def test_the_fault_does_not_need_the_other_checksum(mocker, name):
    """This also shows that removing a checksum does not by itself fail a job."""
    remove_checksum(mocker, frames if NEEDS[name][0] is journal else journal)
    assert failures(name) == []
