"""Shows the result after each run, and asks what to do next (SOP 19 2.4.3.9 and 2.4.3.11)."""

import copy
from collections.abc import Callable
from contextlib import suppress

from provercal_core import SheetError
from provercal_core.results import checks, conformity
from provercal_core.results.evaluation import main_volume
from provercal_core.results.types import CheckName, Conformity, Decision, Result
from provercal_core.rounding import Rounding
from provercal_core.schema.job import SIMPLE_ACCEPTANCE
from provercal_firmware.procedures.job import Job, counted_runs
from provercal_firmware.procedures.parts import undecided
from provercal_firmware.steps import Abandon, Choose, Doubt, Procedure, Where

AGAIN, ADJUST, FINISH = "again", "adjust", "finish"
VERDICTS: dict[Conformity, str] = {
    "pass": "In tolerance",
    "fail": "Out of tolerance",
    "undecided": "Tolerance undecided",
}

RUNS_WILL_NOT_AGREE = "The runs will not agree"

_SET_ASIDE, _KEEP, _FAR_OUT, _GIVE_UP = "set-aside", "keep", "far-out", "give-up"
_RUNS_BEFORE_GIVING_UP = 3  # in a batch; the MENU can abandon any job at any time
_FAR_ENTRY = "One of its entries was over 2 % out"
_RUN_CHECKS: tuple[CheckName, ...] = ("plausible_volume", "repeatability", "f_test")
_REASONS = (
    "A leak or a spill",
    "Air or water held in the hose",
    "A misread or mistyped neck",
    "Soil, or changing temperature",
    "An outlier; no cause found",
)

# Makes the step that asks what comes next. The last argument is whether the runs agree.
NextQuestion = Callable[[Job, Where, Result, bool], Choose]


def decide(job: Job, where: Where, ask_next: NextQuestion) -> Procedure[str]:
    """Put any problem with the runs to the crew, then `ask_next`. Return AGAIN, ADJUST or FINISH.

    All these steps are named "review", since correcting an entry can turn one into another.
    """
    outliers_kept = False
    while True:
        result, counted = job.result(), counted_runs(job.runs)
        failed = [name for name in _RUN_CHECKS if name in checks.failed(result["checks"])]
        outliers = [n + 1 for n in counted if result["runs"][n].get("outlier")]
        # More runs may still pass the F-test, so it waits until the planned runs are made.
        early = len(counted) < job.plan["runs"]
        pressing = [name for name in failed if name != "f_test" or not early]
        if "plausible_volume" in failed and (number := _run_with_a_far_entry(job, result)):
            question = _far_entry_question(where, number)
        elif pressing and not (len(counted) <= 1 and pressing == ["repeatability"]):
            question = _failed_check_question(job, where, result, pressing)
        elif outliers and not outliers_kept:
            question, outliers_kept = _outlier_question(where, outliers[0]), True
        else:
            question = ask_next(job, where, result, not failed)
        # An answer may name a run, as "set-aside 5" does.
        decision, _, run_number = (yield from question).partition(" ")
        if run_number:
            job.runs[int(run_number) - 1].excluded = _FAR_ENTRY
        elif decision == _SET_ASIDE:
            yield from _set_a_run_aside(job, where, result, counted)
        elif decision == _FAR_OUT:
            job.details.far_from_nominal_confirmed = True
        elif decision == _GIVE_UP:
            yield from _give_up(where)
        elif decision != _KEEP:
            return decision


def finish_adjust_or_run_again(job: Job, where: Where, result: Result, agreed: bool) -> Choose:
    """The usual `NextQuestion`. It lists the advised choice first."""
    verdict, adjusting_helps = assess(job, result)
    options = {FINISH: "Finish"} if agreed else {}
    options[AGAIN] = "Make another run"
    count, planned = len(counted_runs(job.runs)), job.plan["runs"]
    if agreed and count < planned:
        options = {AGAIN: options[AGAIN], FINISH: f"Finish with {count} of {planned}"}
    if not job.plan["fixed_scale"] and can_be_adjusted(job) and not job.runs[-1].excluded:
        adjust = {ADJUST: "Adjust the scale"}
        options = adjust | options if adjusting_helps else options | adjust
    title = f"Error {error_text(job, result)}"
    text = f"{'Runs agree.' if agreed else 'So far:'} {verdict}" if verdict or agreed else ""
    text = why_undecided(job, result, ADJUST in options) or text
    conforms = _decision(job, result).get("conformity")
    is_routine = bool(job.follows) and conforms in ("pass", None) and not adjusting_helps
    return Choose("review", where, title, text, options=options, automatic=is_routine)


def verdict_text(decision: Decision) -> str:
    """Return a verdict in words, with its rule if that is simple acceptance."""
    is_simple = decision.get("decision_rule") == SIMPLE_ACCEPTANCE
    is_decided = decision["conformity"] != "undecided"
    return VERDICTS[decision["conformity"]] + ", by simple acceptance" * (is_simple and is_decided)


def error_text(job: Job, result: Result) -> str:
    return _rounding(job, result).text(main_volume(result)["error_L"], signed=True)


