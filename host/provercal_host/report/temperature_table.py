"""The temperature-correction table of SOP 19 appendix B."""

from provercal_core import units
from provercal_core.legacy.vessels import Prover
from provercal_core.rounding import Rounding, fixed
from provercal_host.report.blocks import Grid, Paragraph, Section

_COLUMNS = 3


def temperature_corrections(prover: Prover) -> list[tuple[float, float]]:
    """Pairs of °C and the litres that the nominal volume gains at that temperature."""
    customary = units.is_customary(prover.unit)
    steps = range(-20, 121, 5) if customary else range(-20, 51, 2)
    return [
        (t, prover.nominal * prover.expansion * (t - prover.reference_temperature))
        for t in map(_scale(prover).to_base, steps)
    ]


def corrections_section(prover: Prover) -> Section:
    scale = _scale(prover)
    shown = [Rounding(prover.unit, prover.nominal * 1.01e-5, 1)]
    if prover.reading_unit is not prover.unit:
        shown.insert(0, Rounding(prover.reading_unit, prover.nominal * 5.01e-5, 1))
    lines = [
        [fixed(scale.from_base(t), 0), *(each.number(gain, signed=True) for each in shown)]
        for t, gain in temperature_corrections(prover)
    ]
    head = [scale.symbol, *(each.unit.symbol for each in shown)]
    height = -(-len(lines) // _COLUMNS)
    lines += [[""] * len(head)] * (height * _COLUMNS - len(lines))
    rows = [[cell for line in lines[top::height] for cell in line] for top in range(height)]
    return Section(
        "Temperature corrections",
        [
            Paragraph(
                "The volume of the prover changes with its temperature. In use, add the correction "
                "for the prover's temperature to its stated volume. The expansion of the liquid is "
                "not included."
            ),
            Grid(head * _COLUMNS, rows, "r" * len(head) * _COLUMNS, groups=_COLUMNS),
        ],
    )


def _scale(prover: Prover) -> units.Unit:
    return units.FAHRENHEIT if units.is_customary(prover.unit) else units.CELSIUS
