"""Worked examples, each computed as a user's sheet or comparison would be."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal

from provercal_core import compute, units
from provercal_core.calculation import read_sheet
from provercal_core.results import neck
from provercal_core.results.evaluation import main_volume
from provercal_core.results.types import NeckLine, NeckResult, Result
from provercal_host.comparison.points import ComparedPoint, PointPair
from provercal_host.report.temperature_table import temperature_corrections
from provercal_host.validation import example_sheets as sheets
from provercal_host.validation.references import (
    COMPUTED,
    PUBLISHED,
    SECOND_HAND,
    ExpectedValue,
    ReferenceCase,
)

# Each unit in litres or millimetres. They are written out again, to catch a wrong one in the core.
_SIZES = {"gal": 3.785411784, "in³": 0.016387064, "in": 25.4, "mL": 0.001, "L": 1.0, "": 1.0}
_Pick = Callable[[Result], float | None]  # takes one figure from a result


def _of(
    sheet: sheets.SheetJson, quantity: str, pick: _Pick, expected: str, unit: str, within: str = ""
) -> ExpectedValue:
    """Expect one figure of a sheet's result. A figure that is None fails."""

    def compute_value() -> float:
        figure = pick(compute(sheet))
        return math.nan if figure is None else figure / _SIZES[unit]

    return ExpectedValue(quantity, expected, unit, compute_value, within)


def _volume(result: Result) -> float:
    return main_volume(result)["volume_L"]


def _error(result: Result) -> float:
    return main_volume(result)["error_L"]


def _compression(result: Result) -> float:
    return result["lpg"]["compressibility_L"]


