"""The `[uncertainty]` table: the lab's standard uncertainties, and their defaults."""

from provercal_core.legacy import fields
from provercal_core.legacy.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors
from provercal_core.legacy.fields import Field
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import BOTTOM_ZERO, Prover
from provercal_core.rounding import significant

TYPE_CHECKING = False
if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number

# The limits of SOP 19 2.3.5 (0.1 °C) and table 5 (10 %), taken as rectangular.
DEFAULT_TEMPERATURE = "0.058 degC"
_DEFAULT_EXPANSION = "5.8 %"
_DEFAULT_LONE_RUN = "0.01 %"  # half the range that SOP 19 allows between runs
_DEFAULT_REFILL = "0.005 %"  # our own estimate: the SOPs give no figure
_MOST_DOF = 1e6

_QUANTITIES = {
    "coverage": (fields.COVERAGE, "95.45 %"),
    "standard_temperature": (fields.TEMPERATURE_UNCERTAINTY, DEFAULT_TEMPERATURE),
    "prover_temperature": (fields.TEMPERATURE_UNCERTAINTY, DEFAULT_TEMPERATURE),
    "expansion": (fields.SHARE, _DEFAULT_EXPANSION),
    "scale_span": (fields.SHARE, "0.005 %"),
    "water_density": (fields.DENSITY_UNCERTAINTY, "0.01 kg/m3"),
    "air_density": (fields.DENSITY_UNCERTAINTY, "0.003 kg/m3"),
    "glassware": (fields.SHARE, "0.1 %"),
    "gauge": (fields.GAUGE_PRESSURE, "1.25 psig"),  # a quarter of a 5 psi division
    "lower_scale_move": (fields.LENGTH_UNCERTAINTY, "0.3 mm"),  # a rule, read to ±0.5 mm
    "well_temperature": (fields.TEMPERATURE_UNCERTAINTY, "0.15 degC"),  # against the water's mean
}
_OTHER_KEYS = (
    "mass meniscus lower_meniscus process_sd process_dof within_sd within_dof lone_run_sd other "
    "refill"
)


class Scatter:
    """A standard deviation in litres, with its degrees of freedom (None: infinite)."""

    def __init__(self, sd: float, dof: "float | None") -> None:
        self.sd = sd
        self.dof = dof


class Settings:
    """A default is taken, and reported, only when a model asks for that value."""

    def __init__(self, table: Table, prover: Prover) -> None:
        self._table = table.allow(" ".join(sorted(_QUANTITIES)) + " " + _OTHER_KEYS)
        self._prover = prover
        self.typed: set[str] = set()  # what the crew typed in place of a sensor, on any run
        self._values = {
            key: table.quantity(key, _QUANTITIES[key][0])
            for key in sorted(_QUANTITIES)
            if table.has(key)
        }
        if table.has("mass"):
            self.value("mass")
        self.meniscus = self._optional_volume("meniscus")
        if self.meniscus is None and prover.division:
            self.meniscus = prover.division / 4
        self._lower_meniscus = self._optional_volume("lower_meniscus")
        self.process = self._scatter("process_sd", "process_dof")
        self.within = self._scatter("within_sd", "within_dof") or self.process
        if table.has("lone_run_sd"):
            self.lone_run()
        if table.has("refill"):
            self._refill()
        self._others = [self._other(entry) for entry in table.tables("other", 50)]

    def name(self, name: str, subject: str) -> str:
        return name + ", typed" if subject in self.typed else name

    def has(self, key: str) -> bool:
        return self._table.has(key)

    def value(self, key: str) -> float:
        if key not in self._values:
            # For a weighing: 20 parts in a million of the prover's water, at 1 kg a litre.
            per_weighing = fields.MASS_UNCERTAINTY, significant(0.02 * self._prover.nominal) + " g"
            field, default = per_weighing if key == "mass" else _QUANTITIES[key]
            self._values[key] = self._table.quantity(key, field, default)
        return self._values[key]

    def air_density_error(self, errors: Errors) -> "Number":
        return errors.common(
            self.name("density of the air", "air"), self.value("air_density"), "kg/m3", NORMAL
        )

    def lone_run(self) -> Scatter:
        sd = self._volume(self._table, "lone_run_sd", fields.VOLUME, _DEFAULT_LONE_RUN)
        return Scatter(sd, None)

    def temperature_error(self, vessel: str, errors: Errors) -> "Number":
        """One error for every water temperature in the "standard", and one for the "prover"."""
        u = self.value(vessel + "_temperature")
        return errors.common(
            self.name("water temperature in the " + vessel, vessel), u, "degC", RECTANGULAR
        )

    def by_glassware(self, litres: float, errors: Errors) -> "Number":
        return litres * (1 + errors.common("glassware", self.value("glassware"), "1", NORMAL))

    def meniscus_error(self, errors: Errors) -> "Number":
        if self.meniscus is None:
            return 0.0
        return errors.independent("meniscus in the prover", self.meniscus, "L", TRIANGULAR)

    def bottom_zero_error(self, errors: Errors) -> "Number":
        u = self.meniscus if self._lower_meniscus is None else self._lower_meniscus
        if self._prover.emptying != BOTTOM_ZERO or u is None:
            return 0.0
        return errors.independent("meniscus at the bottom zero", u, "L", TRIANGULAR)

    def refill_error(self, errors: Errors) -> "Number":
        return errors.common("refilling to the bottom zero", self._refill(), "L", RECTANGULAR)

    def other_errors(self, errors: Errors) -> "Number":
        total: Number = 0.0
        for index, (name, u, dof) in enumerate(self._others):
            # Numbered, so that no name of the lab's can join a term of ours or of its own.
            total = total + errors.common(f"{name} (lab's term {index + 1})", u, "L", NORMAL, dof)
        return total

    def _refill(self) -> float:
        return self._volume(self._table, "refill", fields.VOLUME_UNCERTAINTY, _DEFAULT_REFILL)

    def _volume(self, table: Table, key: str, field: Field, default: str = "") -> float:
        return table.volume_or_share(key, field, self._prover.nominal, default)

    def _optional_volume(self, key: str) -> "float | None":
        return self._volume(self._table, key, fields.VOLUME_UNCERTAINTY) if self.has(key) else None

    def _scatter(self, sd_key: str, dof_key: str) -> "Scatter | None":
        table = self._table
        if table.has(sd_key) != table.has(dof_key):
            given, missing = (sd_key, dof_key) if table.has(sd_key) else (dof_key, sd_key)
            raise table.error(missing, "is missing; it goes with " + given)
        if not table.has(sd_key):
            return None
        sd = self._volume(table, sd_key, fields.VOLUME)
        return Scatter(sd, table.number(dof_key, 1, _MOST_DOF))

    def _other(self, table: Table) -> "tuple[str, float, float | None]":
        table.allow("name value dof")
        dof = table.number("dof", 1, _MOST_DOF) if table.has("dof") else None
        return table.text("name"), self._volume(table, "value", fields.VOLUME_UNCERTAINTY), dof
