"""A result as screens: all that the crew reads before it signs, and the signed record's screen."""

import textwrap

from provercal_core.legacy import checks, fields
from provercal_core.legacy.evaluation import main_volume
from provercal_core.legacy.table import root
from provercal_core.legacy.vessels import Prover
from provercal_core.rounding import Rounding, trimmed
from provercal_firmware.procedures.job import Entries, Job, on_scale
from provercal_firmware.procedures.parts.review import VERDICTS
from provercal_firmware.steps import Confirm, Where
from provercal_wire.records import FINISHED, PROBE_CHECK, Record

_CHARACTERS_ON_A_PAGE = 140
_ROWS_ON_A_PAGE = 5
_RUN_AGAIN = "Correct a mistyped entry from the MENU. Or go BACK to the result, and run again."
# By a check's name: what failed, and what to do about it.
_FAILURES = {
    "repeatability": ("The runs do not agree", _RUN_AGAIN),
    "f_test": ("The runs scatter too much", _RUN_AGAIN),
    "plausible_volume": ("Over 2 % from nominal", _RUN_AGAIN),
    "adjustment_validated": ("The setting is unproved", "Go BACK to the result, and run again."),
    "drop_limit": ("Too many drops", "Ask the office for a job with a larger standard."),
    "filling_time": ("A filling took too long", "Go BACK to the result, and set that run aside."),
    "pressure_agreement": (
        "The levels do not agree",
        "Correct a mistyped level from the MENU. Else look for a leak, and start the job again.",
    ),
    "neck_scale": (
        "The neck scale fails",
        "Tell the owner to replace the scale, or to use the factor on the certificate.",
    ),
}


def pages_before_signing(job: Job, where: Where) -> list[Confirm]:
    result = job.result()
    rows = _result_rows(job.prover, result)
    failed, deviations = checks.failed(result["checks"]), result["deviations"]
    reason = result.get("conformity_message", "The job has no tolerance.")
    reason = "So it gets no verdict. The next pages say what to do." if failed else reason
    pages = [Confirm("sign", where, _verdict(result), reason, rows=rows[:2])]
    if found := result.get("as_found"):
        title = "As found: " + VERDICTS.get(found.get("conformity", ""), "measured").lower()
        pages += _pages(where, title, f"{rows[2][1]}. {found.get('conformity_message', '')}")
    for name in failed:
        title, advice = _FAILURES.get(name, ("A check has failed", "Ask the office."))
        pages += _pages(where, title, result["checks"][name]["message"])
        pages += _pages(where, "What to do", advice)
    for number, text in enumerate(deviations, 1):
        pages += _pages(where, f"Deviation {number} of {len(deviations)}", text)
    for each in job.details.get("corrections", []):
        pages += _pages(where, "Corrected", f"{each['entry']}, {each['old']} to {each['new']}.")
    pages += _correction_table(job, where, result) if "lpg" in result else []
    counts = [f"Failed checks: {len(failed)}."] * bool(failed)
    counts += [f"Deviations: {len(deviations)}."] * bool(deviations)
    text = " ".join(
        [*([] if failed else [_verdict(result) + "."]), *counts, "Nothing can be changed after."]
    )
    return [*pages, Confirm("sign", where, "Sign the record", text, rows=rows[:2])]


def outcome_step(record: Record, ok: str = "Close") -> Confirm:
    where = Where(f"Record {record.name}")
    if record.status != FINISHED:
        text = f"{record.reason[:1].upper()}{record.reason[1:90]}. Its observations are kept."
        if record.status == PROBE_CHECK:
            return Confirm("outcome", where, "A probe check", text, ok=ok)
        text += " Start it again from the job list."
        return Confirm("outcome", where, f"The job is {record.status}", text, ok=ok)
    rows = _result_rows(Prover(root(record.sheet["prover"])), record.result)
    sheet: Entries = record.sheet
    text = f"{sheet['prover']['id']}, {sheet['job']['date'][:10]}. Signed."
    return Confirm("outcome", where, _verdict(record.result), text, ok=ok, rows=rows)


def _verdict(result: Entries) -> str:
    if checks.failed(result["checks"]):
        return "A check has failed"
    return VERDICTS.get(result.get("conformity", ""), "Calibrated")


def _pages(where: Where, title: str, text: str) -> list[Confirm]:
    parts = textwrap.wrap(text, _CHARACTERS_ON_A_PAGE)
    more = [" …"] * (len(parts) - 1) + [""]
    return [Confirm("sign", where, title, a + b) for a, b in zip(parts, more, strict=True)]


def _correction_table(job: Job, where: Where, result: Entries) -> list[Confirm]:
    """SOP 21 3.3: what to add to a reading at each pressure of the prover's gauge."""
    unit = root(job.sheet["lpg"]["readings"][0]).unit("pressure", fields.GAUGE_PRESSURE)
    shown = on_scale(job.prover)
    rows = [
        ("At " + trimmed(row["pressure_kPa"], unit, 4), shown.text(row["correction_L"], True))
        for row in result["lpg"]["table"]
    ]
    return [
        Confirm("sign", where, "Pressure corrections", rows=tuple(rows[n : n + _ROWS_ON_A_PAGE]))
        for n in range(0, len(rows), _ROWS_ON_A_PAGE)
    ]


def _result_rows(prover: Prover, result: Entries) -> tuple[tuple[str, str], ...]:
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