def assess(job: Job, result: Result) -> tuple[str, bool]:
    """Return the prover's conformity so far as a sentence, and whether adjusting is advised."""
    volume = main_volume(result)
    error, expanded = abs(volume["error_L"]), volume["expanded_uncertainty_L"]
    decision = _decision(job, result)
    if "conformity" not in decision:
        return "", error > expanded
    return verdict_text(decision) + ".", decision["conformity"] != "pass" and error > expanded / 2


def can_be_adjusted(job: Job) -> bool:
    """No scale slides far enough to correct a prover that is over 2 % out."""
    return not job.details.far_from_nominal_confirmed


def _decision(job: Job, result: Result) -> Decision:
    return conformity.decide(main_volume(result), job.sheet, a_check_failed=False)


def why_undecided(job: Job, result: Result, may_adjust: bool) -> str:
    """Return the largest term and the best remedy, or "" unless the verdict so far is undecided."""
    if _decision(job, result).get("conformity") != "undecided":
        return ""
    advised = undecided.with_advice(job.sheet_to_compute(), ignoring_checks=True)
    hint = undecided.hint(advised["conformity_advice"], job.prover, may_adjust)
    return f"Undecided. {hint.largest_term} {hint.remedy}"


def _give_up(where: Where) -> Procedure[None]:
    options = {"no": "No, go back", "yes": "Yes: it gets no result"}
    text = "What was observed is kept, and the batch goes on."
    if (yield from Doubt("give-up", where, "Give up on it?", text, options=options)) == "yes":
        raise Abandon(RUNS_WILL_NOT_AGREE)


def _rounding(job: Job, result: Result) -> Rounding:
    return Rounding(job.prover.unit, main_volume(result)["expanded_uncertainty_L"])


def _run_with_a_far_entry(job: Job, result: Result) -> int:
    """Return the number of the run whose scale point or dry filling is over 2 % out.

    Return 0 if no single run is the cause, or if a run's own volume is that far out.
    """
    if not all(checks.is_plausible(each, job.nominal_l) for each in main_volume(result)["runs_L"]):
        return 0
    for index, run in enumerate(job.runs):
        runs = list(job.runs)
        runs[index] = copy.copy(run)
        runs[index].excluded = _FAR_ENTRY
        with suppress(SheetError):  # no other run may count yet
            if job.result(runs)["checks"]["plausible_volume"]["passed"]:
                return index + 1
    return 0


def _far_entry_question(where: Where, number: int) -> Choose:
    options = {f"{_SET_ASIDE} {number}": f"Set run {number} aside", AGAIN: "Make another run"}
    text = "Look at its points or its dry filling. MENU corrects a mistyped entry."
    return Choose("review", where, f"Run {number} is over 2 % out", text, options=options)


def _outlier_question(where: Where, number: int) -> Choose:
    options = {_SET_ASIDE: "Set a run aside", _KEEP: "Keep it"}
    text = "It lies unusually far from the others. Keep it unless you know a cause."
    return Doubt("review", where, f"Run {number} is an outlier", text, options=options)


def _failed_check_question(
    job: Job, where: Where, result: Result, failed: list[CheckName]
) -> Choose:
    runs = main_volume(result)["runs_L"]
    apart = _rounding(job, result).text(max(runs) - min(runs))
    title = f"{len(runs)} runs disagree"
    text = f"By {apart}. Look for leaks and soil. MENU corrects a mistyped entry."
    options = {AGAIN: "Make another run"}
    if failed[0] == "f_test":
        title = f"{len(runs)} runs scatter too much"
        text = f"By {apart}. One sound measure in twenty fails this F-test by chance."
    elif failed[0] == "plausible_volume" and not (runs[1:] and "repeatability" in failed):
        title, text = "Over 2 % from nominal", "Was a drop left out? Is this the right prover?"
        if "repeatability" not in failed:
            options[_FAR_OUT] = "It really is this far out"
    options |= {_SET_ASIDE: "Set a run aside"} if runs[1:] else {}
    if job.batch and len(job.runs) >= _RUNS_BEFORE_GIVING_UP:
        options[_GIVE_UP] = "Give up on this prover"
    return Choose("review", where, title, text, options=options)


def _set_a_run_aside(job: Job, where: Where, result: Result, counted: list[int]) -> Procedure[None]:
    """Ask which run was bad, and why. Of a run with an adjustment, only that may be set aside."""
    shown = _rounding(job, result)
    errors = [volume - job.nominal_l for volume in main_volume(result)["runs_L"]]
    runs = {
        str(index + 1): f"Run {index + 1}: {shown.text(error, True)}"
        + (" as set" if job.runs[index].adjusted_reading else "")
        for index, error in zip(counted, errors, strict=True)
    }
    number = yield from Choose("bad-run", where, "Which run was bad?", options=runs)
    run = job.runs[int(number) - 1]
    if run.adjusted_reading:
        options = {"whole": "The whole run was bad", "adjusted": "The scale slipped after it"}
        title, text = f"What of run {number} was bad?", "If it slipped, the as-found value stays."
        if (yield from Choose("bad-part", where, title, text, options=options)) == "adjusted":
            run.adjusted_excluded = "The scale slipped after it was set"
            return
    title, reasons = f"What spoiled run {number}?", {reason: reason for reason in _REASONS}
    run.excluded = yield from Choose("bad-run-reason", where, title, options=reasons)
