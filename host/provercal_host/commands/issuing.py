"""The command `issue`, for one record or for all of a job's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from provercal_host.commands import (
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
from provercal_host.commands.certificate_output import print_review
from provercal_host.commands.overwrite_guard import refuse_to_replace_a_certificate
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import is_file, require_suffix, safe_file_name, write_whole

if TYPE_CHECKING:
    from provercal_host.certificate.issuing import Issuer, IssueRequest


def add_to(subcommands: Subcommands) -> None:
    summary = "give a certificate its number, and keep it in the archive"
    example = 'J-120 --all --short --by "Operator 1" -o certificates'
    issue = subcommands.add("issue", _issue, summary, example, "lab archive json")
    issue.add_argument(
        "source",
        metavar="RECORD_OR_JOB",
        help="an archived record, its job, its prover, or JOB/PROVER",
    )
    issue.add_argument(
        "--all",
        action="store_true",
        help="issue each record of the job that passes its review, and write a summary",
    )
    issue.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE.pdf",
        help="default: NUMBER.pdf. With --all, a folder; default: one named as the job",
    )
    for flag, metavar, meaning in (
        ("by", "NAME", "who authorises it; default: the lab file's authorised_by"),
        ("despite", "REASON", "issue it though a check or the review fails; this is printed"),
        ("corrects", "NUMBER", "the certificate that it replaces"),
        ("reason", "TEXT", "why that one is corrected"),
    ):
        issue.add_argument("--" + flag, default="", metavar=metavar, help=meaning)
    add_appearance_flags(issue)


def _issue(options: Options) -> int:
    if is_file(options.source):
        raise Refusal(f"{options.source}: archive it first, with `provercal import`")
    return _issue_all(options) if options.all else _issue_one(options)


@contextmanager
def _open_issuer(options: Options) -> Iterator[tuple["Issuer", "IssueRequest"]]:
    """Read the flags, the lab file and the pictures, and open the archive."""
    from datetime import date

    from provercal_host.archive import open_archive
    from provercal_host.certificate import open_writer
    from provercal_host.certificate.issuing import Issuer, IssueRequest

    appearance = certificate_options(options)
    by, despite, corrects, reason = (
        checked_text(flag, getattr(options, flag))
        for flag in ("by", "despite", "corrects", "reason")
    )
    request = IssueRequest(by or appearance.authorised_by, despite, corrects, reason)
    with open_archive(options.archive) as archive, open_writer(appearance) as writer:
        yield Issuer(archive, register_if_any(options), writer, date.today()), request


def _issue_all(options: Options) -> int:
    from provercal_host.certificate.batch import issue_job
    from provercal_host.commands import batch_output

    for_one_record = {
        "despite": options.despite,
        "corrects": options.corrects,
        "reason": options.reason,
        "photo": options.photos,
    }
    if flag := next((flag for flag, given in for_one_record.items() if given), None):
        raise Refusal(
            f"--{flag}: is about one prover, so it does not go with --all. Issue that one alone, "
            f"as {options.source}/PROVER; then run --all to bring the summary up to date"
        )
    folder = options.output or Path(safe_file_name(options.source))
    with _open_issuer(options) as (issuer, request):
        outcome = issue_job(issuer, options.source, request, folder, with_progress)
    if options.json:
        print_json(batch_output.as_json(outcome))
    else:
        print(*batch_output.lines(outcome, folder, options.short), sep="\n")
    return DONE if outcome.is_complete else CHECK_FAILED


def _issue_one(options: Options) -> int:
    from dataclasses import asdict

    from provercal_host import find_calibration
    from provercal_host.archive.naming import SeveralRecordsInJob

    def path_of(number: str) -> Path:
        return Path(options.output or safe_file_name(number) + ".pdf")

    with _open_issuer(options) as (issuer, request):
        try:
            calibration = find_calibration.in_archive(options.source, issuer.archive)
        except SeveralRecordsInJob as refusal:
            raise Refusal(f"{refusal}\nTo issue all of them, add --all") from refusal
        if options.output:
            _require_writable_pdf(options.output)
        findings = issuer.review(calibration)
        if calibration.review_stops and not request.despite:
            print_review(options, calibration, findings, {})
        with issuer.archive.writing():  # a refusal in here uses up no number
            issued, pdf = issuer.issue(calibration, request)
            refuse_to_replace_a_certificate(path_of(issued.number))
        advice = issuer.register_advice([issued])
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
    print_review(options, calibration, findings, facts, pdf)
    if not options.json:
        failed = ", ".join(calibration.failed_checks)
        for line in [f"It says that a check failed: {failed}"] * bool(failed) + advice:
            print(line)
    return CHECK_FAILED if request.despite else DONE


def _require_writable_pdf(pdf: Path) -> None:
    require_suffix(pdf, ".pdf")
    with refusals_in(pdf):
        if not pdf.parent.is_dir():
            raise Refusal(f"{pdf}: there is no folder {pdf.parent}")
