"""The stated volumes and their conformity, the checks, and the deviations."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from provercal_core.rounding import Rounding, amount, trimmed
from provercal_core.schema.job import GUARD_BAND
from provercal_host.calibration import Calibration, VolumeAtReading
from provercal_host.methods import method_report
from provercal_host.report import verdicts
from provercal_host.report.blocks import (
    Block,
    Grid,
    Items,
    Paragraph,
    Section,
    printed,
    sentence_case,
)

if TYPE_CHECKING:
    from provercal_core.results.evaluation import VolumeName
    from provercal_core.results.types import Check, Conformity, Decision, VolumeResult

DEVIATIONS_CODE = "deviations"
_VERDICTS: "dict[Conformity, str]" = {
    "pass": "In tolerance",
    "fail": "Out of tolerance",
    "undecided": "Undecided",
}
_VOLUME_LABELS = {
    "as_found": "As found",
    "as_left": "As left",
    "as_found_and_left": "As found and left",
    "to_contain": "To contain",
    "to_deliver": "To deliver",
    "to_deliver_as_left": "To deliver, as left",
}
_CHECK_LABELS = {"f_test": "F-test"}  # any other check's label is its name, with spaces
_NOTHING_COMPARED = "nothing_compared"  # the code of a check that passed for lack of data


@dataclass
class StatedVolume:
    """One volume of the result, rounded as its expanded uncertainty allows."""

    key: "VolumeName"  # in the result
    code: str  # which of the labels it has
    values: "VolumeResult"
    shown: Rounding
    decision: "Decision"  # empty if its conformity was not assessed
    adjusted: bool  # whether it is the volume after the scale was moved

    @property
    def label(self) -> str:
        return _VOLUME_LABELS[self.code]

    @property
    def conformity(self) -> "Conformity | None":
        return self.decision.get("conformity")

    @property
    def verdict(self) -> str:
        """The conformity in words. It is empty if that was not assessed."""
        return _VERDICTS[self.conformity] if self.conformity else ""

    @property
    def with_uncertainty(self) -> str:
        volume, expanded = self.values["volume_L"], self.values["expanded_uncertainty_L"]
        return f"{self.shown.text(volume)} ± {self.shown.text(expanded)}"


def stated_volumes(calibration: Calibration) -> list[StatedVolume]:
    """Return the result's volumes. The one as found is first, and the main one is last."""
    result = calibration.result
    moved = "as_found" in result or "adjustment_validated" in result["checks"]
    codes: dict[VolumeName, str] = {"as_found": "as_found"} if "as_found" in result else {}
    if "contained" in result and "delivered" in result:
        codes["contained"] = "to_contain"
        codes["delivered"] = "to_deliver_as_left" if moved else "to_deliver"
    else:
        main: VolumeName = "delivered" if "delivered" in result else "contained"
        codes[main] = "as_left" if moved else "as_found_and_left"
    stated = []
    for key, code in codes.items():
        volume = result[key]
        is_main = volume is calibration.main_volume
        shown = Rounding(calibration.volume_unit, volume["expanded_uncertainty_L"])
        decision: Decision = result if is_main else volume
        stated.append(StatedVolume(key, code, volume, shown, decision, moved and is_main))
    return stated


def volume_caption(calibration: Calibration) -> str:
    """Say which volume is stated, and at what conditions."""
    kind = "deliver" if "delivered" in calibration.result else "contain"
    return f"Volume to {kind} {method_report(calibration).volume_conditions()}"


def result_grid(calibration: Calibration) -> Grid:
    neck_unit, volumes = calibration.reading_unit, stated_volumes(calibration)
    has_neck_unit = calibration.sheet.prover.division and neck_unit is not calibration.volume_unit
    rows = []
    for stated in volumes:
        error, expanded = stated.values["error_L"], stated.values["expanded_uncertainty_L"]
        rows.append(
            [
                stated.label,
                stated.shown.text(stated.values["volume_L"]),
                stated.shown.text(error, signed=True),
                Rounding(neck_unit, expanded).text(error, signed=True) if has_neck_unit else "",
                stated.shown.text(expanded),
                f"{stated.values['coverage_factor']:.2f}",
                stated.verdict,
            ]
        )
    headings = {
        "state": "",
        "volume": "Volume",
        "error": "Error",
        "error_on_neck": f"Error ({neck_unit.symbol})",
        "expanded_uncertainty": "Uncertainty U",
        "k": "k",
        "conformity": "Conformity",
    }
    grid = Grid.with_codes(headings, rows, "Lrrrrrl")
    grid.strong_rows, grid.row_codes = [len(rows) - 1], [stated.code for stated in volumes]
    return grid.without_empty_columns()


