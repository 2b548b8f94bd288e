"""The table of temperature corrections of SOP 19 appendix B."""

from provercal_core import units
from provercal_core.rounding import Rounding, fixed
from provercal_core.schema.vessels import Prover
from provercal_host.report.blocks import Block, Grid, Paragraph, Section
from provercal_host.report.unit_systems import unit_system_of

_GROUPS = 3  # the table is folded into this many groups of columns
_HOW_TO_APPLY = (
    "The volume of the prover changes with its temperature. In use, add the correction for the "
    "prover's temperature to its stated volume. The expansion of the liquid is not included."
)


def temperature_corrections(prover: Prover) -> list[tuple[float, float]]:
    """Return pairs of a temperature in °C, and the litres that the nominal volume gains at it."""
    steps = range(-20, 121, 5) if units.is_customary(prover.unit) else range(-20, 51, 2)
    gain_per_degree = prover.nominal.value * prover.expansion.value
    return [
        (t, gain_per_degree * (t - prover.reference_temperature.value))
        for t in map(unit_system_of(prover.unit).temperature.to_base, steps)
    ]


def corrections_section(prover: Prover) -> Section:
    degrees, nominal = unit_system_of(prover.unit).temperature, prover.nominal.value
    shown = [Rounding(prover.unit, nominal * 1.01e-5, 1)]
    if prover.reading_unit is not prover.unit:
        shown.insert(0, Rounding(prover.reading_unit, nominal * 5.01e-5, 1))
    lines = [
        [fixed(degrees.from_base(t), 0), *(each.number(gain, signed=True) for each in shown)]
        for t, gain in temperature_corrections(prover)
    ]
    head = [degrees.symbol, *(each.unit.symbol for each in shown)]
    height = -(-len(lines) // _GROUPS)
    lines += [[""] * len(head)] * (height * _GROUPS - len(lines))
    rows = [[cell for line in lines[top::height] for cell in line] for top in range(height)]
    grid = Grid(head * _GROUPS, rows, "r" * len(head) * _GROUPS, groups=_GROUPS)
    blocks: list[Block] = [Paragraph(_HOW_TO_APPLY), grid]
    return Section("Temperature corrections", blocks, "temperature_corrections")
