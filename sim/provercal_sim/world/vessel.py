"""A steel vessel and the water in it. Mass is conserved; volume follows from temperature."""

import math
from dataclasses import dataclass
from random import Random

from provercal_sim.world import water

_FILM_L_PER_AREA = 1.13e-3  # times litres to the power 2/3: 8 mL in a 5 gal measure after 30 s
_FILM_HEAD_START_S = 15.0  # the walls have drained this long, on average, when the flow stops
_FILM_SCATTER = 0.06
_TAIL_S = 1.2
_MAIN_FLOW = 0.03  # below this share of the full flow, the stream visibly breaks up
_SHELL_LAG_S = 25.0
_EVAPORATION_KG_PER_S = 4e-8  # times litres to the power 2/3: 7 g an hour from 100 gal
_SUNLIT_M2 = 0.008  # times litres to the power 2/3: its shadow, times the share that it absorbs
_WATER_J_PER_L_K = 4180.0
_SUN_ON_SHELL_K, _SUN_ON_TOP_K = 0.0006, 0.001  # for each W/m², over the water's mean
_GLASS = 0.05  # the sight glass spans this share of the volume on each side of zero
_LOWER_NECK = 0.004  # the lower neck holds this share of the volume on each side of its zero


@dataclass(frozen=True)
class VesselSpec:
    """A vessel's dimensions and emptying times."""

    name: str
    delivered_l: float  # at its reference temperature, emptied as its procedure says
    reference_celsius: float
    expansion: float  # per °C
    division_l: float | None  # None for a vessel with a slicker plate
    emptying_s: float
    drain_s: float = 30.0
    bottom_zero: bool = False
    neck_gain: float = 1.0  # its neck's reading for one true litre


