"""`provercal-sim run` for a scenario with many provers."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from provercal_core.rounding import Rounding
from provercal_firmware.record_contents import result_of, sheet_of
from provercal_host import register
from provercal_host.commands import print_json
from provercal_host.errors import refusals_in
from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import Scenario
from provercal_sim.commands import terminal_output
from provercal_sim.studies.batch_trial import WorkedProver, work_batch
from provercal_wire.records import FINISHED

_HEAD = ("Prover", "Runs", "Keys", "As found", "As left", "U", "True", "Verdict")
_LINE = "  {:7} {:>4} {:>4}  {:>10} {:>10} {:>9} {:>10}  {}"


class ProverReport(TypedDict):
    """One prover in the JSON of a batch."""

    id: str
    status: str  # of its record
    presses: int
    truth: terminal_output.TrueVolume
    result: Mapping[str, object]  # empty unless it is finished


def run_batch(scenario: Scenario, seed: int, out: Path, as_json: bool) -> None:
    """Work the batch, and leave its lab file and archive in `out`."""
    lab, archive = out / f"demo-{scenario.name}-lab.toml", out / f"demo-{scenario.name}.sqlite"
    with refusals_in(out):
        out.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(register.EXAMPLE, lab)
    with simulated_site(scenario, seed, QUICK_PACE) as (bench, office):
        worked = work_batch(bench, office)
        with refusals_in(out):
            shutil.copyfile(office.archive, archive)
    if as_json:
        provers = [_report(each) for each in worked]
        last = next(each for each in reversed(provers) if each["status"] == FINISHED)
        files = {"lab": str(lab), "archive": str(archive)}
        report = {"truth": last["truth"], "result": last["result"], "simulated_s": bench.clock.time}
        print_json({**report, "provers": provers, "files": files})
        return
    print("\n" + _LINE.format(*_HEAD), *map(_line, worked), sep="\n")
    signed = sum(each.record.status == FINISHED for each in worked)
    print("\nThe figures are errors, in the neck's unit. Keys leave out the seal's number.")
    print(
        f"{signed} of {len(worked)} were signed, in {bench.clock.time / 3600:.1f} h. To issue them:"
    )
    command = f'provercal issue {scenario.job} --all --short --by "Reviewer 1"'
    print(f'  {command} --lab "{lab}" --archive "{archive}" -o "{out / "demo-certificates"}"')


def _report(worked: WorkedProver) -> ProverReport:
    return ProverReport(
        id=worked.name,
        status=worked.record.status,
        presses=worked.presses,
        truth={"volume_L": worked.true_as_left_l},
        result=worked.record.result,
    )


def _line(worked: WorkedProver) -> str:
    record, sheet = worked.record, sheet_of(worked.record)
    start = worked.name, len(sheet.run), worked.presses
    if record.status != FINISHED:
        return _LINE.format(*start, "", "", "", "", f"{record.status}: {record.reason}")
    result = result_of(record)
    left, found = result["delivered"], result.get("as_found")
    shown = Rounding(sheet.prover.reading_unit, left["expanded_uncertainty_L"])
    return _LINE.format(
        *start,
        shown.text(found["error_L"], True) if found else "",
        shown.text(left["error_L"], True),
        shown.text(left["expanded_uncertainty_L"]),
        shown.text(worked.true_as_left_l - sheet.prover.nominal.value, True),
        result.get("conformity", ""),
    )
