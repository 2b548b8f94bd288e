"""The inputs of the worked examples, as sheets. What a source leaves out is made up."""

# The examples are written as JSON, so that they test the reading of a sheet too.
SheetJson = dict[str, object]

_AT_60 = {"reference_temperature": "60 degF"}
_PROVER = {"id": "P", "nominal": "100 gal", "expansion": "1.86e-5 /degF", "division": "0.02 gal"}
_STANDARD = {"id": "S", "expansion": "2.65e-5 /degF", "expanded_uncertainty": "0.01 gal", "k": 2}


def _transfer(
    volume: str, drops: list[str], temperature: str, reading: str, **more_of_run: object
) -> SheetJson:
    poured = [{"standard": "S", "temperature": each} for each in drops]
    return {
        "format": 1,
        "method": "transfer",
        "prover": _PROVER | _AT_60,
        "standard": [{"volume": volume, **_STANDARD, **_AT_60}],
        "run": [{"drops": poured, "temperature": temperature, "reading": reading, **more_of_run}],
    }


def sop_19(reading: str) -> SheetJson:
    return _transfer("100.02 gal", ["60 degF"], "60 degF", reading)


def sop_21() -> SheetJson:
    levels = {0: 0.09, 50: 0.02, 100: -0.05, 150: -0.10, 200: -0.16}
    readings = [{"pressure": f"{p} psig", "reading": f"{h} gal"} for p, h in levels.items()]
    sheet = _transfer("100 gal", ["15.55 degC"], "15.55 degC", "0.09 gal")
    return sheet | {"method": "lpg", "lpg": {"lower_neck_diameter": "4 in", "readings": readings}}


def compressed(nominal: str) -> SheetJson:
    """SOP 21's workbook takes 100 psig as 6.8 atm, and 60 °F as 15.555 °C. So does this sheet."""
    pressure = f"{6.8 * 101.325:.2f} kPa"
    readings = [{"pressure": each, "reading": "0 gal"} for each in ("0 kPa", pressure)]
    return _transfer(nominal, ["60 degF"], "60 degF", "0 gal") | {
        "method": "lpg",
        "prover": _PROVER | {"nominal": nominal, "reference_temperature": "15.555 degC"},
        "lpg": {"reference_pressure": pressure, "readings": readings},
    }


def three_points() -> SheetJson:
    """The glassware gives the paper's true volumes: 1000.04 L, then 1010.48 and 989.79."""
    points = [{"mark": "10 L", "added": "10.44 L"}, {"mark": "-10 L", "removed": "20.69 L"}]
    sheet = _transfer("1000.04 L", ["60 degF"], "60 degF", "0 L", points=points)
    return sheet | {"prover": _PROVER | _AT_60 | {"nominal": "1000 L", "division": "0.5 L"}}


def of_steel(steel: str) -> SheetJson:
    return sop_19("0 gal") | {"prover": _PROVER | _AT_60 | {"expansion": steel}}


def warm_transfer() -> SheetJson:
    uncertainty = {
        "coverage": "95 %",
        "standard_temperature": "0.05 degC",
        "prover_temperature": "0.08 degC",
        "expansion": "5 %",
        "process_sd": "0.02 L",
        "process_dof": 6,
    }
    sheet = _transfer("50 gal", ["27 degC", "28 degC"], "29 degC", "0.06 gal")
    return sheet | {"uncertainty": uncertainty}


def weighed(film: float = 0.0, wall: str = "22 degC") -> SheetJson:
    """A weighed prover that keeps the share `film` of its water at 22 °C, after draining."""
    masses = {"dry": "0 kg", "full": "20 kg", "drained": f"{20 * film} kg"}
    temperatures = {"temperature": "22 degC", "wall_temperature": wall}
    return {
        "format": 1,
        "method": "weighing",
        "prover": {"id": "P", "nominal": "20 L", "expansion": "48e-6 /degC"} | _AT_60,
        "run": [{"air": {"density": "1.2 kg/m3"}, **temperatures, **masses}],
    }


def flask() -> SheetJson:
    prover = {"id": "Flask", "nominal": "1000 mL", "expansion": "1e-5 /degC"}
    masses = {"dry": "0 g", "full": "996.9505 g"}
    return {
        "format": 1,
        "method": "weighing",
        "formulas": {"water": "tanaka"},
        "prover": prover | {"reference_temperature": "20 degC"},
        "run": [{"temperature": "19.11 degC", "air": {"density": "1.2 kg/m3"}, **masses}],
    }
