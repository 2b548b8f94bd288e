"""What `certificate` and `issue` print about one certificate."""

from typing import TYPE_CHECKING

from provercal_host.commands import Options, print_json

if TYPE_CHECKING:
    from provercal_host.calibration import Calibration
    from provercal_host.review.findings import ReviewFinding


def print_review(
    options: Options,
    calibration: "Calibration",
    findings: list["ReviewFinding"],
    facts: dict[str, object],
    pdf: bytes = b"",
) -> None:
    """Print the review's findings, and the advice on a verdict. --json prints `facts` too."""
    from provercal_host.report.pdf import page_count
    from provercal_host.report.results import undecided_advice
    from provercal_host.review.findings import DEVIATION, STOP, WARNING

    if options.json:
        pages = {"pages": page_count(pdf)} if pdf else {}
        print_json(facts | pages | review_as_json(calibration, findings))
        return
    if pdf and options.short and (count := page_count(pdf)) > 1:
        print(overflow_note(count))
    for line in calibration.taken_from_register:
        print(f"Taken from {line}")
    for line in not_recorded_note(calibration) + undecided_advice(calibration):
        print(line)
    labels = {STOP: "STOPS AN ISSUE", DEVIATION: "Deviation", WARNING: "Warning"}
    labels |= {STOP: "Issued despite"} if "number" in facts else {}
    print("Review:" if findings else "Review: nothing found")
    for each in findings:
        print(f"  {labels[each.kind]}: {each.message}")


def review_as_json(
    calibration: "Calibration", findings: list["ReviewFinding"]
) -> dict[str, object]:
    """Return the keys of --json that a draft and an issued certificate share."""
    from dataclasses import asdict

    from provercal_host.certificate.item_and_job import missing_details

    result = calibration.result
    return {
        "prover": calibration.sheet.prover.id,
        "conformity": result.get("conformity"),
        "decision_rule": result.get("decision_rule"),
        "conformity_advice": result.get("conformity_advice", []),
        "conformity_advice_as_found": result.get("as_found", {}).get("conformity_advice", []),
        "review": list(map(asdict, findings)),
        "taken": calibration.taken_from_register,
        "not_recorded": missing_details(calibration),
    }


def not_recorded_note(calibration: "Calibration") -> list[str]:
    from provercal_host.certificate.item_and_job import missing_details

    absent = ", ".join(missing_details(calibration))
    return [f"Not recorded, though ISO/IEC 17025 asks for it: {absent}"] if absent else []


def overflow_note(pages: int) -> str:
    return f"The certificate does not fit on one page in legible type, so it has {pages}."
