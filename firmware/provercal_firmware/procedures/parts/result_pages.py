"""Shows a result on the screen: the pages before signing, and the summary of a signed record."""

import textwrap

from provercal_core.results import checks
from provercal_core.results.evaluation import main_volume
from provercal_core.results.types import CheckName, Decision, Result
from provercal_core.rounding import Rounding
from provercal_core.schema.vessels import Prover
from provercal_firmware import record_contents
from provercal_firmware.procedures.job import FailedCheckText, Job
from provercal_firmware.procedures.parts import undecided
from provercal_firmware.procedures.parts.review import VERDICTS, verdict_text
from provercal_firmware.steps import Confirm, Where
from provercal_wire.records import FINISHED, PROBE_CHECK, Record

_CHARACTERS_ON_A_PAGE = 140
_ROWS_ON_A_PAGE = 5
_RUN_AGAIN = "Correct a mistyped entry from the MENU. Or go BACK to the result, and run again."
# The checks that any method can have. A method's own are in its `FAILED_CHECKS`.
_FAILED_CHECKS: dict[CheckName, FailedCheckText] = {
    "repeatability": FailedCheckText("The runs do not agree", _RUN_AGAIN),
    "f_test": FailedCheckText("The runs scatter too much", _RUN_AGAIN),
    "plausible_volume": FailedCheckText("Over 2 % from nominal", _RUN_AGAIN),
    "adjustment_validated": FailedCheckText(
        "The setting is unproved", "Go BACK to the result, and run again."
    ),
    "neck_scale": FailedCheckText(
        "The neck scale fails",
        "Tell the owner to replace the scale, or to use the factor on the certificate.",
    ),
}
_OTHER_FAILED_CHECK = FailedCheckText("A check has failed", "Ask the office.")


def before_signing(job: Job, where: Where) -> list[Confirm]:
    """Return the pages with the verdict and each failed check, deviation and correction."""
    result = undecided.with_advice(job.sheet_to_compute())
    rows = _result_rows(job.prover, result)
    failed, deviations = checks.failed(result["checks"]), result["deviations"]
    reason = result.get("conformity_message", "The job has no tolerance.")
    reason = "So it gets no verdict. The next pages say what to do." if failed else reason
    pages = [Confirm("sign", where, verdict_title(result), reason, rows=rows[:2])]
    if not failed:
        may_adjust = undecided.allows_adjusting(job.plan)
        pages += _advice_pages(where, "To settle it", result, job.prover, may_adjust)
    if found := result.get("as_found"):
        verdict = VERDICTS[found["conformity"]].lower() if "conformity" in found else "measured"
        text = f"{rows[2][1]}. {found.get('conformity_message', '')}"
        pages += _text_pages(where, "As found: " + verdict, text)
        if not failed:
            pages += _advice_pages(where, "To settle it as found", found, job.prover, False)
    for name in failed:
        title, advice = job.FAILED_CHECKS.get(name) or _FAILED_CHECKS.get(name, _OTHER_FAILED_CHECK)
        pages += _text_pages(where, title, result["checks"][name]["message"])
        pages += _text_pages(where, "What to do", advice)
    for number, text in enumerate(deviations, 1):
        pages += _text_pages(where, f"Deviation {number} of {len(deviations)}", text)
    for each in job.details.corrections:
        pages += _text_pages(where, "Corrected", f"{each.entry}, {each.old} to {each.new}.")
    pages += job.extra_result_pages(where, result)
    if job.follows and len(pages) == 1 and result.get("conformity", "pass") == "pass":
        pages = []  # the last page says it all
    text = f"Failed checks: {len(failed)}. " if failed else _verdict_with_rule(result) + ". "
    text += f"Deviations: {len(deviations)}. " if deviations else ""
    text += "Nothing can be changed after."
    return [*pages, Confirm("sign", where, "Sign the record", text, rows=rows[:2])]


