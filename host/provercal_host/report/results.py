"""The stated volumes, their conformity and the checks."""

import re
from dataclasses import dataclass
from typing import Any

from provercal_core.legacy import fields
from provercal_core.legacy.table import root
from provercal_core.rounding import Rounding, amount, trimmed
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import (
    Block,
    Grid,
    Items,
    Paragraph,
    Section,
    printed,
    sentence_case,
)

VERDICTS = {"pass": "In tolerance", "fail": "Out of tolerance", "undecided": "Undecided"}
_CHECK_NAMES = {"f_test": "F-test"}


@dataclass
class Stated:
    """One volume of the result, rounded as its expanded uncertainty allows."""

    key: str  # in the result
    label: str
    values: dict[str, Any]
    shown: Rounding
    conformity: str
    adjusted: bool  # whether it holds for the scale as it was moved

    @property
    def with_uncertainty(self) -> str:
        volume, expanded = self.values["volume_L"], self.values["expanded_uncertainty_L"]
        return f"{self.shown.text(volume)} ± {self.shown.text(expanded)}"


def stated_volumes(calibration: Calibration) -> list[Stated]:
    """As found first, and last the volume that the prover leaves with."""
    result, unit = calibration.legacy.result, calibration.legacy.sheet.prover.unit
    moved = "as_found" in result or "adjustment_validated" in result["checks"]
    last = "As left" if moved else "As found and left"
    labels = {"as_found": "As found", "contained": last}
    if "delivered" in result:
        both = "contained" in result
        labels |= {"contained": "To contain", "delivered": "To deliver" if both else last}
        labels["delivered"] += ", as left" if both and moved else ""
    return [
        Stated(
            key,
            label,
            result[key],
            Rounding(unit, result[key]["expanded_uncertainty_L"]),
            (result if result[key] is calibration.legacy.main_volume else result[key]).get(
                "conformity", ""
            ),
            moved and result[key] is calibration.legacy.main_volume,
        )
        for key, label in labels.items()
        if key in result
    ]


def what_is_stated(calibration: Calibration) -> str:
    prover = calibration.legacy.entries["prover"]
    mark = "at the zero of its neck scale" if "division" in prover else "at its slicker plate"
    conditions = printed(prover["reference_temperature"])
    if "lpg" in calibration.legacy.entries:
        conditions += " and " + printed(calibration.legacy.entries["lpg"]["reference_pressure"])
        mark = "between the zeros of its scales"
    verb = "deliver" if "delivered" in calibration.legacy.result else "contain"
    return f"Volume to {verb} at {conditions}, {mark}"


def result_grid(calibration: Calibration) -> Grid:
    prover = calibration.legacy.sheet.prover
    rows = []
    for stated in stated_volumes(calibration):
        error, expanded = stated.values["error_L"], stated.values["expanded_uncertainty_L"]
        on_scale = Rounding(prover.reading_unit, expanded).text(error, signed=True)
        rows.append(
            [
                stated.label,
                stated.shown.text(stated.values["volume_L"]),
                stated.shown.text(error, signed=True),
                on_scale if prover.division and prover.reading_unit is not prover.unit else "",
                stated.shown.text(expanded),
                f"{stated.values['coverage_factor']:.2f}",
                VERDICTS.get(stated.conformity, ""),
            ]
        )
    in_scale_unit = f"Error ({prover.reading_unit.symbol})"
    head = ["", "Volume", "Error", in_scale_unit, "Uncertainty U", "k", "Conformity"]
    return Grid(head, rows, "Lrrrrrl", [len(rows) - 1]).without_empty_columns()


def viscosity_note(calibration: Calibration) -> list[Block]:
    if "viscosity_corrected_L" not in calibration.legacy.result:
        return []
    corrected = stated_volumes(calibration)[-1].shown.text(
        calibration.legacy.result["viscosity_corrected_L"]
    )
    text = (
        "Corrected for the viscosity of water at the reference temperature, the prover would "
        f"deliver {corrected}. This correction is not applied; it is included in U."
    )
    return [Paragraph(text)]


