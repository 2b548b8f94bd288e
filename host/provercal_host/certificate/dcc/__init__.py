"""The certificate as a PTB Digital Calibration Certificate (DCC 3.3.0)."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, indent, tostring

from provercal_host.calibration import Calibration
from provercal_host.certificate import statements
from provercal_host.certificate.contents import CertificateContents
from provercal_host.certificate.dcc import elements as xml
from provercal_host.certificate.dcc.elements import leaf, node, text_node
from provercal_host.certificate.dcc.measurements import measurement_results
from provercal_host.certificate.issue_details import IssueDetails
from provercal_host.certificate.item_and_job import first_and_last_day, item_facts
from provercal_host.certificate.traceability import TRACEABILITY_CODE
from provercal_host.report import job_notes
from provercal_host.report.blocks import NOT_RECORDED, Grid, Items, Paragraph, Section
from provercal_host.report.dcc_results import LITRE, PER_KELVIN
from provercal_host.report.results import DEVIATIONS_CODE

# The schema demands a country and a date, so these stand for "not recorded".
_NO_COUNTRY, _NO_DATE = "ZZ", "0001-01-01"
# The codes of the sections whose text the DCC repeats as statements.
_REPEATED_SECTIONS = (
    statements.CONFORMITY_CODE,
    DEVIATIONS_CODE,
    statements.REMARKS_CODE,
    statements.ACCREDITATION_CODE,
    TRACEABILITY_CODE,
    job_notes.CORRECTIONS_CODE,
    job_notes.NOTES_CODE,
    statements.NOTES_CODE,
)
_LOCATIONS = {"laboratory": "laboratory", "field": "customer"}


def dcc_xml(
    calibration: Calibration,
    contents: CertificateContents,
    issue: IssueDetails | None,
    country: str,
) -> bytes:
    """Return the XML file. Without `issue`, it is marked as a draft."""
    job = calibration.sheet.job
    lab = xml.contact("contact", contents.lab, contents.lab_address or NOT_RECORDED)
    administrative = node(
        "administrativeData",
        node("dccSoftware", xml.software()),
        _core_data(calibration, issue, country),
        node("items", _item(calibration, contents)),
        node("calibrationLaboratory", lab),
        node("respPersons", *_persons(contents)),
        xml.contact(
            "customer",
            job.customer or NOT_RECORDED,
            job.customer_address or NOT_RECORDED,
        ),
        node("statements", *_statements(calibration, contents, country)),
    )
    top = node(
        "digitalCalibrationCertificate",
        administrative,
        measurement_results(calibration),
        schemaVersion="3.3.0",
        **{"xmlns:" + prefix: address for prefix, address in xml.NAMESPACES.items()},
    )
    indent(top)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(top, "unicode").encode() + b"\n"


def _core_data(calibration: Calibration, issue: IssueDetails | None, country: str) -> Element:
    first, last = first_and_last_day(calibration)
    job = calibration.sheet.job
    known_as = [
        xml.identification(issuer, name, value)
        for issuer, name, value in (
            ("calibrationLaboratory", "Record", calibration.record_name),
            ("customer", "Order number", job.order),
        )
        if value
    ]
    core = node(
        "coreData",
        leaf("countryCodeISO3166_1", country or _NO_COUNTRY),
        leaf("usedLangCodeISO639_1", "en"),
        leaf("mandatoryLangCodeISO639_1", "en"),
        leaf("uniqueIdentifier", issue.number if issue else "DRAFT"),
        node("identifications", *known_as) if known_as else None,
        leaf("receiptDate", job.received[:10]) if job.received else None,
        leaf("beginPerformanceDate", first or _NO_DATE),
        leaf("endPerformanceDate", last or _NO_DATE),
        leaf("performanceLocation", _LOCATIONS.get(job.place, "other")),
        leaf("issueDate", issue.issued_on) if issue else None,
    )
    if issue and (old := issue.corrects):
        substituted = leaf("typeOfChange", "substituted")
        replaced = leaf("replacedUniqueIdentifier", old.number)
        core.append(node("reportAmendedSubstituted", substituted, replaced))
        core.append(
            node(
                "previousReport",
                text_node("referral", "The PDF file of the certificate that this one replaces"),
                leaf("referralID", old.number),
                leaf("procedure", "SHA256"),
                leaf("value", old.digest),
            )
        )
    return core


def _item(calibration: Calibration, contents: CertificateContents) -> Element:
    prover = calibration.sheet.prover
    maker = prover.manufacturer
    facts = [f"{name}: {text}" for name, text in item_facts(calibration).pairs]
    quantities = (
        node("itemQuantity", text_node("name", name), xml.real(value, unit))
        for name, value, unit in (
            ("Nominal volume", prover.nominal.value, LITRE),
            ("Cubical expansion", prover.expansion.value, PER_KELVIN),
        )
    )
    return node(
        "item",
        text_node("name", contents.subject),
        text_node("description", *facts),
        node("manufacturer", text_node("name", maker)) if maker else None,
        xml.identifications("owner", "Prover", prover.id),
        node("itemQuantities", *quantities),
    )


def _persons(contents: CertificateContents) -> Iterator[Element]:
    def person(name: str, role: str, signer: Element | None = None) -> Element:
        return node(
            "respPerson", node("person", text_node("name", name)), leaf("role", role), signer
        )

    yield person(contents.operator, "Calibrated by")
    if contents.authorised_by:
        yield person(
            contents.authorised_by, contents.authorised_by_label, leaf("mainSigner", "true")
        )


def _statements(
    calibration: Calibration, contents: CertificateContents, country: str
) -> Iterator[Element]:
    """Repeat the sentences of the printed pages, so that the two cannot disagree."""
    undated = not first_and_last_day(calibration)[0]
    notices = {
        "Draft": "" if contents.number else "DRAFT: this certificate has not been issued.",
        "Simulated": "SIMULATED: no real prover was measured." if contents.simulated else "",
        "Failed checks" if calibration.failed_checks else "Warning": contents.warning,
        "Correction": contents.correction,
        "Country": "" if country else f"The country was not recorded; {_NO_COUNTRY} stands in.",
        "Date": f"The date of calibration was not recorded; {_NO_DATE} stands in." * undated,
    }
    texts_by_name = {name: [text] for name, text in notices.items() if text}
    for section in (*contents.statement, *contents.details):
        if section.code in _REPEATED_SECTIONS:
            texts_by_name[section.title] = list(_texts(section))
    for name, texts in texts_by_name.items():
        yield node("statement", text_node("name", name), text_node("declaration", *texts))


def _texts(section: Section) -> Iterator[str]:
    """Give a text for each paragraph, list item and table row.

    The table of equipment is left out, since the DCC has elements of its own for that.
    """
    for block in section.blocks:
        if isinstance(block, Paragraph):
            yield block.text
        elif isinstance(block, Items):
            yield from block.items
        elif isinstance(block, Grid) and section.code != TRACEABILITY_CODE:
            for row in block.rows:
                cells = zip(block.head, row, strict=True)
                yield "; ".join(f"{heading}: {cell}" for heading, cell in cells if cell)
