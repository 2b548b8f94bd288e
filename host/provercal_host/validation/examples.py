"""Worked examples, each computed as a user's sheet or comparison would be."""

from functools import partial
from typing import Any

from provercal_core import compute, units
from provercal_core.legacy import neck
from provercal_host.calibration import Calibration
from provercal_host.comparison.points import Pair, Point
from provercal_host.report.temperature_table import temperature_corrections
from provercal_host.validation import sheets
from provercal_host.validation.references import COMPUTED, PUBLISHED, SECOND_HAND, Reference, Value

# Not the core's factors, so that a wrong one there shows here.
_SIZES = {"gal": 3.785411784, "in³": 0.016387064, "in": 25.4, "mL": 0.001, "L": 1.0, "": 1.0}
_VOLUME, _ERROR = "delivered.volume_L", "delivered.error_L"


def _of(
    sheet: sheets.Sheet, quantity: str, path: str, expected: str, unit: str, within: str = ""
) -> Value:
    def obtain() -> float:
        found: Any = compute(sheet)
        for step in path.split("."):
            found = found[int(step) if step.isdigit() else step]
        return float(found) / _SIZES[unit]

    return Value(quantity, expected, unit, obtain, within)


def _by_pressure(quantity: str, key: str, printed: str) -> list[Value]:
    return [
        _lpg(f"{quantity} at {50 * row} psig", f"lpg.table.{row}.{key}", expected, "gal")
        for row, expected in enumerate(printed.split())
    ]


def _viscosity_ppm(film: float) -> float:
    result = compute(sheets.weighed(film))
    return 1e6 * float(1 - result["viscosity_corrected_L"] / result["delivered"]["volume_L"])


def _growth_percent() -> float:
    cool, warm = (
        compute(sheets.weighed(wall=each))["contained"] for each in ("60 degF", "78 degF")
    )
    return 100 * float(1 - warm["volume_L"] / cool["volume_L"])


def _volume_by_the_line() -> float:
    line = {"intercept_L": -4.18 * 0.4 * _SIZES["in³"], "slope": 0.0}
    return neck.volume_at({"line": line}, 42 * _SIZES["gal"], 0.0) / _SIZES["in³"]


def _by_temperature(steel: str, printed: str) -> list[Value]:
    def gain(row: int) -> float:
        prover = Calibration.from_json(sheets.of_steel(steel)).legacy.sheet.prover
        return temperature_corrections(prover)[4 * row][1] / _SIZES["gal"]

    return [
        Value(f"{steel.capitalize()} at {20 * row - 20} °F", expected, "gal", partial(gain, row))
        for row, expected in enumerate(printed.split())
    ]


def _normalized_errors(
    ipem_u: float, ipt_u: float, *rows: tuple[str, float, float, str]
) -> list[Value]:
    """A row is a mark, the two biases, and their normalized error."""

    def obtain(mark: str, ipem: float, ipt: float) -> float:
        sides = Point(mark, -ipem, ipem_u, units.LITRE), Point(mark, -ipt, ipt_u, units.LITRE)
        return Pair(*sides).normalized_error

    return [Value(f"At {row[0]}", row[3], "", partial(obtain, *row[:3])) for row in rows]


_above, _below = (partial(_of, sheets.sop_19(reading)) for reading in ("0.02 gal", "-0.02 gal"))
_lpg = partial(_of, sheets.sop_21())
_points = partial(_of, sheets.three_points())
_warm = partial(_of, sheets.warm_transfer())

_PAPER = "Kawakita and others, the bilateral comparison of tank provers by IPT and IPEM-SP"

WITHOUT_EXAMPLE = [
    "Reverse transfer",
    "Direct weighing, but for the second-hand flask",
    "Weighed fills, and the weigh tank",
    "Double substitution, of a prover or of a working weight",
    "The calibration of a scale",
    "The neck scale calibration value, and the fit of the neck's line",
    "An uncertainty budget",
]

