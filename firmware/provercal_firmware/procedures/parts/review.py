"""After each run: what it gave, and what to do next (SOP 19 2.4.3.9 and 2.4.3.11)."""

from collections.abc import Callable
from contextlib import suppress

from provercal_core import SheetError, compute
from provercal_core.legacy import checks
from provercal_core.legacy.evaluation import main_volume
from provercal_core.rounding import Rounding
from provercal_firmware.procedures.job import Entries, Job, counted_runs
from provercal_firmware.steps import Choose, Doubt, Procedure, Where

AGAIN, ADJUST, FINISH = "again", "adjust", "finish"
VERDICTS = {"pass": "In tolerance", "fail": "Out of tolerance", "undecided": "Tolerance undecided"}

_SET_ASIDE, _KEEP, _FAR_OUT = "set-aside", "keep", "far-out"
_FAR_ENTRY = "One of its entries was over 2 % out"
_RUN_CHECKS = ("plausible_volume", "repeatability", "f_test")
_REASONS = (
    "A leak or a spill",
    "Air or water held in the hose",
    "A misread or mistyped neck",
    "Soil, or changing temperature",
    "An outlier; no cause found",
)


Offer = Callable[[Job, Where, Entries, bool], Choose]


def decide(job: Job, where: Where, offer: Offer) -> Procedure[str]:
    """AGAIN, ADJUST or FINISH. `offer` gives the choices once nothing is amiss.

    Its screens share one step's name, since a corrected entry can turn one into another.
    """
    outliers_kept = False
    while True:
        result, counted = job.result(), counted_runs(job.runs)
        failed = [name for name in _RUN_CHECKS if name in checks.failed(result["checks"])]
        outliers = [n + 1 for n in counted if result["runs"][n].get("outlier")]
        # Until the planned runs are made, only what more runs cannot mend is brought up.
        early = len(counted) < job.plan.get("runs", 2)
        pressing = [name for name in failed if name != "f_test" or not early]
        if "plausible_volume" in failed and (number := _run_with_a_far_entry(job, result)):
            decision = yield _far_entry(where, number)
        elif pressing and not (len(counted) <= 1 and pressing == ["repeatability"]):
            decision = yield _disagreement(job, where, result, pressing)
        elif outliers and not outliers_kept:
            decision, outliers_kept = (yield _outlier(where, outliers[0])), True
        else:
            decision = yield offer(job, where, result, not failed)
        if decision == _SET_ASIDE:
            yield from _set_aside(job, where, result, counted)
        elif decision.startswith(_SET_ASIDE):
            job.runs[int(decision.split()[1]) - 1]["excluded"] = _FAR_ENTRY
        elif decision == _FAR_OUT:
            job.details["far_from_nominal_confirmed"] = True
        elif decision != _KEEP:
            return str(decision)


def _run_with_a_far_entry(job: Job, result: Entries) -> int:
    """The number of a run whose point or dry filling is over 2 % out, where no listed run is."""
    nominal = job.prover.nominal
    if not all(checks.is_plausible(each, nominal) for each in main_volume(result)["runs_L"]):
        return 0
    for index, run in enumerate(job.runs):
        runs = [*job.runs[:index], run | {"excluded": _FAR_ENTRY}, *job.runs[index + 1 :]]
        with suppress(SheetError):  # no other run may count yet
            if compute(job.unpressurised() | {"run": runs})["checks"]["plausible_volume"]["passed"]:
                return index + 1
    return 0


def _far_entry(where: Where, number: int) -> Choose:
    options = {f"{_SET_ASIDE} {number}": f"Set run {number} aside", AGAIN: "Make another run"}
    text = "Look at its points or its dry filling. MENU corrects a mistyped entry."
    return Choose("review", where, f"Run {number} is over 2 % out", text, options=options)


def _outlier(where: Where, number: int) -> Choose:
    options = {_SET_ASIDE: "Set a run aside", _KEEP: "Keep it"}
    text = "It lies unusually far from the others. Keep it unless you know a cause."
    return Doubt("review", where, f"Run {number} is an outlier", text, options=options)


def _rounding(job: Job, result: Entries) -> Rounding:
    return Rounding(job.prover.unit, main_volume(result)["expanded_uncertainty_L"])


