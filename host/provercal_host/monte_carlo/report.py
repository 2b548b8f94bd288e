"""The sections that show the Monte Carlo result beside the linear one."""

from provercal_core.results.types import VolumeResult
from provercal_core.rounding import Rounding, trimmed
from provercal_host.calibration import Calibration
from provercal_host.monte_carlo import MonteCarloResult
from provercal_host.monte_carlo.intervals import SampledVolume
from provercal_host.report.blocks import Block, Grid, Paragraph, Section
from provercal_host.report.results import stated_volumes

_VERDICTS = {True: "holds", False: "does not hold", None: "is undecided"}


def sections(calibration: Calibration, result: MonteCarloResult) -> list[Section]:
    pairs = [
        (each.label.lower(), each.values, result[each.key]) for each in stated_volumes(calibration)
    ]
    unit = calibration.reading_unit
    for linear, sampled in zip(
        calibration.result.get("points", []), result.get("points", []), strict=True
    ):
        pairs.append((f"at the mark {trimmed(sampled['mark_L'], unit, 6)}", linear, sampled))
    return [
        Section(f"Monte Carlo: {label}", _blocks(calibration, result, linear, sampled))
        for label, linear, sampled in pairs
    ]


def _blocks(
    calibration: Calibration, result: MonteCarloResult, linear: VolumeResult, sampled: SampledVolume
) -> list[Block]:
    shown = Rounding(calibration.volume_unit, linear["standard_uncertainty_L"], 4)

    def row(label: str, *values: float | None) -> list[str]:
        return [label, *("none" if value is None else shown.number(value) for value in values)]

    rows = [
        row(
            "Linear",
            linear["volume_L"],
            linear["standard_uncertainty_L"],
            *sampled["linear_interval_L"],
        ),
        row(
            "Monte Carlo",
            sampled["mean_L"],
            sampled["standard_uncertainty_L"],
            *sampled["interval_L"],
        ),
    ]
    head = [f"In {shown.unit.symbol}", "Mean", "u", f"{100 * result['coverage']:g} % from", "to"]
    sentences = [
        f"{result['trials']:,} trials, seed {result['seed']}.",
        f"By JCGM 101 section 8, the linear interval {_VERDICTS[sampled['holds']]}",
        "at two digits of u:",
        f"the ends differ by up to {shown.text(max(sampled['differences_L']))},",
        f"give or take {shown.text(max(sampled['sampling_noise_L']))} of sampling noise,",
        f"and the tolerance is {shown.text(sampled['tolerance_L'])}.",
    ]
    if sampled["holds"] is None:
        sentences.append("More trials may settle it.")
    if not sampled["holds"]:
        sentences.append(f"At one digit it {_VERDICTS[sampled['holds_to_one_digit']]}.")
    if sampled["holds"] is False:
        sentences.append(_width_sentence(sampled))
    if sampled["standard_uncertainty_L"] is None:
        sentences.append(
            "A term with 2 degrees of freedom or fewer has no variance, and with 1 no mean; "
            "the interval still stands."
        )
    return [Grid(head, rows, "lrrrr"), Paragraph(" ".join(sentences))]


def _width_sentence(sampled: SampledVolume) -> str:
    (low, high), (linear_low, linear_high) = sampled["interval_L"], sampled["linear_interval_L"]
    excess = 100 * ((linear_high - linear_low) / (high - low) - 1)
    side = "wider" if excess > 0 else "narrower"
    return f"The linear interval is {abs(excess):.1f} % {side} than Monte Carlo's."
