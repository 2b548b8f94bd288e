"""Seeded, made-up sheets of every method, in metric units."""

import random


def generated(method, seed):
    return _Maker(method, seed).sheet()


def from_the_field(method, seed):
    """With glassware in each run, a refill in some, and a pressure test on warming water."""
    maker = _Maker(method, seed)
    sheet = maker.sheet()
    sheet["prover"]["emptying"] = "bottom-zero"
    sheet["uncertainty"] |= {
        "glassware": maker.between(0.1, 0.5, "%"),
        "refill": maker.litres(30, 90),
        "well_temperature": maker.between(0.05, 0.3, "degC"),
    }
    for run in sheet["run"]:
        for key in maker.random.choice([["added"], ["removed"], ["added", "removed"]]):
            run.get("received", run)[key] = maker.litres(5000, 9000)
        run["refilled_to_zero"] = maker.random.random() < 0.3
    for n, reading in enumerate(sheet.get("lpg", {}).get("readings", [])):
        reading["temperature"] = f"{maker.water + 0.4 * n:.3f} degC"
    return sheet


class _Maker:
    def __init__(self, method, seed):
        self.method = method
        self.random = random.Random(f"{method} {seed}")
        self.nominal = self.random.choice([20, 100, 400])
        self.portions = 1 if method == "reverse-transfer" else self.random.randint(2, 6)
        self.water = self.random.uniform(11, 29)
        self.necked = method == "lpg" or (method != "reverse-transfer" and seed % 3 > 0)
        self.weighed = method.startswith("weigh")

    def between(self, low, high, unit):
        return f"{self.random.uniform(low, high):.9g} {unit}"

    def litres(self, low, high):
        """Between two numbers of millionths of the nominal volume."""
        return self.between(low * self.nominal / 1e6, high * self.nominal / 1e6, "L")

    def temperature(self):
        return self.between(self.water - 0.7, self.water + 0.7, "degC")

    def vessel(self, name, necked):
        return {
            "id": name,
            "expansion": self.between(3e-5, 6e-5, "/degC"),
            "reference_temperature": self.random.choice(["15 degC", "20 degC"]),
        } | ({"division": self.litres(50, 300)} if necked else {})

    def sheet(self):
        sheet = {
            "format": 1,
            "method": self.method,
            "prover": self.vessel("P", self.necked) | {"nominal": f"{self.nominal} L"},
            "uncertainty": self.uncertainty(),
            "run": [self.run() for _ in range(self.random.randint(2, 5))],
        }
        if self.weighed:
            sheet["formulas"] = {"air": "jaeger-davis"}
            if self.random.random() < 0.5:
                sheet["scale"] = {"polynomial": [0.002, self.random.uniform(0.999, 1.001), 1e-7]}
        else:
            sheet["standard"] = [self.standard(name) for name in "ABC"]
        if self.method == "lpg":
            readings = [
                {"pressure": f"{p} kPa", "reading": self.litres(-2 * p - 50, -2 * p + 50)}
                for p in (0, 350, 700, 1050, 700, 350, 0)
            ]
            sheet["lpg"] = {"reference_pressure": "700 kPa", "readings": readings}
        return sheet

    def uncertainty(self):
        table = {
            "coverage": self.random.choice(["95 %", "95.45 %", "99 %"]),
            "standard_temperature": self.between(0.02, 0.1, "degC"),
            "prover_temperature": self.between(0.02, 0.1, "degC"),
            "expansion": self.between(2, 8, "%"),
            "mass": self.between(5e-6 * self.nominal, 3e-5 * self.nominal, "kg"),
            "scale_span": self.between(0.001, 0.005, "%"),
            "water_density": self.between(0.005, 0.02, "kg/m3"),
            "air_density": self.between(0.001, 0.005, "kg/m3"),
            "gauge": self.between(4, 12, "kPa"),
            "other": [{"name": "drain time", "value": self.litres(20, 40), "dof": 12}],
        }
        if self.random.random() < 0.5:
            table |= {"process_sd": self.litres(20, 80), "process_dof": self.random.randint(4, 30)}
        return table

    def standard(self, name):
        share = 1e6 / self.portions
        standard = self.vessel(name, name != "C") | {
            "volume": self.litres(share - 50, share + 50),
            "expanded_uncertainty": self.litres(share * 5e-5, share * 2e-4),
            "k": self.random.choice([2, 2.13]),
        }
        if self.random.random() < 0.6:
            standard["correlation_group"] = "G"
        if self.random.random() < 0.5:
            standard["drift"] = self.litres(2, 10)
        return standard

    def drop(self, names):
        drop = {"standard": self.random.choice(names), "temperature": self.temperature()}
        return drop | ({} if drop["standard"] == "C" else {"reading": self.litres(-40, 40)})

    def mass(self, share):
        kg = self.nominal * (0.3 + 0.997 * share)
        return self.between(kg - 3e-5 * self.nominal, kg + 3e-5 * self.nominal, "kg")

    def run(self):
        run = {"temperature": [self.temperature() for _ in range(3)]}
        if self.necked:
            run["reading"] = self.litres(-100, 100)
        if self.method == "reverse-transfer":
            return run | {"received": self.drop("AB")}
        if not self.weighed:
            return run | {"drops": [self.drop("ABC") for _ in range(self.portions)]}
        run["air"] = {
            "temperature": self.between(18, 26, "degC"),
            "pressure": self.between(85000, 103000, "Pa"),
            "humidity": self.between(35, 65, "%"),
        }
        if self.method == "weighing":
            return run | {"dry": self.mass(0), "full": self.mass(1), "drained": self.mass(4e-4)}
        share = 1 / self.portions
        pairs = [{"full": self.mass(share), "empty": self.mass(0)} for _ in range(self.portions)]
        return run | {"weighings": pairs}
