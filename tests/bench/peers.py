"""A transfer sheet's budget as a lab would script it, in GTC and in `uncertainties`.

As a program, it takes the library's name and a file.
"""

import json
import math
import sys
import tomllib
from pathlib import Path

LITRES = {"L": 1.0, "mL": 1e-3, "gal": 3.785411784, "in3": 0.016387064}


def litres(text):
    return float(text.split()[0]) * LITRES[text.split()[1]]


def celsius(text):
    if isinstance(text, list):
        return sum(map(celsius, text)) / len(text)
    number, unit = text.split()
    return float(number) if unit == "degC" else (float(number) - 32) / 1.8


def per_kelvin(text):
    return float(text.split()[0]) * (1.8 if text.endswith("F") else 1)


def density(t):
    """Patterson and Morris, relative to the maximum."""
    d = t - 3.9818
    return 1 - d * (
        7.0134e-8 + d * (7.926504e-6 + d * (-7.575677e-8 + d * (7.314894e-10 - d * 3.596458e-12)))
    )


def parse(sheet):
    def vessel(table):
        return per_kelvin(table["expansion"]), celsius(table["reference_temperature"])

    (standard,), given = sheet["standard"], sheet["uncertainty"]
    runs = [
        (
            [(celsius(d["temperature"]), litres(d.get("reading", "0 L"))) for d in run["drops"]],
            celsius(run["temperature"]),
            litres(run["reading"]),
        )
        for run in sheet["run"]
    ]
    volume = litres(standard["volume"]), litres(standard["expanded_uncertainty"]) / standard["k"]
    volume += (litres(standard["division"]),)
    return volume, vessel(standard), vessel(sheet["prover"]), runs, given, sheet["prover"]


def mean_volume(parsed, uncertain):
    """As provercal has it: the mean of the runs, with the last one's uncertain inputs.

    Returns the volume without its repeatability. `uncertain(u)` makes an error.
    """
    (volume, u_volume, division), (alpha, t_s), (beta, t_x), runs, given, prover = parsed
    share = float(given["expansion"].split()[0]) / 100

    def model(run, error):
        drops, t, reading = run
        standard, mass = volume + error(u_volume), 0
        a, b = alpha + error(alpha * share), beta + error(beta * share)
        in_standard = error(float(given["standard_temperature"].split()[0]))
        for measured, level in drops:
            true = measured + in_standard
            mass += (
                density(true) * (standard + level + error(division / 4)) * (1 + a * (true - t_s))
            )
        t += error(float(given["prover_temperature"].split()[0]))
        return mass / (density(t) * (1 + b * (t - t_x))) - reading

    exact = [model(run, lambda u: 0.0) for run in runs]
    mean = model(runs[-1], uncertain) + (sum(exact) / len(runs) - exact[-1])
    meniscus = litres(given["meniscus"]) if "meniscus" in given else litres(prover["division"]) / 4
    return mean + uncertain(meniscus)


def in_gtc(sheet):
    """The volume, its expanded uncertainty and its budget."""
    from GTC import reporting, ureal

    given = sheet["uncertainty"]
    result = mean_volume(parse(sheet), lambda u: ureal(0, u))
    result += ureal(0, litres(given["process_sd"]), given["process_dof"])
    k = reporting.k_factor(math.floor(result.df), float(given["coverage"].split()[0]))
    return result.x, result.u * k, reporting.budget(result)


def in_uncertainties(sheet):
    """The same. This library has no degrees of freedom, so SciPy's quickest t gives k."""
    from scipy.special import stdtrit
    from uncertainties import ufloat

    given = sheet["uncertainty"]
    sd = litres(given["process_sd"])
    result = mean_volume(parse(sheet), lambda u: ufloat(0, u)) + ufloat(0, sd)
    components = result.error_components()
    u = math.hypot(*components.values())
    dof = math.floor(given["process_dof"] * (u / sd) ** 4)
    k = stdtrit(dof, (1 + float(given["coverage"].split()[0]) / 100) / 2)
    return result.nominal_value, u * k, components


PEERS = {"GTC": in_gtc, "uncertainties": in_uncertainties}

if __name__ == "__main__":
    path = Path(sys.argv[2])
    load = json.loads if path.suffix == ".json" else tomllib.loads
    print(PEERS[sys.argv[1]](load(path.read_text(encoding="utf-8")))[:2])