class SimulatedVessel:
    """A prover, a standard or a tank, with its water, its valve and its neck scale."""

    def __init__(self, spec: VesselSpec, celsius: float, random: Random) -> None:
        self.spec = spec
        self._random = random
        self.mass = 0.0  # of the water, in kg
        self.steel_kg = 0.9 * math.pow(spec.delivered_l, 2 / 3)
        self._evaporation = _EVAPORATION_KG_PER_S * math.pow(spec.delivered_l, 2 / 3)
        self.celsius = celsius  # the water's mean
        self.stratification_k = 0.0  # the water's temperature at the top minus that at the bottom
        self.shell_celsius = celsius
        self.valve_open = False
        self.is_open_topped = True
        self.main_flow = False  # whether a full stream runs, and not just drips
        self.flow_share = 0.0  # of the full flow
        self.leak_kg_per_s = 0.0
        self.later_leaks_kg_per_s: list[float] = []  # each emptying brings on the next of these
        self.scale_shift_l = 0.0  # what moving the scale has added to each reading
        self.displaced_l = 0.0  # what pressure, trapped air and spheres add to the level
        self.sun_w_per_m2 = 0.0
        self.bottom_raised_l = 0.0  # how far moving the lower scale has raised the bottom zero
        self.wall_age_s = 0.0  # since the main flow stopped
        self._wetting = 1.0
        self._below_bottom_zero_l = _LOWER_NECK * spec.delivered_l if spec.bottom_zero else 0.0
        film = self._film_l(spec.drain_s, spec.reference_celsius)
        self._contained_l = spec.delivered_l + film + self._below_bottom_zero_l
        self._full_flow = 1.29 * spec.delivered_l / (spec.emptying_s - 5.5)
        self._warming_s = 1500 * spec.delivered_l ** (1 / 3)
        self._sun_k_per_j = _SUNLIT_M2 / _WATER_J_PER_L_K / math.pow(spec.delivered_l, 1 / 3)

    @property
    def true_volume_l(self) -> float:
        """The volume that it delivers from its scale's zero, with the scale where it is now."""
        token = self.scale_shift_l / self.spec.neck_gain
        return self.spec.delivered_l - token - self.bottom_raised_l

    @property
    def true_contained_l(self) -> float:
        return self._contained_l - self.scale_shift_l / self.spec.neck_gain

    @property
    def level_l(self) -> float:
        """The true reading of the neck, in litres above zero."""
        above_zero = self.mass / self._kg_per_marked_litre() - self._contained_l
        return (above_zero + self.displaced_l) * self.spec.neck_gain + self.scale_shift_l

    @property
    def level_shows(self) -> bool:
        """Whether the level is within the sight glass."""
        return abs(self.level_l) < _GLASS * self.spec.delivered_l

    @property
    def in_lower_neck(self) -> bool:
        return self._free_l() < 2 * self._below_bottom_zero_l

    @property
    def bottom_level_l(self) -> float:
        """The true reading of the lower glass, in litres above the bottom zero."""
        return self._free_l() - self._below_bottom_zero_l - self.bottom_raised_l

    @property
    def underdrained_l(self) -> float:
        """The water that it holds beyond what a perfectly timed drain would have left."""
        film = self._wetting * self._film_l(self.spec.drain_s, self.celsius)
        return (
            self.mass / water.density(self.celsius)
            - film
            - self._below_bottom_zero_l
            - self.bottom_raised_l
        )

    def celsius_at(self, height: float) -> float:
        """Return the water's temperature at a height from 0 (the bottom) to 1 (the top)."""
        return self.celsius + (height - 0.5) * self.stratification_k

    def divisions_l(self, count: float) -> float:
        """Convert scale divisions to litres. A vessel with a slicker plate gives zero."""
        return count * (self.spec.division_l or 0.0)

    def read_l(self, error_l: float) -> float:
        """Return the neck's reading with this error added, rounded to a tenth of a division."""
        tenth = self.divisions_l(0.1)
        return round((self.level_l + error_l) / tenth) * tenth

    def is_filled_to(self, height: float) -> bool:
        """Return whether the water is above this share of the full height."""
        return self.mass / self._contained_l > height

    def kg_to_reach(self, level_l: float) -> float:
        """Return the water to add for the neck to read `level_l`. It is negative if too full."""
        return (level_l - self.level_l) / self.spec.neck_gain * self._kg_per_marked_litre()

    def receive(self, kg: float, celsius: float) -> None:
        """Mix in water at this temperature. A negative mass is ignored."""
        if kg > 0:
            share = kg / (self.mass + kg)
            self.celsius += share * (celsius - self.celsius)
            self.stratification_k *= 1 - share
            self.mass += kg

    def open_valve(self) -> None:
        if not self.valve_open:
            self.valve_open, self.main_flow = True, self._free_l() > 0
            self.flow_share = float(self.main_flow)
            if self.later_leaks_kg_per_s:
                self.leak_kg_per_s = self.later_leaks_kg_per_s.pop(0)
            self._wetting = self._random.gauss(1, _FILM_SCATTER)

    def close_valve(self) -> None:
        self.valve_open = self.main_flow = False
        self.flow_share = 0.0

    def set_bottom_zero(self, error_l: float) -> None:
        """Bleed or add water until the lower glass reads `error_l`."""
        self.mass -= (self.bottom_level_l - error_l) * water.density(self.celsius)

    def slide_scale_to(self, level_l: float) -> None:
        self.scale_shift_l += level_l - self.level_l

    def lower_sphere(self, diameter_mm: float) -> None:
        self.displaced_l += math.pi / 6 * (diameter_mm / 100) ** 3

    def raise_bottom_zero(self, litres: float) -> None:
        self.bottom_raised_l += litres

    def advance(self, seconds: float, air_celsius: float) -> float:
        """Advance the temperatures, losses and flow. Return the kilograms that drained out."""
        warmer, sun = air_celsius - self.celsius, self.sun_w_per_m2
        self.celsius += (warmer / self._warming_s + sun * self._sun_k_per_j) * seconds
        layering = 0.06 * warmer + _SUN_ON_TOP_K * sun
        self.stratification_k += (layering - self.stratification_k) * seconds / 400
        steel = self.celsius + _SUN_ON_SHELL_K * sun
        self.shell_celsius += (steel - self.shell_celsius) * seconds / _SHELL_LAG_S
        self.wall_age_s = 0.0 if self.main_flow else self.wall_age_s + seconds
        lost = self._evaporation * self.is_open_topped + self.leak_kg_per_s
        self.mass = max(self.mass - lost * seconds, 0.0)
        if not self.valve_open:
            return 0.0
        free = max(self._free_l(), 0.0)
        by_head = self._full_flow * math.sqrt(0.3 + 0.7 * min(free / self._contained_l, 1.0))
        flow = min(by_head, free / _TAIL_S)
        self.flow_share = flow / self._full_flow
        self.main_flow = self.main_flow and self.flow_share > _MAIN_FLOW
        kg = min(flow * seconds, free) * water.density(self.celsius)
        self.mass -= kg
        return kg

    def _kg_per_marked_litre(self) -> float:
        growth = 1 + self.spec.expansion * (self.shell_celsius - self.spec.reference_celsius)
        return water.density(self.celsius) * growth

    def _free_l(self) -> float:
        """Return the water that can still drain: all but the film on the walls."""
        film = self._wetting * self._film_l(self.wall_age_s, self.celsius)
        return self.mass / water.density(self.celsius) - film

    def _film_l(self, age_s: float, celsius: float) -> float:
        """Return the film left on the walls. It is proportional to √(viscosity / time)."""
        thinning = (30 + _FILM_HEAD_START_S) / (age_s + _FILM_HEAD_START_S)
        relative = math.sqrt(thinning * water.viscosity(celsius) / _VISCOSITY_AT_20)
        return _FILM_L_PER_AREA * math.pow(self.spec.delivered_l, 2 / 3) * relative


_VISCOSITY_AT_20 = water.viscosity(20.0)
