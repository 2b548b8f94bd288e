"""The commands `certificate` and `verify`. `issue` is listed between them."""

from pathlib import Path

from provercal_host.commands import (
    CHECK_FAILED,
    DONE,
    Options,
    Subcommands,
    issuing,
    print_json,
    register_if_any,
    with_progress,
)
from provercal_host.commands.certificate_flags import (
    add_appearance_flags,
    certificate_options,
)
from provercal_host.commands.certificate_output import print_review
from provercal_host.commands.overwrite_guard import refuse_to_replace_a_certificate
from provercal_host.errors import Refusal
from provercal_host.files import ARCHIVE_FILE, is_file, require_suffix, write_whole


def add_to(subcommands: Subcommands) -> None:
    summary = "write a draft certificate, or a copy of an issued one"
    draft = subcommands.add(
        "certificate", _certificate, summary, "J-101 -o J-101.pdf", "lab archive json"
    )
    draft.add_argument(
        "source",
        metavar="RECORD_OR_SHEET",
        help="a data sheet; a record file; an archived record, its job, its prover, or JOB/PROVER; "
        "or the number of an issued certificate",
    )
    draft.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.pdf")
    add_appearance_flags(draft)

    issuing.add_to(subcommands)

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
    pdf = write_certificate(calibration, options.output, certificate_options(options))
    if not options.json:
        print(f"Wrote {options.output}, a draft")
    print_review(options, calibration, findings, {"file": str(options.output)}, pdf)
    if calibration.failed_checks and not options.json:
        print(f"It is marked as not valid. Failed: {', '.join(calibration.failed_checks)}")
    return CHECK_FAILED if calibration.failed_checks else DONE


def _wrote_issued_copy(options: Options) -> bool:
    """If the source is an issued certificate's number, write its stored PDF and return True."""
    from dataclasses import asdict

    from provercal_host.archive import open_archive

    if is_file(options.source) or not is_file(options.archive):
        return False
    with open_archive(options.archive) as archive:
        issued = archive.certificates.numbered(options.source)
        if issued is None:
            return False
        pdf = archive.certificates.intact_pdf(issued)
    if options.paper or options.units or options.photos or options.short:
        raise Refusal(
            f"{issued.number}: once issued, it takes no other form, paper, units or photograph"
        )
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
