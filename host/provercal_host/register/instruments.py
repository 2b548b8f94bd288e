"""The lab file's sensors, each with its calibration."""

from provercal_core import units
from provercal_core.legacy import fields
from provercal_core.legacy.fields import Field
from provercal_core.legacy.table import Table
from provercal_core.rounding import trimmed
from provercal_host.register import probes
from provercal_wire.packs import PROBE_PLACES, Probe, Transducer

_ZERO_CURRENT = Field(units.CURRENT, 3.8, 4.2, "from 3.8 to 4.2 mA", "4.003 mA")
_FULL_CURRENT = Field(units.CURRENT, 19.5, 20.4, "from 19.5 to 20.4 mA", "19.98 mA")


def probe(table: Table) -> Probe:
    probes.refuse_loose_rtpw(table)
    table.allow(f"id channel place {probes.KEYS} expanded_uncertainty k certificate due")
    curve = probes.read_certificate(table).sent
    return Probe(
        id=table.text("id"),
        channel=table.whole_number("channel", 1, 5),
        place=table.choice("place", list(PROBE_PLACES)),
        r0_ohm=curve.r0_ohm,
        a=curve.a,
        b=curve.b,
        uncertainty_c=_standard_uncertainty(table, probes.UNCERTAINTY),
        stated_uncertainty=_stated_uncertainty(table, probes.UNCERTAINTY),
        certificate=table.optional_text("certificate"),
        due=table.date("due"),
    )


def only_transducer(tables: list[Table]) -> Transducer | None:
    if len(tables) > 1:
        raise tables[1].error("id", f"a controller has one transducer, and {tables[0].place} is it")
    return _transducer(tables[0]) if tables else None


def _transducer(table: Table) -> Transducer:
    table.allow("id range current_at_zero current_at_range expanded_uncertainty k certificate due")
    return Transducer(
        id=table.text("id"),
        zero_ma=table.quantity("current_at_zero", _ZERO_CURRENT),
        full_ma=table.quantity("current_at_range", _FULL_CURRENT),
        full_kpa=table.quantity("range", fields.TEST_PRESSURE),
        uncertainty_kpa=_standard_uncertainty(table, fields.GAUGE_PRESSURE),
        stated_uncertainty=_stated_uncertainty(table, fields.GAUGE_PRESSURE),
        certificate=table.optional_text("certificate"),
        due=table.date("due"),
    )


def _stated_uncertainty(table: Table, field: Field) -> str:
    key = "expanded_uncertainty"
    expanded = trimmed(table.quantity(key, field), table.unit(key, field))
    return f"{expanded}, k = {table.number('k', 1, 10):g}"


def _standard_uncertainty(table: Table, field: Field) -> float:
    return table.quantity("expanded_uncertainty", field) / table.number("k", 1, 10)
