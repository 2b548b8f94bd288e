"""The prover and the standards, as a sheet describes them."""

from provercal_core import units
from provercal_core.errors import quoted
from provercal_core.legacy import fields
from provercal_core.legacy.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors
from provercal_core.legacy.table import Table, folded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number

DRAIN, POUR, BOTTOM_ZERO = "drain", "pour", "bottom-zero"
POUR_TIME_S = 30.0
TIME_TOLERANCE_S = 5.0  # SOP 19 2.2.1 and 2.3.6

# SOP 19 appendix B. Any other coefficient comes from the vessel's plate.
EXPANSION_PRESETS = {
    "mild steel": "1.86e-5 /degF",
    "stainless": "2.65e-5 /degF",
    "stainless steel": "2.65e-5 /degF",
}
_VESSEL_KEYS = "id expansion reference_temperature division emptying drain_time material "
_PROVER_TEXTS = "description manufacturer construction markings condition specification"
PROVER_KEYS = _VESSEL_KEYS + "nominal tolerance " + _PROVER_TEXTS


class Vessel:
    """`division` is None for a slicker plate. `on_neck` is the field of its neck's readings."""

    def __init__(self, table: Table, emptyings: "list[str]", volume_key: str) -> None:
        self.table = table
        self.id = table.text("id")
        self.name = self.id
        metal = folded(str(table.data.get("expansion")))
        if metal in EXPANSION_PRESETS:
            table.data["expansion"] = EXPANSION_PRESETS[metal]
        elif "steel" in metal or "stainless" in metal:
            raise table.error(
                "expansion",
                quoted(table.data["expansion"]) + ' has no preset; write "mild steel", '
                '"stainless", or the coefficient on its plate, like "2.65e-5 /degF"',
            )
        self.expansion = table.quantity("expansion", fields.EXPANSION)
        self.reference_temperature = table.quantity(
            "reference_temperature", fields.REFERENCE_TEMPERATURE
        )
        self._size = table.quantity(volume_key, fields.VOLUME)
        self.unit = table.unit(volume_key, fields.VOLUME)
        per_cent = units.Unit("%", self._size / 100)
        self.on_neck = fields.READING.with_unit(per_cent)
        self.neck_span = fields.VOLUME.with_unit(per_cent)
        self.division = table.optional("division", self.neck_span)
        self.reading_unit = units.CUBIC_INCH if units.is_customary(self.unit) else units.MILLILITRE
        if self.division is not None:
            self.reading_unit = table.unit("division", self.neck_span)
        self.emptying = table.choice("emptying", emptyings) if table.has("emptying") else DRAIN
        usual = 10.0 if self.emptying == POUR else 30.0
        self.drain_time = table.optional("drain_time", fields.DRAIN_TIME) or usual
        table.optional_text("material")

    def reading(self, table: Table, key: str = "reading") -> float:
        """A neck reading of this vessel, from a run or a drop."""
        if self.division is None:
            if table.optional(key, self.on_neck):
                raise table.error(key, self.id + " has no division, so it has no neck to read")
            return 0.0
        if not table.has(key):
            raise table.error(key, f'is missing: {self.id} has a neck scale; at its mark, "0 in3"')
        return table.quantity(key, self.on_neck)

    def thermal_factor(self, t: "Number", relative_u: float, errors: Errors) -> "Number":
        """Its volume at `t` over its volume at the reference temperature."""
        error = errors.common("expansion of " + self.name, relative_u, "1", RECTANGULAR)
        return 1 + self.expansion * (1 + error) * (t - self.reference_temperature)


class Prover(Vessel):
    def __init__(self, table: Table) -> None:
        super().__init__(table.allow(PROVER_KEYS), [DRAIN, POUR, BOTTOM_ZERO], "nominal")
        self.name = "the prover"
        self.nominal = self._size
        self.tolerance = None
        if table.has("tolerance"):
            self.tolerance = table.volume_or_share("tolerance", fields.VOLUME, self.nominal)
        for key in _PROVER_TEXTS.split():
            table.optional_text(key)

    def require_neck(self, reason: str) -> None:
        if self.division is None:
            raise self.table.error("division", "is missing; " + reason)


class Standard(Vessel):
    def __init__(self, table: Table) -> None:
        table.allow(
            _VESSEL_KEYS + "volume expanded_uncertainty k drift correlation_group certificate due"
        )
        super().__init__(table, [DRAIN, POUR], "volume")
        self.name = "standard " + self.id
        self.volume = self._size
        expanded = table.volume_or_share(
            "expanded_uncertainty", fields.VOLUME_UNCERTAINTY, self.volume
        )
        self.uncertainty = expanded / table.number("k", 0.1, 100)
        self.drift = table.optional("drift", fields.VOLUME_UNCERTAINTY)
        self.group = table.optional_text("correlation_group").upper()
        self.due = table.date("due")
        table.optional_text("certificate")

    def filled_to(self, reading: float, errors: Errors) -> "Number":
        """Its volume at a neck reading and its reference temperature."""
        name = "standards of group " + self.group if self.group else self.name
        volume = self.volume + reading
        volume_error = errors.common("volume of " + name, self.uncertainty, "L", NORMAL)
        if self.drift:
            volume_error += errors.common("drift of " + self.name, self.drift, "L", RECTANGULAR)
        if self.division:
            meniscus = self.division / 4
            volume_error += errors.independent(
                "meniscus in " + self.name, meniscus, "L", TRIANGULAR
            )
        return volume + volume_error


class Standards:
    """A sheet's standards, found by id."""

    def __init__(self, tables: "list[Table]") -> None:
        self.all = [Standard(table) for table in tables]
        self._by_id: dict[str, Standard] = {}
        for standard in self.all:
            if folded(standard.id) in self._by_id:
                raise standard.table.error("id", quoted(standard.id) + " is listed twice")
            self._by_id[folded(standard.id)] = standard

    def named_in(self, table: Table) -> Standard:
        """The standard that a table's `standard` key names."""
        name = table.text("standard")
        if folded(name) not in self._by_id:
            listed = ", ".join(standard.id for standard in self.all[:20]) or "none"
            raise table.error("standard", f"{quoted(name)} is not a listed standard ({listed})")
        standard = self._by_id[folded(name)]
        table.data["standard"] = standard.id
        return standard
