"""The commands `certificate`, `issue` and `verify`."""

from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import (
    ARCHIVE_FILE,
    CHECK_FAILED,
    DONE,
    Options,
    Subcommands,
    print_json,
    register_if_any,
    with_progress,
)
from provercal_host.commands.certificate_flags import (
    add_appearance_flags,
    certificate_options,
    checked_text,
)
from provercal_host.commands.overwrite_guard import refuse_to_replace_a_certificate
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, require_suffix, write_whole

if TYPE_CHECKING:
    from provercal_host.calibration import Calibration
    from provercal_host.review.findings import ReviewFinding


def add_to(subcommands: Subcommands) -> None:
    summary = "write a draft certificate, or a copy of an issued one"
    draft = subcommands.add(
        "certificate", _certificate, summary, "J-101 -o J-101.pdf", "lab archive json"
    )
    draft.add_argument(
        "source",
        metavar="RECORD_OR_SHEET",
        help="a data sheet, a record file, the name of an archived record or of its job, "
        "or the number of an issued certificate",
    )
    draft.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.pdf")
    add_appearance_flags(draft)

    summary = "give a certificate its number, and keep it in the archive"
    issue = subcommands.add("issue", _issue, summary, 'J-101 --by "Operator 1"', "lab archive json")
    issue.add_argument("source", metavar="RECORD_OR_JOB", help="an archived record, or its job")
    issue.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="default: NUMBER.pdf")
    for flag, metavar, meaning in (
        ("by", "NAME", "who authorises it; default: the lab file's authorised_by"),
        ("despite", "REASON", "issue it though a check or the review fails; this is printed"),
        ("corrects", "NUMBER", "the certificate that it replaces"),
        ("reason", "TEXT", "why that one is corrected"),
    ):
        issue.add_argument("--" + flag, default="", metavar=metavar, help=meaning)
    add_appearance_flags(issue)

    summary = "check a certificate's file, or the whole archive"
    verify = subcommands.add("verify", _verify, summary, "C-2026-0001.pdf", "archive json")
    verify.add_argument("file", type=Path, nargs="?", metavar="FILE.pdf")


def _certificate(options: Options) -> int:
    from datetime import date

    from provercal_host import find_calibration
    from provercal_host.archive import open_archive_if_any
    from provercal_host.certificate import write_certificate
    from provercal_host.review import review

    if _wrote_issued_copy(options):
        return DONE
    lab = register_if_any(options)
    calibration = find_calibration.load(options.source, options.archive, lab)
    with open_archive_if_any(options.archive) as archive:
        findings = review(calibration, lab, archive, date.today())
    refuse_to_replace_a_certificate(options.output)
    write_certificate(calibration, options.output, certificate_options(options))
    if not options.json:
        print(f"Wrote {options.output}, a draft")
    _print_review(options, calibration, findings, {"file": str(options.output)})
    if calibration.failed_checks and not options.json:
        print(f"It is marked as not valid. Failed: {', '.join(calibration.failed_checks)}")
    return CHECK_FAILED if calibration.failed_checks else DONE


def _wrote_issued_copy(options: Options) -> bool:
    """If the source is an issued certificate's number, write its stored PDF and return True."""
    from dataclasses import asdict

    from provercal_host.archive import open_archive
    from provercal_wire import signatures

    if is_file(options.source) or not is_file(options.archive):
        return False
    with open_archive(options.archive) as archive:
        issued = archive.certificates.numbered(options.source)
        if issued is None:
            return False
        pdf = archive.certificates.pdf(issued.number)
    if options.paper or options.units or options.photos:
        raise Refusal(f"{issued.number}: once issued, it takes no other paper, units or photograph")
    if signatures.digest(pdf) != issued.digest:
        raise Refusal(f"{issued.number}: the archive's copy is damaged; take it from a backup")
    require_suffix(options.output, ".pdf")
    refuse_to_replace_a_certificate(options.output, unless_it_is=pdf)
    write_whole(options.output, pdf)
    if options.json:
        print_json(asdict(issued) | {"file": str(options.output)})
        return True
    print(f"Wrote {options.output}: certificate {issued.number}, as issued on {issued.issued_on}")
    if issued.replaced_by:
        print(f"It has been replaced by {issued.replaced_by}")
    return True