def viscosity_note(calibration: Calibration) -> list[Block]:
    if "viscosity_corrected_L" not in calibration.result:
        return []
    shown = stated_volumes(calibration)[-1].shown
    text = (
        "Corrected for the viscosity of water at the reference temperature, the prover would "
        f"deliver {shown.text(calibration.result['viscosity_corrected_L'])}. This correction is "
        "not applied; it is included in U."
    )
    return [Paragraph(text)]


def tolerance_text(calibration: Calibration) -> str:
    """Show the tolerance as it was given, and in the report's unit if that is another."""
    prover, unit = calibration.sheet.prover, calibration.volume_unit
    if prover.tolerance is None:
        return ""
    given = "±" + printed(prover.tolerance)
    if prover.tolerance.unit is unit:
        return given
    return f"{given} (±{amount(prover.litres(prover.tolerance), unit, 3)})"


def decision_rules_text(calibration: Calibration) -> str:
    """State the rule that was applied. The volumes as found and as left may each have their own."""
    rules = {
        stated.label.lower(): verdicts.rule_text(stated.decision, calibration.sheet)
        for stated in stated_volumes(calibration)
        if stated.conformity
    }
    if len(set(rules.values())) == 1:
        return f"Decision rule: {rules.popitem()[1]}"
    return " ".join(f"Decision rule, {label}: {rule}" for label, rule in rules.items())


def undecided_advice(calibration: Calibration) -> list[str]:
    """Return a paragraph for the lab on each undecided verdict: why, and what would settle it."""
    return [
        f"{stated.label}: undecided. {' '.join(advice)}"
        for stated in stated_volumes(calibration)
        if (advice := verdicts.advice_for_lab(stated.decision))
    ]


def summary_section(calibration: Calibration, at: VolumeAtReading | None = None) -> Section:
    """Return the terminal's opening section. `at` is the volume that `--at` asked for."""
    result, prover = calibration.result, calibration.sheet.prover
    blocks: list[Block] = [result_grid(calibration), *viscosity_note(calibration)]
    if prover.tolerance:
        reason = result["conformity_message"]
        blocks.append(Paragraph(f"Tolerance {tolerance_text(calibration)}. {reason}"))
        if "as_found" in result:
            blocks.append(Paragraph(f"As found: {result['as_found']['conformity_message']}"))
        if calibration.sheet.job.decision_rule != GUARD_BAND:
            blocks.append(Paragraph(decision_rules_text(calibration)))
        blocks += map(Paragraph, undecided_advice(calibration))
    if at:
        reading = trimmed(at["reading_L"], calibration.reading_unit)
        volume = stated_volumes(calibration)[-1].shown.text(at["volume_L"])
        blocks.append(Paragraph(f"At {reading}: {volume}."))
    nominal = trimmed(calibration.nominal_l, calibration.volume_unit)
    return Section(f"{prover.id}, {nominal}. {volume_caption(calibration)}", blocks)


def checks_section(calibration: Calibration) -> Section:
    checks = calibration.result["checks"]
    rows = [[check_label(name), check_outcome(c), c["message"]] for name, c in checks.items()]
    headings = {"check": "Check", "outcome": "Outcome", "criterion": "Criterion"}
    grid = Grid.with_codes(headings, rows, "llL")
    grid.strong_rows = [row for row, check in enumerate(checks.values()) if not check["passed"]]
    grid.row_codes = list(checks)
    return Section("Checks", [grid], "checks")


def check_label(name: str) -> str:
    return _CHECK_LABELS.get(name, sentence_case(name.replace("_", " ")))


def check_outcome(check: "Check") -> str:
    if not check["passed"]:
        return "FAILED"
    return "Not checked" if check["code"] == _NOTHING_COMPARED else "Passed"


def deviations_section(calibration: Calibration) -> Section:
    listed = calibration.result["deviations"]
    block = Items(listed) if listed else Paragraph("None were recorded.")
    return Section("Deviations", [block], DEVIATIONS_CODE)