def tolerance_text(calibration: Calibration) -> str:
    prover = calibration.legacy.sheet.prover
    if prover.tolerance is None:
        return ""
    typed = printed(calibration.legacy.entries["prover"]["tolerance"])
    if typed.endswith(" " + prover.unit.symbol):
        return "±" + typed
    return f"±{typed} (±{amount(prover.tolerance, prover.unit, 3)})"


def summary_section(calibration: Calibration) -> Section:
    prover = calibration.legacy.sheet.prover
    blocks: list[Block] = [result_grid(calibration), *viscosity_note(calibration)]
    if prover.tolerance is not None:
        ground = calibration.legacy.result["conformity_message"]
        blocks.append(Paragraph(f"Tolerance {tolerance_text(calibration)}. {ground}"))
    if ground := calibration.legacy.result.get("as_found", {}).get("conformity_message"):
        blocks.append(Paragraph(f"As found: {ground}"))
    if at := calibration.legacy.result.get("volume_at"):
        volume = stated_volumes(calibration)[-1].shown.text(at["volume_L"])
        blocks.append(Paragraph(f"At {trimmed(at['reading_L'], prover.reading_unit)}: {volume}."))
    title = f"{prover.id}, {trimmed(prover.nominal, prover.unit)}. {what_is_stated(calibration)}"
    return Section(title, blocks)


def checks_section(calibration: Calibration) -> Section:
    rows = [
        [
            _CHECK_NAMES.get(name, sentence_case(name.replace("_", " "))),
            _outcome(calibration, name),
            check_message(calibration, name),
        ]
        for name in calibration.legacy.result["checks"]
    ]
    failed = [index for index, row in enumerate(rows) if row[1] == "FAILED"]
    return Section("Checks", [Grid(["Check", "Outcome", "Criterion"], rows, "llL", failed)])


def _outcome(calibration: Calibration, name: str) -> str:
    if not calibration.legacy.result["checks"][name]["passed"]:
        return "FAILED"
    if name == "pressure_agreement" and not _repeats_a_pressure(calibration):
        return "Not checked"
    return "Passed"


def _repeats_a_pressure(calibration: Calibration) -> bool:
    """The readings as found are compared too. The result's table has a row for each pressure."""
    entries, table = calibration.legacy.entries["lpg"], calibration.legacy.result["lpg"]["table"]
    found = entries.get("as_found_readings", "")
    return len(entries["readings"]) > len(table) or (isinstance(found, list) and len(found) > 1)


def check_message(calibration: Calibration, name: str) -> str:
    message = calibration.legacy.result["checks"][name]["message"]
    return _in_shown_unit(calibration, message)


def conformity_reason(calibration: Calibration, stated: Stated) -> str:
    reason = stated.values.get(
        "conformity_message", calibration.legacy.result["conformity_message"]
    )
    return _in_shown_unit(calibration, reason)


def _in_shown_unit(calibration: Calibration, sentence: str) -> str:
    """The core words its sentences in the prover's own unit, which `--units` may replace."""
    marked_in = root(calibration.legacy.entries["prover"]).unit("nominal", fields.VOLUME)
    shown_in = calibration.legacy.sheet.prover.unit
    if shown_in.name == marked_in.name:
        return sentence

    def converted(found: re.Match[str]) -> str:
        last_digit = marked_in.to_base(10.0 ** -len(found[1].partition(".")[2]))
        return Rounding(shown_in, last_digit, 1).text(marked_in.to_base(float(found[1])))

    return re.sub(rf"(\d+(?:\.\d+)?) {re.escape(marked_in.symbol)}(?!\w)", converted, sentence)


def deviations_section(calibration: Calibration) -> Section:
    listed = calibration.legacy.result["deviations"]
    return Section("Deviations", [Items(listed) if listed else Paragraph("None were recorded.")])
