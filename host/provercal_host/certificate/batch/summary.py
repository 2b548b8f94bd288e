"""The customer's summary of a job: a row for each certificate, and the provers without one."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass

from provercal_core import units
from provercal_core.rounding import trimmed
from provercal_host.archive import Archive
from provercal_host.archive.record_fields import text_at
from provercal_host.archive.summaries import match_key
from provercal_host.calibration import Calibration
from provercal_host.certificate import CertificateWriter
from provercal_host.certificate.batch.outcome import BatchOutcome, Certified, HeldBack
from provercal_host.certificate.contents import paper_for
from provercal_host.certificate.issuing import Issuer
from provercal_host.certificate.item_and_job import first_and_last_day
from provercal_host.certificate.pictures import Picture
from provercal_host.certificate.unit_conversion import converted_to
from provercal_host.errors import Refusal
from provercal_host.report import results
from provercal_host.report.blocks import NOT_RECORDED, Facts, Grid, Items, Section, printed

_HEADINGS = {
    "prover": "Prover",
    "trailer": "Trailer, compartment",
    "nominal": "Nominal",
    "certificate": "Certificate",
    "as_found": "As found",
    "verdict_as_found": "Verdict as found",
    "as_left": "As left",
    "expanded_uncertainty": "U",
    "verdict": "Verdict as left",
    "notes": "Notes",
}
_SCOPE = (
    "This summary is not a certificate. Each certificate gives the conditions, the coverage "
    "factor, any deviations, and the traceability."
)


@dataclass
class SummaryContents:
    """All the text of a summary. `summary.typ` lays it out, and reads these names."""

    title: str
    job: str
    day: str
    lab: str
    lab_address: str
    logo: Picture | None
    paper: str
    simulated: bool
    particulars: list[Facts]  # side by side
    tally: list[tuple[int, str]]
    sections: list[Section]


def summary_pdf(contents: SummaryContents, writer: CertificateWriter) -> bytes:
    return writer.typesetter.typeset_on_one_page("summary.typ", asdict(contents), contents.day)


def for_each_customer(outcome: BatchOutcome, issuer: Issuer) -> Iterator[SummaryContents]:
    """A job has one customer. If its records name several, none sees another's provers."""
    lacking = outcome.without_certificate()
    names = [each.calibration.sheet.job.customer for each in outcome.certified]
    names += [each.customer for each in lacking]
    customers = list(dict.fromkeys(match_key(name) for name in names if name)) or [""]
    for customer in customers:
        # What names no customer goes with the job's only one, or else with the first.
        keys = (customer, "") if customer == customers[0] else (customer,)
        certified = [
            each
            for each in outcome.certified
            if match_key(each.calibration.sheet.job.customer) in keys
        ]
        held = [each for each in lacking if match_key(each.customer) in keys]
        yield _contents(outcome.job, certified, held, issuer)


def _contents(
    job: str, certified: list[Certified], held: list[HeldBack], issuer: Issuer
) -> SummaryContents:
    options = issuer.writer.options
    shown = [converted_to(each.calibration, options.units) for each in certified]
    sheet = _first_sheet(certified, held, issuer.archive)
    pairs = list(zip(certified, shown, strict=True))
    marks, notes = _numbered([_notes_on(*pair) for pair in pairs])
    rows = [
        [*_cells(calibration, each.certificate.number), mark]
        for (each, calibration), mark in zip(pairs, marks, strict=True)
    ]
    if not any("as_found" in each.result for each in shown):  # it would only repeat the last
        for row in rows:
            row[list(_HEADINGS).index("verdict_as_found")] = ""
    grid = Grid.with_codes(_HEADINGS, rows, "llrlrlrrll")
    verdicts = [each.result.get("conformity") for each in shown]
    grid.strong_rows = [row for row, each in enumerate(verdicts) if each in ("fail", "undecided")]
    sections = [
        *([Section("Results", [grid.without_empty_columns()])] if rows else []),
        *([Section("Without a certificate", [_reasons(held)])] if held else []),
        Section("Notes", [Items([*notes, _SCOPE])]),
    ]
    return SummaryContents(
        title=f"Summary of calibrations, job {job}",
        job=job,
        day=issuer.today.isoformat(),
        lab=text_at(sheet, "lab", "name") or "Laboratory not recorded",
        lab_address=text_at(sheet, "lab", "address"),
        logo=issuer.writer.pictures.logo,
        paper=paper_for(options, shown[0].sheet.prover.unit if shown else units.LITRE),
        simulated=any(each.simulated for each in shown) or any(each.simulated for each in held),
        particulars=_particulars(job, sheet, shown),
        tally=_tally(shown, held),
        sections=sections,
    )