def _issue(options: Options) -> int:
    from dataclasses import asdict
    from datetime import date

    from provercal_host import find_calibration
    from provercal_host.archive import open_archive
    from provercal_host.certificate.issuing import IssueRequest, issue
    from provercal_host.control_charts import own_standards
    from provercal_host.review import review
    from provercal_host.review.findings import STOP

    appearance = certificate_options(options)
    by, despite, corrects, reason = (
        checked_text(flag, getattr(options, flag))
        for flag in ("by", "despite", "corrects", "reason")
    )
    request = IssueRequest(by or appearance.authorised_by, despite, corrects, reason)
    if is_file(options.source):
        raise Refusal(f"{options.source}: archive it first, with `provercal import`")
    if options.output:
        _require_writable_pdf(options.output)
    calibration, lab = (
        find_calibration.archived(options.source, options.archive),
        register_if_any(options),
    )

    def path_of(number: str) -> Path:
        return Path(options.output or number + ".pdf")

    with open_archive(options.archive) as archive:
        findings = review(calibration, lab, archive, date.today())
        calibration.review_stops = [each.message for each in findings if each.kind == STOP]
        if calibration.review_stops and not despite:
            _print_review(options, calibration, findings, {})
        with archive.writing():  # a refusal in here uses up no number
            issued, pdf = issue(archive, calibration, request, appearance, date.today())
            refuse_to_replace_a_certificate(path_of(issued.number))
            if lab:
                own_standards.note_issue(issued, lab, archive)
        outdated = list(own_standards.outdated(lab, archive)) if lab else []
    advice = [each.advice for each in outdated if each.issued.number == issued.number]
    path = path_of(issued.number)
    try:
        write_whole(path, pdf)
    except Refusal as refusal:
        raise Refusal(
            f"{refusal}. Certificate {issued.number} is issued all the same: "
            f"`provercal certificate {issued.number} -o FILE.pdf` writes it"
        ) from refusal
    if not options.json:
        replacing = f", replacing {issued.replaces}" if issued.replaces else ""
        print(f"Issued certificate {issued.number}{replacing}, and wrote {path}")
    facts = asdict(issued) | {"file": str(path), "register_out_of_date": advice}
    _print_review(options, calibration, findings, facts)
    if not options.json:
        failed = ", ".join(calibration.failed_checks)
        for line in [f"It says that a check failed: {failed}"] * bool(failed) + advice:
            print(line)
    return CHECK_FAILED if despite else DONE


def _require_writable_pdf(pdf: Path) -> None:
    require_suffix(pdf, ".pdf")
    with refusals_in(pdf):
        if not pdf.parent.is_dir():
            raise Refusal(f"{pdf}: there is no folder {pdf.parent}")


def _verify(options: Options) -> int:
    from contextlib import nullcontext
    from dataclasses import asdict

    from provercal_host.archive import open_archive
    from provercal_host.verification.certificate_file import FileVerdict, verify_file
    from provercal_host.verification.whole_archive import ArchiveVerdict, verify_archive

    verdict: ArchiveVerdict | FileVerdict
    if options.file:
        at_hand = options.archive != ARCHIVE_FILE or is_file(options.archive)
        with open_archive(options.archive) if at_hand else nullcontext() as archive:
            verdict = verify_file(options.file, archive)
    else:
        with open_archive(options.archive) as archive:
            verdict = verify_archive(archive, with_progress)
    if options.json:
        facts = asdict(verdict)
        checklist = facts.pop("checklist")
        print_json({"passed": verdict.passed} | facts | checklist)
    else:
        print(
            f"{options.file or options.archive}: {verdict.summary}",
            *verdict.checklist.lines(),
            sep="\n",
        )
    return DONE if verdict.passed else CHECK_FAILED


def _print_review(
    options: Options,
    calibration: "Calibration",
    findings: list["ReviewFinding"],
    facts: dict[str, object],
) -> None:
    """Print the review's findings. With --json, they are printed together with `facts`."""
    from dataclasses import asdict

    from provercal_host.certificate.item_and_job import missing_details
    from provercal_host.review.findings import DEVIATION, STOP, WARNING

    absent = missing_details(calibration)
    if options.json:
        review = {"review": list(map(asdict, findings)), "taken": calibration.taken_from_register}
        print_json(facts | review | {"not_recorded": absent})
        return
    for line in calibration.taken_from_register:
        print(f"Taken from {line}")
    if absent:
        print(f"Not recorded, though ISO/IEC 17025 asks for it: {', '.join(absent)}")
    labels = {STOP: "STOPS AN ISSUE", DEVIATION: "Deviation", WARNING: "Warning"}
    labels |= {STOP: "Issued despite"} if "number" in facts else {}
    print("Review:" if findings else "Review: nothing found")
    for each in findings:
        print(f"  {labels[each.kind]}: {each.message}")
