"""The models of docs/equations.md, written again in GTC. Nothing here comes from the core."""

import math
import statistics

from GTC import ureal, value
from scipy import stats

GALLON = 3.785411784


def number(text):
    digits, unit = text.split()
    if unit == "degF":
        return (float(digits) - 32) / 1.8
    return float(digits) * {"%": 0.01, "gal": GALLON, "/degF": 1.8}.get(unit, 1)


def density(t):
    pure = 999.974950 * (
        1 - (t - 3.983035) * (t - 3.983035) * (t + 301.797) / 522528.9 / (t + 69.34881)
    )
    return pure - 4.612e-3 + 0.106e-3 * t


def air_density(air):
    kelvin, percent = number(air["temperature"]) + 273.15, 100 * number(air["humidity"])
    vapour = 6.65287e8 * percent * math.exp(-5315.56 / kelvin)
    return 3.4848e-3 * (number(air["pressure"]) - vapour) / kelvin


def kappa(t):
    return (
        50.83101e-8
        - 3.68293e-9 * t
        + 7.263725e-11 * t**2
        - 6.597702e-13 * t**3
        + 2.87767e-15 * t**4
    )


def viscosity(t):
    return 1.76263e-6 - 5.4994e-8 * t + 1.04326e-9 * t**2 - 9.178e-12 * t**3


def temperature_of(run):
    read = run["temperature"]
    return statistics.fmean(map(number, read if isinstance(read, list) else [read]))


def meniscus(vessel):
    return ureal(0, number(vessel["division"]) / 4) if "division" in vessel else 0


class Model:
    def __init__(self, sheet):
        self.sheet, self.prover, self.runs = sheet, sheet["prover"], sheet["run"]
        self.given = sheet["uncertainty"]
        self.t_ref = number(self.prover["reference_temperature"])
        self._shared = {}

    def shared(self, *name):
        return self._shared.setdefault(name, ureal(0, 1))

    def error(self, key, *owner):
        return number(self.given[key]) * self.shared(key, *owner)

    def growth(self, vessel, t):
        coefficient = number(vessel["expansion"]) * (1 + self.error("expansion", vessel["id"]))
        return coefficient * (t - number(vessel["reference_temperature"]))

    def level(self, run):
        return number(run.get("reading", "0 L")) + meniscus(self.prover) + self.bottom()

    def bottom(self):
        has_one = self.prover.get("emptying") == "bottom-zero" or self.sheet["method"] == "lpg"
        return meniscus(self.prover) if has_one else 0

    def poured(self, entry):
        net = number(entry.get("added", "0 L")) - number(entry.get("removed", "0 L"))
        return net * (1 + self.error("glassware")) if net else 0

    def topped_up(self, run):
        return self.poured(run) / (1 + self.growth(self.prover, temperature_of(run)))

    def dropped(self, drop):
        (standard,) = (each for each in self.sheet["standard"] if each["id"] == drop["standard"])
        u = number(standard["expanded_uncertainty"]) / standard["k"]
        held = number(standard["volume"]) + number(drop.get("reading", "0 L")) + meniscus(standard)
        held += u * self.shared("volume", standard.get("correlation_group", standard["id"]))
        held += number(standard.get("drift", "0 L")) * self.shared("drift", standard["id"])
        t = number(drop["temperature"]) + self.error("standard_temperature")
        return density(t) * (held * (1 + self.growth(standard, t)) - self.poured(drop))

    def water(self, run):
        t = temperature_of(run) + self.error("prover_temperature")
        mass = sum(map(self.dropped, run.get("drops") or [run["received"]]))
        return mass / density(t) / (1 + self.growth(self.prover, t)) + self.topped_up(run)

    def mass(self, text):
        a, b, c = self.sheet.get("scale", {}).get("polynomial", [0, 1 - 1.2 / 8000, 0])
        shown = ureal(a + b * number(text) + c * number(text) ** 2, number(self.given["mass"]))
        return shown * (1 + self.error("scale_span"))

    def weighed(self, run, light):
        t = temperature_of(run) + self.error("prover_temperature")
        net = sum(self.mass(p["full"]) - self.mass(p[light]) for p in run.get("weighings", [run]))
        air = air_density(run["air"]) + self.error("air_density")
        water = 1000 * net / (density(t) + self.error("water_density") - air)
        return (water - self.level(run)) * (1 - self.growth(self.prover, t)) + self.topped_up(run)

    def stated(self, runs, model=None):
        scatter = statistics.stdev(map(value, runs)) if len(runs) > 1 else None, len(runs) - 1
        if "process_sd" in self.given:
            scatter = number(self.given["process_sd"]), self.given["process_dof"]
        if any(
            run.get("refilled_to_zero") for run in (self.runs if model is None else self.runs[-1:])
        ):
            refill = self.error("refill")
        else:
            refill = 0
        if model is None:
            model = runs[-1] - value(runs[-1]) + statistics.fmean(map(value, runs))
        others = [
            ureal(0, number(each["value"]), each["dof"]) for each in self.given.get("other", [])
        ]
        return model + ureal(0, *scatter) + sum(others) + refill

    def under_pressure(self):
        levels, water = {}, self.water(self.runs[-1])
        for each in self.sheet["lpg"]["readings"]:
            level = number(each["reading"]) - self.rise(water, each.get("temperature"))
            levels.setdefault(number(each["pressure"]), []).append(level)
        below, at, above = (sum(levels[kpa]) / len(levels[kpa]) for kpa in (350, 700, 1050))
        squeezed, really = (
            number(self.prover["nominal"]) * 700 * kappa(t)
            for t in (self.t_ref, temperature_of(self.runs[-1]))
        )
        reading = at + meniscus(self.prover) + value(above - below) / 700 * self.error("gauge")
        compression = ureal(squeezed, abs(really - squeezed) / math.sqrt(3))
        return water - compression - reading + self.bottom()

    def rise(self, water, well):
        if well is None:
            return 0
        run = temperature_of(self.runs[-1]) + self.error("prover_temperature")
        t = number(well) + self.error("prover_temperature") + self.error("well_temperature")
        mass = water * density(run) * (1 + self.growth(self.prover, run))
        return mass / density(t) / (1 + self.growth(self.prover, t)) - water

    def volumes(self):
        method = self.sheet["method"]
        if method == "weighing":
            contained, delivered = (
                self.stated([self.weighed(run, light) for run in self.runs])
                for light in ("dry", "drained")
            )
            t = statistics.fmean(map(temperature_of, self.runs))
            change = (contained.x - delivered.x) * (
                math.sqrt(viscosity(self.t_ref) / viscosity(t)) - 1
            )
            delivered += ureal(0, abs(change) / math.sqrt(3))
            return {"contained": contained, "delivered": delivered}
        if method.startswith("weigh"):
            return {"delivered": self.stated([self.weighed(run, "empty") for run in self.runs])}
        runs = [self.water(run) - self.level(run) for run in self.runs]
        return {"delivered": self.stated(runs, self.under_pressure() if method == "lpg" else None)}


def statements(sheet):
    """Each volume, under the keys of a result."""
    probability = (1 + number(sheet["uncertainty"]["coverage"])) / 2
    return {
        name: {
            "volume_L": volume.x,
            "standard_uncertainty_L": volume.u,
            "degrees_of_freedom": volume.df,
            "expanded_uncertainty_L": volume.u * stats.t.ppf(probability, math.floor(volume.df)),
        }
        for name, volume in Model(sheet).volumes().items()
    }