def error_text(job: Job, result: Entries) -> str:
    return _rounding(job, result).text(main_volume(result)["error_L"], signed=True)


def assess(job: Job, result: Entries) -> tuple[str, bool]:
    """The prover's conformity so far, in words, and whether adjusting is advised."""
    volume = main_volume(result)
    error, expanded = abs(volume["error_L"]), volume["expanded_uncertainty_L"]
    if not job.prover.tolerance:
        return "", error > expanded
    conformity, _ = checks.conformity(volume, job.prover, {})
    return VERDICTS[conformity] + ".", conformity != "pass" and error > expanded / 2


def is_within_reach(job: Job) -> bool:
    """No scale slides far enough to mend a prover that is over 2 % out."""
    return not job.details.get("far_from_nominal_confirmed")


def next_move(job: Job, where: Where, result: Entries, agreed: bool) -> Choose:
    verdict, adjusting_helps = assess(job, result)
    options = {FINISH: "Finish"} if agreed else {}
    options[AGAIN] = "Make another run"
    count, planned = len(counted_runs(job.runs)), job.plan["runs"]
    if agreed and count < planned:
        options = {AGAIN: options[AGAIN], FINISH: f"Finish with {count} of {planned}"}
    if not job.plan["fixed_scale"] and is_within_reach(job) and "excluded" not in job.runs[-1]:
        adjust = {ADJUST: "Adjust the scale"}
        options = adjust | options if adjusting_helps else options | adjust
    title = f"Error {error_text(job, result)}"
    text = f"{'Runs agree.' if agreed else 'So far:'} {verdict}" if verdict or agreed else ""
    return Choose("review", where, title, text, options=options)


def repeat_only(job: Job, where: Where, result: Entries, agreed: bool) -> Choose:
    """For runs that serve repeatability alone, and whose last water is needed next."""
    options = {AGAIN: "Make another run"}
    text = "One run so far."
    if agreed and "excluded" in job.runs[-1]:
        text = "Runs agree, but this water's run is set aside."
    elif agreed:
        text, options = "Runs agree.", {FINISH: "Go on to pressure"} | options
    title = f"At zero: {error_text(job, result)}"
    return Choose("review", where, title, text, options=options)


def _disagreement(job: Job, where: Where, result: Entries, failed: list[str]) -> Choose:
    runs = main_volume(result)["runs_L"]
    apart = _rounding(job, result).text(max(runs) - min(runs))
    title = f"{len(runs)} runs disagree"
    text = f"By {apart}. Look for leaks and soil. MENU corrects a mistyped entry."
    options = {AGAIN: "Make another run"}
    if failed[0] == "f_test":
        title = f"{len(runs)} runs scatter too much"
        text = f"By {apart}, more than the lab's runs usually do (the F-test)."
    elif failed[0] == "plausible_volume" and not (runs[1:] and "repeatability" in failed):
        title, text = "Over 2 % from nominal", "Was a drop left out? Is this the right prover?"
        if "repeatability" not in failed:
            options[_FAR_OUT] = "It really is this far out"
    options |= {_SET_ASIDE: "Set a run aside"} if runs[1:] else {}
    return Choose("review", where, title, text, options=options)


def _set_aside(job: Job, where: Where, result: Entries, counted: list[int]) -> Procedure[None]:
    shown = _rounding(job, result)
    errors = [volume - job.prover.nominal for volume in main_volume(result)["runs_L"]]
    runs = {
        str(index + 1): f"Run {index + 1}: {shown.text(error, True)}"
        + " as set" * ("adjusted_reading" in job.runs[index])
        for index, error in zip(counted, errors, strict=True)
    }
    number = yield Choose("bad-run", where, "Which run was bad?", options=runs)
    run = job.runs[int(number) - 1]
    if "adjusted_reading" in run:
        options = {"whole": "The whole run was bad", "adjusted": "The scale slipped after it"}
        title, text = f"What of run {number} was bad?", "If it slipped, the as-found value stays."
        if (yield Choose("bad-part", where, title, text, options=options)) == "adjusted":
            run["adjusted_excluded"] = "The scale slipped after it was set"
            return
    reasons = {reason: reason for reason in _REASONS}
    reason = yield Choose("bad-run-reason", where, f"What spoiled run {number}?", options=reasons)
    run["excluded"] = reason