def _first_sheet(certified: list[Certified], held: list[HeldBack], archive: Archive) -> object:
    """Return a sheet that names the lab and the customer. It is JSON, as it may be unfinished."""
    for each in certified:
        if each.calibration.sheet.job.customer:
            return each.calibration.sheet.to_json()
    for record in [each.certificate.record for each in certified] + [each.record for each in held]:
        with suppress(Refusal):
            return archive.record(record).sheet
    return None


def _particulars(job: str, sheet: object, shown: list[Calibration]) -> list[Facts]:
    jobs = [each.sheet.job for each in shown]
    named = (text_at(sheet, "job", key) for key in ("customer", "customer_address"))
    customer = "\n".join(filter(None, named))
    days = sorted(day for each in shown for day in first_and_last_day(each) if day)
    facts = [
        ("job", "Job", job),
        ("order", "Order number", ", ".join(dict.fromkeys(j.order for j in jobs if j.order))),
        ("days", "Calibrated on", " to ".join(dict.fromkeys(days[:1] + days[-1:]))),
    ]
    return [Facts([("Customer", customer or NOT_RECORDED)]), Facts.with_codes(facts)]


def _tally(shown: list[Calibration], held: list[HeldBack]) -> list[tuple[int, str]]:
    """Count the provers by their verdicts as left."""
    verdicts = [results.stated_volumes(each)[-1].verdict or "Not assessed" for each in shown]
    counted = sorted(((verdicts.count(each), each) for each in set(verdicts)), reverse=True)
    lacking = len({match_key(each.prover) for each in held})
    return counted + [(lacking, "Without a certificate")] * bool(lacking)


def _cells(calibration: Calibration, number: str) -> list[str]:
    """Return a row, but for its notes. Each figure is rounded as on the certificate."""
    prover, volumes = calibration.sheet.prover, results.stated_volumes(calibration)
    left = volumes[-1]
    found = volumes[0] if volumes[0].key == "as_found" else None if left.adjusted else left
    return [
        prover.id,
        ", ".join(filter(None, (prover.trailer, prover.compartment))),
        trimmed(calibration.nominal_l, calibration.sheet.prover.unit),
        number,
        found.shown.text(found.values["volume_L"]) if found else "Not measured",
        found.verdict if found else "",
        left.shown.text(left.values["volume_L"]),
        left.shown.text(left.values["expanded_uncertainty_L"]),
        left.verdict,
    ]


def _notes_on(certified: Certified, calibration: Calibration) -> list[str]:
    """Return what a reader of this row must know."""
    sheet, left = calibration.sheet, results.stated_volumes(calibration)[-1]
    notes = [
        f"{results.volume_caption(calibration)}.",
        "U is the expanded uncertainty of the volume as left, for a coverage probability of "
        f"{printed(sheet.uncertainty.coverage)}.",
    ]
    if sheet.prover.tolerance:
        notes.append(f"The tolerance is ±{printed(sheet.prover.tolerance)}.")
        notes.append(results.decision_rules_text(calibration))
    if left.adjusted:
        notes.append("The scale was adjusted.")
    if left.conformity == "undecided":
        notes.append("The certificate says why the verdict is undecided, and what would settle it.")
    if calibration.failed_checks or certified.has_warning:
        notes.append("WARNING: it was issued despite a fault, which its certificate states.")
    if calibration.simulated:
        notes.append("SIMULATED: no real prover was measured.")
    return notes


def _numbered(notes_by_row: list[list[str]]) -> tuple[list[str], list[str]]:
    """Return each row's numbers, and the notes. One that holds for all rows has no number."""
    every = dict.fromkeys(note for notes in notes_by_row for note in notes)
    shared = [note for note in every if all(note in notes for notes in notes_by_row)]
    numbered = list(enumerate((note for note in every if note not in shared), 1))
    marks = [", ".join(str(n) for n, note in numbered if note in notes) for notes in notes_by_row]
    return marks, shared + [f"Note {n}: {note}" for n, note in numbered]


def _reasons(held: list[HeldBack]) -> Grid:
    """Give each prover the reason of its last record. Provers with one reason share a row."""
    last = {match_key(each.prover): each for each in held}
    provers: dict[str, list[str]] = {}
    for each in last.values():
        provers.setdefault(each.for_customer, []).append(each.prover or NOT_RECORDED)
    rows = [[", ".join(ids), reason] for reason, ids in provers.items()]
    return Grid(["Prover", "Reason"], rows, "lL")
