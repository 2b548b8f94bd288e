"""The certificate's Traceability: the equipment that the result relies on."""

from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.blocks import (
    NOT_RECORDED,
    Block,
    Grid,
    Paragraph,
    Section,
    sentence_case,
)
from provercal_host.report.method_report import EquipmentRow

TRACEABILITY_CODE = "traceability"
EQUIPMENT_HEADINGS = {
    "id": "Equipment",
    "use": "Use",
    "uncertainty": "Uncertainty",
    "certificate": "Certificate",
    "due": "Due",
}


def has_traceability(calibration: Calibration) -> bool:
    """Tell whether a certificate is recorded for any standard, weight or scale that was used.

    Other instruments do not count: a thermometer's certificate traces no volume.
    """
    return any(each.certificate for each in method_report(calibration).reference_equipment())


def equipment_rows(calibration: Calibration) -> list[EquipmentRow]:
    instruments = [
        EquipmentRow(each.id, sentence_case(each.use), each.uncertainty, each.certificate, each.due)
        for each in calibration.sheet.instrument
    ]
    return method_report(calibration).reference_equipment() + instruments


def equipment_cells(equipment: EquipmentRow) -> list[str]:
    """Return a cell for each of `EQUIPMENT_HEADINGS`."""
    certificate = "This certificate" if equipment.calibrated_here else equipment.certificate
    return [
        equipment.id,
        equipment.use,
        equipment.uncertainty,
        certificate or NOT_RECORDED,
        equipment.due[:10],
    ]


def traceability_section(calibration: Calibration) -> Section:
    if has_traceability(calibration):
        text = (
            "The results are traceable to the SI through the certificates listed here, to the "
            "extent that those are traceable."
        )
    else:
        text = (
            "No calibration certificate was recorded for any standard, weight or scale. "
            "This certificate makes no claim of metrological traceability."
        )
    rows = equipment_rows(calibration)
    full, brief = ([Paragraph(text), *_table(each)] for each in (rows, _alike_joined(rows)))
    return Section("Traceability", full, TRACEABILITY_CODE, brief)


def _table(rows: list[EquipmentRow]) -> list[Block]:
    grid = Grid.with_codes(EQUIPMENT_HEADINGS, list(map(equipment_cells, rows)), "lLlll")
    return [grid.without_empty_columns()] if rows else []


def _alike_joined(rows: list[EquipmentRow]) -> list[EquipmentRow]:
    """Put equipment that differs only in id and certificate two to a row. More would wrap."""
    groups: dict[EquipmentRow, list[EquipmentRow]] = {}
    for row in rows:
        groups.setdefault(row._replace(id="", certificate=""), []).append(row)
    pairs = (alike[at : at + 2] for alike in groups.values() for at in range(0, len(alike), 2))
    return [
        pair[0]._replace(
            id=", ".join(row.id for row in pair),
            certificate=", ".join(row.certificate or NOT_RECORDED for row in pair),
        )
        for pair in pairs
    ]