EXAMPLES = [
    Reference(
        "Volume transfer",
        PUBLISHED,
        "NIST SOP 19 section 3.3.3, examples 1 and 2",
        [
            _above("Example 1: volume", _VOLUME, "100.00", "gal", "0.000001"),
            _above("Example 1: error", _ERROR, "0.00", "gal", "0.000001"),
            _below("Example 2: volume", _VOLUME, "100.04", "gal", "0.000001"),
            _below("Example 2: error", _ERROR, "0.04", "gal", "0.000001"),
        ],
        "100.02 gal of water, read at +0.02 gal and at −0.02 gal. The examples are exact.",
    ),
    Reference(
        "Temperature corrections of a 100 gal prover",
        PUBLISHED,
        "NIST SOP 19 appendix B, every fourth row",
        [
            *_by_temperature("mild steel", "-0.149 -0.112 -0.074 -0.037 0.000 0.037 0.074 0.112"),
            *_by_temperature("stainless", "-0.212 -0.159 -0.106 -0.053 0.000 0.053 0.106 0.159"),
        ],
    ),
    Reference(
        "LPG prover",
        PUBLISHED,
        "NIST SOP 21 appendix A, the example of pressure corrections and its workbook",
        [
            _lpg("Water delivered", "runs.0.water_L", "100.0000", "gal"),
            _lpg("Compressibility of the water", "lpg.compressibility_L", "7.4", "in³"),
            _lpg("Reading to set at 100 psig", "lpg.set_reading_L", "-0.032", "gal"),
            _lpg("Error of the prover", _ERROR, "4.1", "in³"),
            _lpg("Move of the lower scale", "lpg.lower_scale_move_mm", "0.33", "in"),
            *_by_pressure("Correction", "correction_L", "-0.108 -0.054 0.000 0.034 0.078"),
            *_by_pressure("Error", "error_L", "-0.090 -0.036 0.018 0.052 0.096"),
        ],
        "The error of 4.1 in³ and the move of 0.33 in are the workbook's; the text has 4.2 and "
        "0.34. Misprints: the adjusted volume at 0 psig is 99.829 gal for 99.892, and section 3.4 "
        "has 0.032 gal/gal for 0.00032.",
    ),
    Reference(
        "Compression of the water in an LPG prover",
        PUBLISHED,
        "NIST SOP 21, the workbook embedded in appendix A, its compressibility factors",
        [
            _of(sheets.compressed(size), size, "lpg.compressibility_L", expected, "in³", "0.000001")
            for size, expected in (
                ("100 gal", "7.4214148539"),
                ("50 gal", "3.710707427"),
                ("25 gal", "1.8553537135"),
                ("10 gal", "0.7421414854"),
            )
        ],
        "At the workbook's own 6.8 atm and 15.555 °C. It rounds a kilopascal to 0.009869233 atm, "
        "hence the tolerance. Misprint: section 3.3 has 1.8 in³ for 25 gal.",
    ),
    Reference(
        "Expansion of a weighed prover",
        PUBLISHED,
        "NIST SP 250-72 section 4.1.1, step 19",
        [Value("Stainless steel, over 10 °C", "0.048", "%", _growth_percent)],
    ),
    Reference(
        "Volume by the neck's line",
        PUBLISHED,
        "NIST SP 250-72 section 6, the 42 gal prover",
        [
            Value(
                "At zero, with an intercept of −4.18 divisions",
                "9700.33",
                "in³",
                _volume_by_the_line,
            )
        ],
        "This applies a line that is given, and does not test the fit. Misprint: equation 18 "
        "leaves out the reading itself.",
    ),
    Reference(
        "Viscosity correction",
        PUBLISHED,
        "NIST SP 250-72 section 5, the 100 gal prover",
        [Value("Film of 0.02 % at 22 °C", "17", "ppm", partial(_viscosity_ppm, 0.0002), "1")],
        "The source rounds the effect to 0.013 /°C, hence the tolerance. Misprint: its 5 gal "
        "example prints 48 ppm for a product that is 42, and is not used.",
    ),
    Reference(
        "Scale points",
        PUBLISHED,
        _PAPER + ", table 6",
        [
            _points("Bias at 990 L", "points.0.bias_L", "0.21", "L"),
            _points("Bias at 1000 L", "points.1.bias_L", "-0.04", "L"),
            _points("Bias at 1010 L", "points.2.bias_L", "-0.48", "L"),
        ],
        "The water added and removed is not printed, and is taken from the table's true volumes.",
    ),
    Reference(
        "Normalized errors of two laboratories",
        PUBLISHED,
        _PAPER + ", tables 8 and 9",
        [
            *_normalized_errors(
                0.005,
                0.012,
                ("19.8 L", -0.005, -0.004, "0.08"),
                ("20.0 L", -0.003, -0.004, "0.08"),
                ("20.2 L", -0.002, -0.004, "0.15"),
            ),
            *_normalized_errors(
                0.12,
                0.4,
                ("990 L", 0.21, 0.3, "0.22"),
                ("1000 L", -0.04, -0.1, "0.14"),
                ("1010 L", -0.48, -0.5, "0.05"),
            ),
        ],
        "The inputs are tables 4 to 7. Table 9's own differences come from unprinted digits.",
    ),
    Reference(
        "Weighing a flask",
        SECOND_HAND,
        "EURAMET cg-19, version 4.1, the example of a 1000 mL flask",
        [_of(sheets.flask(), "Contained volume", "contained.volume_L", "999.628", "mL", "0.01")],
        "The inputs as quoted give 0.006 mL less. They may be rounded, but the cause is not known, "
        "so this example is held to 10 ppm only.",
    ),
    Reference(
        "Transfer of warm water, with its uncertainty",
        COMPUTED,
        "SOP 19 equation 7, written separately in GTC, with k from SciPy",
        [
            _warm("Volume", _VOLUME, "378.522227", "L"),
            _warm("Standard uncertainty", "delivered.standard_uncertainty_L", "0.049635", "L"),
            _warm("Degrees of freedom", "delivered.degrees_of_freedom", "227.60", ""),
            _warm("Expanded uncertainty", "delivered.expanded_uncertainty_L", "0.097803", "L"),
        ],
        "Made-up drops of 50 gal at 27 and 28 °C, into a prover at 29 °C. The published transfers "
        "test neither expansion nor uncertainty.",
    ),
]
