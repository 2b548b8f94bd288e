"""Makes one controller's pack from the lab file."""

from typing import Any

from provercal_core.legacy import details
from provercal_core.legacy.settings import Settings
from provercal_core.legacy.sheet import FORMAT as SHEET_FORMAT
from provercal_core.legacy.sheet import check_format, read_formulas
from provercal_core.legacy.table import Table, root
from provercal_core.legacy.vessels import Prover, Standards
from provercal_host.register import instruments, listings, plans, weighing
from provercal_host.register.listings import belonging_to, refuse_repeats
from provercal_wire.packs import Pack, Probe

FORMAT = 1
_TABLES = (
    "format lab formulas uncertainty standard probe transducer scale weight instrument "
    "operator customer prover check_standard assurance certificate job"
)
_LAB_WIDE = ("lab", "formulas", "uncertainty")
_ANY_PROVER = Prover(
    root(
        {
            "id": "any",
            "nominal": "1 L",
            "expansion": "stainless",
            "reference_temperature": "20 degC",
        }
    )
)


def pack_from(typed: dict[str, Any], controller: str = "") -> Pack:
    top = root(typed)
    check_format(top, FORMAT)
    top.allow(_TABLES)
    details.read_lab(top.optional_table("lab"))
    read_formulas(top.optional_table("formulas"))
    standards = Standards(top.tables("standard", 200))
    _check_weighing_equipment(top)
    Settings(top.optional_table("uncertainty"), _ANY_PROVER)  # for the jobs that it does not list
    refuse_repeats(top, "job", "id")
    refuse_repeats(top, "probe", "id")

    probe_tables = belonging_to(controller, top, "probe")
    probes = [_wired_probe(table) for table in probe_tables]
    for key in ("channel", "place"):
        listings.refuse_repeated(probe_tables, key, [str(getattr(each, key)) for each in probes])
    transducer = instruments.only_transducer(belonging_to(controller, top, "transducer"))
    others = belonging_to(controller, top, "instrument")
    for table in others:
        details.Instrument(table)
    job_tables = belonging_to(controller, top, "job")
    listings.fill_in(job_tables, top)
    orders = [plans.order_for(table, top, standards, transducer) for table in job_tables]
    operators = listings.operators(top)

    top.document.rewrite()
    on_every_sheet = {"instrument": [table.data for table in others]} if others else {}
    for order in orders:
        order.lists |= on_every_sheet
    return Pack(
        standards=[standard.table.data for standard in standards.all],
        probes=probes,
        jobs=[order.finished() for order in orders],
        transducer=transducer,
        template={"format": SHEET_FORMAT, **on_every_sheet} | {k: top.data[k] for k in _LAB_WIDE},
        operators=operators,
    )


def _wired_probe(table: Table) -> Probe:
    if not (table.has("channel") or table.has("place") or table.has("r0")):
        raise table.error(
            "channel",
            "is missing. A [[probe]] is a PT100 that is wired to a controller; list any other "
            "thermometer as an [[instrument]], with id, use and uncertainty",
        )
    return instruments.probe(table)


def _check_weighing_equipment(top: Table) -> None:
    for key, check in (("scale", weighing.read_scale), ("weight", weighing.check_weight)):
        for table in top.tables(key, 100):
            check(table)
        refuse_repeats(top, key, "id")
