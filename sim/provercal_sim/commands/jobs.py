"""The `demo`, `list` and `run` commands."""

from collections.abc import Mapping
from pathlib import Path
from typing import NotRequired, TypedDict

from provercal_host.commands import CHECK_FAILED, DONE, Options, Subcommands, print_json
from provercal_host.errors import Refusal
from provercal_sim.bench import Stuck
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.commands import terminal_output
from provercal_sim.commands.batch import run_batch
from provercal_sim.commands.demo import demo
from provercal_sim.commands.terminal_output import TrueVolume
from provercal_sim.operator.scripted_operator import UnexpectedScreen
from provercal_sim.studies import campaign
from provercal_sim.studies.faults import FAULTS, FaultNotApplicable
from provercal_sim.studies.trial import run_trial


class FaultReport(campaign.TrialCounts):
    """What an injected fault did to the job."""

    told: list[str]  # the messages that reported the fault


class RunReport(TypedDict):
    """The JSON of `provercal-sim run`."""

    truth: TrueVolume
    result: Mapping[str, object]  # the core's result, passed on unread
    simulated_s: float
    fault: NotRequired[FaultReport]


def add_to(subcommands: Subcommands) -> None:
    summary = "calibrate two provers, sync them and write their certificates"
    shown = subcommands.add("demo", _demo, summary, "--out demo", "seed")
    shown.add_argument("--out", type=Path, default="demo", metavar="DIR", help="default: demo")
    listing = subcommands.add("list", _list, "list the scenarios", "--faults")
    listing.add_argument("--faults", action="store_true", help="list the faults instead")
    summary = "run a scenario, and set its result beside the truth"
    run = subcommands.add("run", _run, summary, "transfer --fault power-cuts", "seed json")
    run.add_argument("scenario", choices=SCENARIOS, metavar="SCENARIO", help="one from `list`")
    run.add_argument("--fault", choices=FAULTS, metavar="NAME", help="one from `list --faults`")
    help_text = "where a batch leaves its lab file and archive; default: demo"
    run.add_argument("--out", type=Path, default="demo", metavar="DIR", help=help_text)


def _demo(options: Options) -> int:
    demo(options.out, options.seed)
    return DONE


def _list(options: Options) -> int:
    listed = FAULTS if options.faults else SCENARIOS
    for name, each in listed.items():
        print(f"{name:{max(map(len, listed))}}  {each.summary}")
    return DONE


def _run(options: Options) -> int:
    scenario, fault = SCENARIOS[options.scenario], FAULTS.get(options.fault)
    if not options.json:
        print(f"SIMULATED. {scenario.summary}.{f' {fault.summary}.' if fault else ''}")
    try:
        if scenario.further_provers:
            if fault:
                raise FaultNotApplicable
            run_batch(scenario, options.seed, options.out, options.json)
            return DONE
        trial = run_trial(scenario, options.seed, narrate=not options.json, fault=fault)
    except FaultNotApplicable:
        fitting = ", ".join(FAULTS[options.fault].scenarios)
        raise Refusal(
            f"{options.fault} has no moment in {options.scenario}; try {fitting}"
        ) from None
    except (Stuck, UnexpectedScreen) as error:
        raise Refusal(f"the scripted operator could not finish the job: {error}") from None
    report = RunReport(
        truth=TrueVolume(volume_L=trial.true_volume_l),
        result=trial.calibration.result,
        simulated_s=trial.simulated_s,
    )
    if fault:
        counts = campaign.tally(trial.findings, fault.expected_message)
        told = campaign.messages_matching(trial.findings, fault.expected_message)
        report["fault"] = {**counts, "told": told}
    if options.json:
        print_json(report)
    else:
        print("\n" + terminal_output.verdict(trial.calibration, trial.true_volume_l))
        print(terminal_output.figures(report.get("fault", {})), end="")
    return CHECK_FAILED if trial.calibration.failed_checks else DONE