def _by_pressure(
    quantity: str, key: Literal["correction_L", "error_L"], printed: str
) -> list[ExpectedValue]:
    def pick(row: int, result: Result) -> float:
        return result["lpg"]["table"][row][key]

    return [
        _lpg(f"{quantity} at {50 * row} psig", partial(pick, row), expected, "gal")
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
    line: NeckLine = {"intercept_L": -4.18 * 0.4 * _SIZES["in³"], "slope": 0.0}
    fit: NeckResult = {"nscv": 1.0, "line": line, "readings_L": [], "corrections_L": []}
    return neck.volume_at(fit, 42 * _SIZES["gal"], 0.0) / _SIZES["in³"]


def _by_temperature(steel: str, printed: str) -> list[ExpectedValue]:
    def gain(row: int) -> float:
        prover = read_sheet(sheets.of_steel(steel)).prover
        return temperature_corrections(prover)[4 * row][1] / _SIZES["gal"]

    return [
        ExpectedValue(
            f"{steel.capitalize()} at {20 * row - 20} °F", expected, "gal", partial(gain, row)
        )
        for row, expected in enumerate(printed.split())
    ]


def _normalized_errors(
    ipem_u: float, ipt_u: float, *rows: tuple[str, float, float, str]
) -> list[ExpectedValue]:
    """A row is a mark, the two biases, and their normalized error."""

    def compute_value(mark: str, ipem: float, ipt: float) -> float:
        point_sets = (
            ComparedPoint(mark, -ipem, ipem_u, units.LITRE),
            ComparedPoint(mark, -ipt, ipt_u, units.LITRE),
        )
        return PointPair(*point_sets).normalized_error

    return [
        ExpectedValue(f"At {row[0]}", row[3], "", partial(compute_value, *row[:3])) for row in rows
    ]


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
    ReferenceCase(
        "Volume transfer",
        PUBLISHED,
        "NIST SOP 19 section 3.3.3, examples 1 and 2",
        [
            _above("Example 1: volume", _volume, "100.00", "gal", "0.000001"),
            _above("Example 1: error", _error, "0.00", "gal", "0.000001"),
            _below("Example 2: volume", _volume, "100.04", "gal", "0.000001"),
            _below("Example 2: error", _error, "0.04", "gal", "0.000001"),
        ],
        "100.02 gal of water, read at +0.02 gal and at −0.02 gal. The examples are exact.",
    ),
    ReferenceCase(
        "Temperature corrections of a 100 gal prover",
        PUBLISHED,
        "NIST SOP 19 appendix B, every fourth row",
        [
            *_by_temperature("mild steel", "-0.149 -0.112 -0.074 -0.037 0.000 0.037 0.074 0.112"),
            *_by_temperature("stainless", "-0.212 -0.159 -0.106 -0.053 0.000 0.053 0.106 0.159"),
        ],
    ),
    ReferenceCase(
        "LPG prover",
        PUBLISHED,
        "NIST SOP 21 appendix A, the example of pressure corrections and its workbook",
        [
            _lpg("Water delivered", lambda r: r["runs"][0]["water_L"], "100.0000", "gal"),
            _lpg("Compressibility of the water", _compression, "7.4", "in³"),
            _lpg(
                "Reading to set at 100 psig", lambda r: r["lpg"]["set_reading_L"], "-0.032", "gal"
            ),
            _lpg("Error of the prover", _error, "4.1", "in³"),
            _lpg(
                "Move of the lower scale", lambda r: r["lpg"]["lower_scale_move_mm"], "0.33", "in"
            ),
            *_by_pressure("Correction", "correction_L", "-0.108 -0.054 0.000 0.034 0.078"),
            *_by_pressure("Error", "error_L", "-0.090 -0.036 0.018 0.052 0.096"),
        ],
        "The error of 4.1 in³ and the move of 0.33 in are the workbook's; the text has 4.2 and "
        "0.34. Misprints: the adjusted volume at 0 psig is 99.829 gal for 99.892, and section 3.4 "
        "has 0.032 gal/gal for 0.00032.",
    ),
    ReferenceCase(
        "Compression of the water in an LPG prover",
        PUBLISHED,
        "NIST SOP 21, the workbook embedded in appendix A, its compressibility factors",
        [
            _of(sheets.compressed(size), size, _compression, expected, "in³", "0.000001")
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
    ReferenceCase(
        "Expansion of a weighed prover",
        PUBLISHED,
        "NIST SP 250-72 section 4.1.1, step 19",
        [ExpectedValue("Stainless steel, over 10 °C", "0.048", "%", _growth_percent)],
    ),
    ReferenceCase(
        "Volume by the neck's line",
        PUBLISHED,
        "NIST SP 250-72 section 6, the 42 gal prover",
        [
            ExpectedValue(
                "At zero, with an intercept of −4.18 divisions",
                "9700.33",
                "in³",
                _volume_by_the_line,
            )
        ],
        "This applies a line that is given, and does not test the fit. Misprint: equation 18 "
        "leaves out the reading itself.",
    ),
    ReferenceCase(
        "Viscosity correction",
        PUBLISHED,
        "NIST SP 250-72 section 5, the 100 gal prover",
        [
            ExpectedValue(
                "Film of 0.02 % at 22 °C", "17", "ppm", partial(_viscosity_ppm, 0.0002), "1"
            )
        ],
        "The source rounds the effect to 0.013 /°C, hence the tolerance. Misprint: its 5 gal "
        "example prints 48 ppm for a product that is 42, and is not used.",
    ),
    ReferenceCase(
        "Scale points",
        PUBLISHED,
        _PAPER + ", table 6",
        [
            _points("Bias at 990 L", lambda r: r["points"][0]["bias_L"], "0.21", "L"),
            _points("Bias at 1000 L", lambda r: r["points"][1]["bias_L"], "-0.04", "L"),
            _points("Bias at 1010 L", lambda r: r["points"][2]["bias_L"], "-0.48", "L"),
        ],
        "The water added and removed is not printed, and is taken from the table's true volumes.",
    ),
    ReferenceCase(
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
    ReferenceCase(
        "Weighing a flask",
        SECOND_HAND,
        "EURAMET cg-19, version 4.1, the example of a 1000 mL flask",
        [_of(sheets.flask(), "Contained volume", _volume, "999.628", "mL", "0.01")],
        "The inputs as quoted give 0.006 mL less. They may be rounded, but the cause is not known, "
        "so this example is held to 10 ppm only.",
    ),
    ReferenceCase(
        "Transfer of warm water, with its uncertainty",
        COMPUTED,
        "SOP 19 equation 7, written separately in GTC, with k from SciPy",
        [
            _warm("Volume", _volume, "378.522227", "L"),
            _warm(
                "Standard uncertainty",
                lambda r: r["delivered"]["standard_uncertainty_L"],
                "0.049635",
                "L",
            ),
            _warm(
                "Degrees of freedom", lambda r: r["delivered"]["degrees_of_freedom"], "227.60", ""
            ),
            _warm(
                "Expanded uncertainty",
                lambda r: r["delivered"]["expanded_uncertainty_L"],
                "0.097803",
                "L",
            ),
        ],
        "Made-up drops of 50 gal at 27 and 28 °C, into a prover at 29 °C. The published transfers "
        "test neither expansion nor uncertainty.",
    ),
]