def table_pages(where: Where, title: str, rows: list[tuple[str, str]]) -> list[Confirm]:
    """Split a table over as many pages as it needs."""
    return [
        Confirm("sign", where, title, rows=tuple(rows[n : n + _ROWS_ON_A_PAGE]))
        for n in range(0, len(rows), _ROWS_ON_A_PAGE)
    ]


def record_summary(record: Record, ok: str = "Close") -> Confirm:
    """Return the one screen that sums a record up. `ok` is the label of the OK key."""
    where = Where(f"Record {record.name}")
    if record.status != FINISHED:
        text = f"{record.reason[:1].upper()}{record.reason[1:90]}. Its observations are kept."
        if record.status == PROBE_CHECK:
            return Confirm("outcome", where, "A probe check", text, ok=ok)
        text += " Start it again from the job list."
        return Confirm("outcome", where, f"The job is {record.status}", text, ok=ok)
    sheet, result = record_contents.sheet_of(record), record_contents.result_of(record)
    text, rows = (
        f"{sheet.prover.id}, {sheet.job.date[:10]}. Signed.",
        _result_rows(sheet.prover, result),
    )
    if _is_plainly_undecided(result):
        advice = undecided.with_advice(record.sheet).get("conformity_advice", [])
        hint = undecided.hint(advice, sheet.prover, undecided.record_allows_adjusting(record))
        text, rows = f"{sheet.prover.id}. Signed.\n{hint.largest_term}\n{hint.remedy}", rows[:2]
    elif _verdict_with_rule(result) != verdict_title(result):
        text += "\nBy simple acceptance."
    return Confirm("outcome", where, verdict_title(result), text, ok=ok, rows=rows)


def _verdict_with_rule(result: Result) -> str:
    """Return the verdict, with its decision rule if that is not the usual one."""
    has_verdict = "conformity" in result and not checks.failed(result["checks"])
    return verdict_text(result) if has_verdict else verdict_title(result)


def _is_plainly_undecided(result: Result) -> bool:
    """Whether the uncertainty, and no failed check, left the verdict undecided."""
    return result.get("conformity") == "undecided" and not checks.failed(result["checks"])


def _advice_pages(
    where: Where, title: str, decision: Decision, prover: Prover, may_adjust: bool
) -> list[Confirm]:
    """Return the pages on an undecided verdict, with no sentence split over two."""
    if "conformity_advice" not in decision:
        return []
    hint = undecided.hint(decision["conformity_advice"], prover, may_adjust)
    texts = [hint.largest_term]
    for sentence in hint.remedies:
        if len(texts[-1]) + len(sentence) < _CHARACTERS_ON_A_PAGE:
            texts[-1] = f"{texts[-1]} {sentence}".strip()
        else:
            texts.append(sentence)
    return [Confirm("sign", where, title, text) for text in texts]


def verdict_title(result: Result) -> str:
    if checks.failed(result["checks"]):
        return "A check has failed"
    return VERDICTS[result["conformity"]] if "conformity" in result else "Calibrated"


def _text_pages(where: Where, title: str, text: str) -> list[Confirm]:
    parts = textwrap.wrap(text, _CHARACTERS_ON_A_PAGE)
    more = [" …"] * (len(parts) - 1) + [""]
    return [Confirm("sign", where, title, a + b) for a, b in zip(parts, more, strict=True)]


def _result_rows(prover: Prover, result: Result) -> tuple[tuple[str, str], ...]:
    volume = main_volume(result)
    shown = Rounding(prover.unit, volume["expanded_uncertainty_L"])
    rows = [
        ("Volume", shown.text(volume["volume_L"])),
        ("Uncertainty", "±" + shown.text(volume["expanded_uncertainty_L"])),
    ]
    if "as_found" in result:
        rows.append(("As found", shown.text(result["as_found"]["volume_L"])))
    elif "contained" in result and "delivered" in result:
        rows.append(("To contain", shown.text(result["contained"]["volume_L"])))
    return tuple(rows)
