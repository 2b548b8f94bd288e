"""The Monte Carlo result beside the linear one."""

from typing import Any

from provercal_core.rounding import Rounding, trimmed
from provercal_host.calibration import Calibration
from provercal_host.report.blocks import Block, Grid, Paragraph, Section
from provercal_host.report.results import stated_volumes

_VERDICTS = {True: "holds", False: "does not hold", None: "is undecided"}


def sections(calibration: Calibration, part: dict[str, Any]) -> list[Section]:
    pairs = [
        (each.label.lower(), each.values, part[each.key]) for each in stated_volumes(calibration)
    ]
    unit = calibration.legacy.sheet.prover.reading_unit
    for linear, drawn in zip(
        calibration.legacy.result.get("points", []), part.get("points", []), strict=True
    ):
        pairs.append((f"at the mark {trimmed(drawn['mark_L'], unit, 6)}", linear, drawn))
    return [
        Section(f"Monte Carlo: {label}", _blocks(calibration, part, linear, drawn))
        for label, linear, drawn in pairs
    ]


def _blocks(
    calibration: Calibration, part: dict[str, Any], linear: dict[str, Any], drawn: dict[str, Any]
) -> list[Block]:
    shown = Rounding(calibration.legacy.sheet.prover.unit, linear["standard_uncertainty_L"], 4)

    def row(label: str, *values: float | None) -> list[str]:
        return [label, *("none" if value is None else shown.number(value) for value in values)]

    rows = [
        row(
            "Linear",
            linear["volume_L"],
            linear["standard_uncertainty_L"],
            *drawn["linear_interval_L"],
        ),
        row("Monte Carlo", drawn["mean_L"], drawn["standard_uncertainty_L"], *drawn["interval_L"]),
    ]
    head = [f"In {shown.unit.symbol}", "Mean", "u", f"{100 * part['coverage']:g} % from", "to"]
    sentences = [
        f"{part['trials']:,} trials, seed {part['seed']}.",
        f"By JCGM 101 section 8, the linear interval {_VERDICTS[drawn['holds']]}",
        "at two digits of u:",
        f"the ends differ by up to {shown.text(max(drawn['differences_L']))},",
        f"give or take {shown.text(max(drawn['sampling_noise_L']))} of sampling noise,",
        f"and the tolerance is {shown.text(drawn['tolerance_L'])}.",
    ]
    if drawn["holds"] is None:
        sentences.append("More trials may settle it.")
    if not drawn["holds"]:
        sentences.append(f"At one digit it {_VERDICTS[drawn['holds_to_one_digit']]}.")
    if drawn["holds"] is False:
        sentences.append(_width(drawn))
    if drawn["standard_uncertainty_L"] is None:
        sentences.append(
            "A term with 2 degrees of freedom or fewer has no variance, and with 1 no mean; "
            "the interval still stands."
        )
    return [Grid(head, rows, "lrrrr"), Paragraph(" ".join(sentences))]


def _width(drawn: dict[str, Any]) -> str:
    (low, high), (linear_low, linear_high) = drawn["interval_L"], drawn["linear_interval_L"]
    excess = 100 * ((linear_high - linear_low) / (high - low) - 1)
    side = "wider" if excess > 0 else "narrower"
    return f"The linear interval is {abs(excess):.1f} % {side} than Monte Carlo's."
