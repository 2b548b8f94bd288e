"""The certificate as a PTB Digital Calibration Certificate (DCC 3.3.0)."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, indent, tostring

from provercal_host.calibration import Calibration
from provercal_host.certificate import particulars
from provercal_host.certificate.authority import Authority
from provercal_host.certificate.contents import Contents
from provercal_host.certificate.dcc import elements as xml
from provercal_host.certificate.dcc.elements import leaf, node, words
from provercal_host.certificate.dcc.measurements import measurement_results
from provercal_host.report import job_notes
from provercal_host.report.blocks import NOT_RECORDED, Grid, Items, Paragraph

# The schema demands a country and a date, so these stand for "not recorded".
_NO_COUNTRY, _NO_DATE = "ZZ", "0001-01-01"
_STATED = (
    *("Conformity", "Deviations", "Remarks", "Accreditation", "Traceability", "Notes"),
    job_notes.NOTES,
)
_LOCATIONS = {"laboratory": "laboratory", "field": "customer"}


def dcc_xml(
    calibration: Calibration, contents: Contents, authority: Authority | None, country: str
) -> bytes:
    job = calibration.legacy.entries["job"]
    lab = xml.contact("contact", contents.lab, contents.lab_address or NOT_RECORDED)
    administrative = node(
        "administrativeData",
        node("dccSoftware", xml.software()),
        _core_data(calibration, authority, country),
        node("items", _item(calibration, contents)),
        node("calibrationLaboratory", lab),
        node("respPersons", *_persons(contents)),
        xml.contact(
            "customer",
            job.get("customer") or NOT_RECORDED,
            job.get("customer_address") or NOT_RECORDED,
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


def _core_data(calibration: Calibration, authority: Authority | None, country: str) -> Element:
    first, last = particulars.days(calibration)
    job = calibration.legacy.entries["job"]
    known_as = [
        xml.identification(issuer, name, value)
        for issuer, name, value in (
            ("calibrationLaboratory", "Record", calibration.record_name),
            ("customer", "Order number", job.get("order")),
        )
        if value
    ]
    core = node(
        "coreData",
        leaf("countryCodeISO3166_1", country or _NO_COUNTRY),
        leaf("usedLangCodeISO639_1", "en"),
        leaf("mandatoryLangCodeISO639_1", "en"),
        leaf("uniqueIdentifier", authority.number if authority else "DRAFT"),
        node("identifications", *known_as) if known_as else None,
        leaf("receiptDate", job["received"][:10]) if job.get("received") else None,
        leaf("beginPerformanceDate", first or _NO_DATE),
        leaf("endPerformanceDate", last or _NO_DATE),
        leaf("performanceLocation", _LOCATIONS.get(job.get("place"), "other")),
        leaf("issueDate", authority.issued_on) if authority else None,
    )
    if authority and (old := authority.corrects):
        substituted = leaf("typeOfChange", "substituted")
        replaced = leaf("replacedUniqueIdentifier", old.number)
        core.append(node("reportAmendedSubstituted", substituted, replaced))
        core.append(
            node(
                "previousReport",
                words("referral", "The PDF file of the certificate that this one replaces"),
                leaf("referralID", old.number),
                leaf("procedure", "SHA256"),
                leaf("value", old.digest),
            )
        )
    return core


def _item(calibration: Calibration, contents: Contents) -> Element:
    prover = calibration.legacy.sheet.prover
    maker = calibration.legacy.entries["prover"].get("manufacturer")
    facts = [f"{name}: {text}" for name, text in particulars.item_facts(calibration)]
    quantities = (
        node("itemQuantity", words("name", name), xml.real(value, unit))
        for name, value, unit in (
            ("Nominal volume", prover.nominal, xml.LITRE),
            ("Cubical expansion", prover.expansion, xml.PER_KELVIN),
        )
    )
    return node(
        "item",
        words("name", contents.subject),
        words("description", *facts),
        node("manufacturer", words("name", maker)) if maker else None,
        xml.identifications("owner", "Prover", prover.id),
        node("itemQuantities", *quantities),
    )


def _persons(contents: Contents) -> Iterator[Element]:
    def person(name: str, role: str, signer: Element | None = None) -> Element:
        return node("respPerson", node("person", words("name", name)), leaf("role", role), signer)

    yield person(contents.operator, "Calibrated by")
    if contents.authorised_by:
        yield person(contents.authorised_by, contents.authoriser_role, leaf("mainSigner", "true"))


def _statements(calibration: Calibration, contents: Contents, country: str) -> Iterator[Element]:
    """The pages' own sentences, so that the two cannot disagree."""
    undated = not particulars.days(calibration)[0]
    marks = {
        "Draft": "" if contents.number else "DRAFT: this certificate has not been issued.",
        "Simulated": "SIMULATED: no real prover was measured." if contents.simulated else "",
        "Failed checks" if calibration.failed_checks else "Warning": contents.warning,
        "Correction": contents.correction,
        "Country": "" if country else f"The country was not recorded; {_NO_COUNTRY} stands in.",
        "Date": f"The date of calibration was not recorded; {_NO_DATE} stands in." * undated,
    }
    said = {name: [text] for name, text in marks.items() if text}
    for section in (*contents.statement, *contents.details):
        if section.title in _STATED:
            texts = said[section.title] = []
            for block in section.blocks:
                texts += [block.text] if isinstance(block, Paragraph) else []
                texts += block.items if isinstance(block, Items) else []
        elif section.title == job_notes.CORRECTIONS:
            said[section.title] = [
                "; ".join(
                    f"{head}: {cell}" for head, cell in zip(grid.head, row, strict=True) if cell
                )
                for grid in section.blocks
                if isinstance(grid, Grid)
                for row in grid.rows
            ]
    for name, texts in said.items():
        yield node("statement", words("name", name), words("declaration", *texts))
