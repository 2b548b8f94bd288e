"""What `issue --all` prints. A remark that holds for several provers is printed once."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

from provercal_host.certificate.batch.outcome import BatchOutcome, Certified
from provercal_host.commands.certificate_output import (
    not_recorded_note,
    overflow_note,
    review_as_json,
)
from provercal_host.report import results, terminal
from provercal_host.report.blocks import Grid, sentence_case


def as_json(outcome: BatchOutcome) -> dict[str, object]:
    def entry(each: Certified) -> dict[str, object]:
        file = {"file": str(each.file), "written": each.was_written, "pages": each.pages}
        return asdict(each.certificate) | file | {"prover": each.calibration.sheet.prover.id}

    new = [each for each in outcome.certified if each.is_new]
    return {
        "job": outcome.job,
        "issued": [entry(each) | review_as_json(each.calibration, each.findings) for each in new],
        "already_issued": [entry(each) for each in outcome.certified if not each.is_new],
        "held_back": [
            {"record": h.record, "prover": h.prover, "code": h.code, "message": h.message}
            for h in outcome.held_back
        ],
        "summaries": list(map(str, outcome.summaries)),
        "problems": outcome.problems,
        "register_out_of_date": outcome.register_out_of_date,
    }


def lines(outcome: BatchOutcome, folder: Path, short: bool) -> Iterator[str]:
    """What needs attention comes last, where a long list cannot push it off the screen."""
    new = [each for each in outcome.certified if each.is_new]
    if any(each.calibration.simulated for each in outcome.certified):
        yield "SIMULATED"
    if outcome.certified:
        head = ["Prover", "Record", "Certificate", "Verdict", "Action"]
        grid = Grid(head, list(map(_row, outcome.certified)), "lllll")
        yield from terminal.grid_lines(grid.without_empty_columns())
    remarks = (
        (remark, each.calibration.sheet.prover.id)
        for each in new
        for remark in _remarks(each, short)
    )
    yield from _grouped("Remarks:", remarks, len(new))
    held = (
        (each.message, f"{each.prover} (record {each.record})" if each.record else each.prover)
        for each in outcome.held_back
    )
    yield from _grouped("HELD BACK:", held)
    yield ""
    yield from outcome.register_out_of_date
    yield from (f"PROBLEM: {problem}" for problem in outcome.problems)
    yield (
        f"Job {outcome.job}: {len(new)} issued now, {len(outcome.certified) - len(new)} issued "
        f"before, {len(outcome.held_back)} held back. Folder: {folder}"
    )
    yield from (f"Wrote the summary, {path}" for path in outcome.summaries)
    if len(outcome.summaries) > 1:
        yield "The job's records name different customers, so each has a summary of its own."


def _row(each: Certified) -> list[str]:
    action = "Issued" if each.is_new else "Issued before"
    if each.is_new != each.was_written:
        action += ", file put back" if each.was_written else ", file NOT written"
    verdict = results.stated_volumes(each.calibration)[-1].verdict
    prover, issued = each.calibration.sheet.prover.id, each.certificate
    return [prover, issued.record, issued.number, verdict, action]


def _remarks(each: Certified, short: bool) -> Iterator[str]:
    yield from (f"{sentence_case(found.kind)}: {found.message}" for found in each.findings)
    yield from not_recorded_note(each.calibration)
    yield from results.undecided_advice(each.calibration)
    if short and each.pages > 1:
        yield overflow_note(each.pages)


def _grouped(title: str, pairs: Iterable[tuple[str, str]], total: int = 0) -> Iterator[str]:
    """Print each message under the provers that it is about. `total` of them are called All."""
    about: dict[str, list[str]] = {}
    for message, prover in pairs:
        about.setdefault(message, []).append(prover)
    if about:
        yield "\n" + title
    for message, provers in about.items():
        named = f"All {total}" if len(provers) == total > 1 else ", ".join(provers)
        yield from terminal.hanging_lines(f"{named}: {message}")
