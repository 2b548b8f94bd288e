"""The parts of a sheet that a certificate needs and a volume does not."""

from provercal_core.legacy import fields
from provercal_core.legacy.table import Table

_JOB_TEXTS = "id customer customer_address operator location order"
_JOB_KEYS = (
    " date place air seals deviations simulated far_from_nominal_confirmed corrections notes"
    " received remarks"
)


class Air:
    """One observation of the air. A part that was not recorded is None or ""."""

    def __init__(self, table: Table) -> None:
        self.table = table.allow("temperature pressure humidity density time typed")
        self.temperature = table.optional("temperature", fields.AIR_TEMPERATURE)
        self.pressure = table.optional("pressure", fields.AIR_PRESSURE)
        self.humidity = table.optional("humidity", fields.HUMIDITY)
        self.density = table.optional("density", fields.AIR_DENSITY)
        self.time = table.date("time")
        table.flag("typed")


class Instrument:
    """A calibrated instrument that the result relies on, such as a thermometer."""

    def __init__(self, table: Table) -> None:
        table.allow("id use certificate due uncertainty")
        self.id = table.text("id")
        self.due = table.date("due")
        for key in ("use", "certificate", "uncertainty"):
            table.optional_text(key)


class JobDetails:
    def __init__(self, table: Table) -> None:
        table.allow(_JOB_TEXTS + _JOB_KEYS)
        read_job_details(table)
        self.date = table.date("date")
        self.air = air_in(table)
        table.texts("seals", 20)
        self.deviations = table.texts("deviations", 500)
        table.flag("simulated")
        self.far_from_nominal_confirmed = table.flag("far_from_nominal_confirmed")
        table.texts("notes", 100)
        for correction in table.tables("corrections", 500):
            correction.allow("entry old new time").text("entry")
            correction.date("time")
            for key in ("old", "new"):  # either may be empty, as a seal's number can be
                if not (correction.optional_text(key) or correction.has(key)):
                    raise correction.error(key, "is missing")


def read_job_details(table: Table) -> None:
    """What the office knows of a job before it starts."""
    for key in _JOB_TEXTS.split():
        table.optional_text(key)
    table.date("received")
    table.texts("remarks", 20)
    if table.has("place"):
        table.choice("place", ["field", "laboratory"])


def air_in(table: Table) -> "Air | None":
    return Air(table.table("air")) if table.has("air") else None


def read_lab(table: Table) -> None:
    table.allow("name address")
    table.optional_text("name")
    table.optional_text("address")
