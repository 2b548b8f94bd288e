"""The certificate's Observations: all that was read in each run, digit for digit."""

from collections.abc import Collection

from provercal_core.schema.quantities import Quantity, VolumeOrShare
from provercal_core.schema.table import Table
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report
from provercal_host.report.blocks import Block, Grid, Paragraph, Section, printed
from provercal_host.report.run_observations import RunObservations, ValueRow, VesselRow, air_text

_VESSEL_HEADINGS = {
    "run": "Run",
    "vessel": "Vessel",
    "water_temperature": "Water temperature",
    "wall_temperature": "Wall temperature",
    "water_density": "Water density",
    "reading": "Neck reading",
    "pour_time": "Pour",
    "drain_time": "Drain",
    "note": "Note",
}
_VALUE_HEADINGS = {"run": "Run", "observation": "Observation", "value": "Value", "air": "Air"}
_DRAIN_NOTE = (
    "A drain time runs from the end of the main flow. Where the prover has three temperatures, "
    "they are at its top, middle and bottom, and their mean is used."
)


def observations_section(calibration: Calibration) -> Section:
    method = method_report(calibration)
    runs = method.observations()
    blocks: list[Block] = [_vessel_grid(runs)]
    if any(vessel.table.drain_time for run in runs for vessel in run.vessels):
        blocks.append(Paragraph(_DRAIN_NOTE))
    rows = [
        [str(number), row.name, row.value, air_text(row.air)]
        for number, run in enumerate(runs, 1)
        for row in (*run.values, *_other_field_rows(run, method.OWN_RUN_KEYS))
    ]
    if rows:
        grid = Grid.with_codes(_VALUE_HEADINGS, rows, "llLl")
        grid.naming_columns, grid.numbered = 2, True
        blocks.append(grid.without_empty_columns())
    return Section("Observations", blocks, "observations")


def _vessel_grid(runs: list[RunObservations]) -> Grid:
    """Give each vessel a row. The prover's is in bold if standards stand above it."""
    grid, codes = Grid.with_codes(_VESSEL_HEADINGS, [], "lLrrrrrrl"), []
    for number, run in enumerate(runs, 1):
        grid.rows += [[str(number), *_vessel_cells(vessel)] for vessel in run.vessels]
        codes += [f"{number}/{n}/{each.standard}" for n, each in enumerate(run.standards, 1)]
        codes.append(f"{number}/prover")
        if run.standards:
            grid.strong_rows.append(len(grid.rows) - 1)
    grid.row_codes, grid.naming_columns, grid.numbered = codes, 2, True
    return grid.without_empty_columns()


def _vessel_cells(vessel: VesselRow) -> list[str]:
    times = vessel.table
    notes = [
        vessel.glassware,
        "temperature typed" if vessel.typed else "",
        "closed at the signal" if times.closed_at_signal else "",
        *vessel.remarks,
    ]
    return [
        vessel.name,
        ", ".join(map(printed, vessel.temperatures)),
        printed(vessel.wall_temperature),
        printed(vessel.water_density),
        printed(vessel.reading),
        printed(times.pour_time),
        printed(times.drain_time),
        "; ".join(filter(None, notes)),
    ]


def _other_field_rows(run: RunObservations, method_keys: Collection[str]) -> list[ValueRow]:
    """Give a row to each field that the report has no place for, so that none goes unprinted."""
    rows = [
        ValueRow(f"{vessel.name}: {label}", value)
        for vessel in run.standards
        for label, value in _labelled_fields(vessel.table, vessel.known_keys)
    ]
    of_run = _labelled_fields(run.prover.table, [*run.prover.known_keys, *method_keys])
    return rows + [ValueRow(label, value) for label, value in of_run]


def _labelled_fields(table: Table, skipped: Collection[str] = ()) -> list[tuple[str, str]]:
    """Return the label and the value of each given field of a table."""
    keys = [key for key in table.KEYS if key not in skipped and table.is_given(key)]
    if not keys:
        return []
    from provercal_host.schema.fields import fields_of  # slow, since it reads the core's source

    labels = {each.key: each.label for each in fields_of(type(table))}
    return [(labels[key], _value_text(getattr(table, key))) for key in keys]


def _value_text(value: object) -> str:
    if isinstance(value, Quantity | VolumeOrShare):
        return printed(value)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, Table):
        return ", ".join(f"{label}: {text}" for label, text in _labelled_fields(value))
    if isinstance(value, list | tuple):
        return "; ".join(map(_value_text, value))
    return str(value)
