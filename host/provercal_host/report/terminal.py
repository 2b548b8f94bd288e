"""Formats a report as plain text, for the terminal."""

import textwrap

from provercal_host.calibration import Calibration, VolumeAtReading
from provercal_host.methods import method_report
from provercal_host.report import budgets, job_notes, results
from provercal_host.report.blocks import Block, Facts, Grid, Items, Paragraph, Section
from provercal_host.report.runs import runs_section

_WIDTH = 98


def report(calibration: Calibration, at: VolumeAtReading | None = None) -> str:
    """Return what `provercal compute` prints. `at` is the volume that `--at` asked for."""
    budget = budgets.budget_section(calibration, results.stated_volumes(calibration)[-1])
    budget.blocks += budgets.notes(calibration)
    sections = [
        results.summary_section(calibration, at),
        *method_report(calibration).result_sections(),
        runs_section(calibration),
        budget,
        results.checks_section(calibration),
    ]
    if calibration.result["deviations"]:
        sections.append(results.deviations_section(calibration))
    return text(sections + job_notes.sections(calibration), calibration.simulated)


def text(sections: list[Section], simulated: bool = False) -> str:
    return "\n\n".join(["SIMULATED"] * simulated + list(map(section_text, sections)))


def section_text(section: Section) -> str:
    lines = [line for block in section.blocks for line in _lines(block)]
    return "\n".join([section.title, *("  " + line for line in lines)])


def grid_lines(grid: Grid) -> list[str]:
    rows = [[" ".join(cell.split()) for cell in row] for row in (grid.head, *grid.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if side == "r" else cell.ljust(width)
            for cell, width, side in zip(row, widths, grid.align, strict=True)
        ).rstrip()
        for row in rows
    ]


def hanging_lines(text: str) -> list[str]:
    """Break a text into indented lines, and never within an id such as M-01."""
    return textwrap.wrap(
        text, _WIDTH, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
    )


def _lines(block: Block) -> list[str]:
    if isinstance(block, Grid):
        return grid_lines(block)
    if isinstance(block, Facts):
        return [f"{name}: {value}" for name, value in block.pairs]
    if isinstance(block, Items):
        return ["- " + item for item in block.items]
    return textwrap.wrap(block.text, _WIDTH) if isinstance(block, Paragraph) else []
