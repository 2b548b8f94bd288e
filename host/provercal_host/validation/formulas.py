"""The check values of each formula."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from provercal_core import air, units, water
from provercal_core.uncertainty import quantiles
from provercal_core.uncertainty.numbers import value_of
from provercal_host.validation.references import (
    COMPUTED,
    PUBLISHED,
    SECOND_HAND,
    ExpectedValue,
    ReferenceCase,
)

if TYPE_CHECKING:
    from provercal_core.uncertainty.numbers import Number

_WORKBOOK = "NIST SOP 21, the workbook embedded in appendix A"


def _plain_value(formula: Callable[[float], "Number"], t: float) -> float:
    return value_of(formula(t))


def _by_temperature(
    formula: Callable[[float], "Number"], unit: str, table: dict[float, str]
) -> list[ExpectedValue]:
    return [
        ExpectedValue(f"At {t:g} °C", expected, unit, partial(_plain_value, formula, t))
        for t, expected in table.items()
    ]


def _water(name: str, table: dict[float, str]) -> list[ExpectedValue]:
    return _by_temperature(lambda t: water.DENSITY_FORMULAS[name](t), "kg/m³", table)


def _air(name: str, t: float, pressure: float, percent: float, expected: str) -> ExpectedValue:
    return ExpectedValue(
        f"{name} at {t:g} °C, {pressure:g} Pa, {percent:g} %",
        expected,
        "kg/m³",
        lambda: value_of(air.DENSITY_FORMULAS[name](t, pressure, percent / 100)),
    )


def _converted(
    kind: units.Dimension, number: str, given: str, expected: str, wanted: str, within: str = ""
) -> ExpectedValue:
    source, target = kind.named(given), kind.named(wanted)
    return ExpectedValue(
        f"{number} {source.symbol}",
        expected,
        target.symbol,
        lambda: target.from_base(source.to_base(float(number))),
        within,
    )


def _viscosity_ratio() -> float:
    cooler, warmer = (value_of(water.kinematic_viscosity(t)) for t in (20.0, 21.0))
    return math.sqrt(cooler / warmer)


FORMULAS = [
    ReferenceCase(
        "Units",
        PUBLISHED,
        "NIST SP 250-72, the footnote to section 1 and the sample report of calibration",
        [
            _converted(units.VOLUME, "1", "gal", "3.785412", "L"),
            _converted(units.VOLUME, "23098.25", "in3", "99.9924", "gal"),
            _converted(units.VOLUME, "23092.07", "in3", "99.9656", "gal", "0.0001"),
            _converted(units.TEMPERATURE, "60", "degF", "15.56", "degC"),
            _converted(units.EXPANSION, "0.0000265", "/degF", "0.0000477", "/degC"),
        ],
        "23092.07 in³ is 99.96567 gal, where the report prints 99.9656, hence that tolerance.",
    ),
    ReferenceCase(
        "Water density: jones-harris",
        PUBLISHED,
        _WORKBOOK + ", its data set for water density",
        _water(
            "jones-harris",
            {15: "999.096", 15.55: "999.012", 17: "998.772", 19: "998.402", 20: "998.201"}
            | {20.5: "998.096", 22: "997.767", 25: "997.041", 40: "992.211"},
        ),
        "Printed in g/cm³.",
    ),
    ReferenceCase(
        "Water density: wagenbreth-blanke",
        PUBLISHED,
        _WORKBOOK + ", six of the 400 rows of its water density table",
        _water(
            "wagenbreth-blanke",
            {
                0.5: "999.871",
                4: "999.972",
                10: "999.699",
                20: "998.202",
                30: "995.645",
                39.9: "992.252",
            },
        ),
        "Printed in g/cm³, against tenths of a degree.",
    ),
    ReferenceCase(
        "Water density: tanaka",
        SECOND_HAND,
        "Tanaka and others, Metrologia 38 (2001) 301, its recommended table",
        _water("tanaka", {10: "999.7027", 20: "998.2067", 40: "992.2152"}),
    ),
    ReferenceCase(
        "Water density: tanaka-air-saturated",
        COMPUTED,
        "Tanaka's formula, with the dissolved-air term of NIST GLP 10",
        _water("tanaka-air-saturated", {20: "998.2043"}),
    ),
    ReferenceCase(
        "Water density: patterson-morris",
        COMPUTED,
        "The formula of Patterson and Morris, as NIST SP 250-72 gives it",
        _water("patterson-morris", {20: "998.2057"}),
    ),
    ReferenceCase(
        "Compressibility of water",
        PUBLISHED,
        _WORKBOOK + ", its table of thermal compressibility",
        _by_temperature(
            lambda t: water.compressibility(t) * 101.325e6,
            "10⁻⁶/atm",
            {10: "48.4449", 15: "47.3521", 15.555: "47.2461", 20: "46.4969", 23: "46.0832"},
        ),
        "Misprint: the appendix's text gives 4.66264 × 10⁻⁹ /kPa at 60 °F, for 4.66 × 10⁻⁷.",
    ),
    ReferenceCase(
        "Kinematic viscosity of water",
        COMPUTED,
        "The fit of NIST SP 250-72 section 5",
        _by_temperature(lambda t: water.kinematic_viscosity(t) * 1e6, "mm²/s", {20: "1.0066"}),
    ),
    ReferenceCase(
        "Change of viscosity with temperature",
        PUBLISHED,
        "NIST SP 250-72 section 5",
        [
            ExpectedValue(
                "Root of its ratio, from 20 to 21 °C", "1.013", "", _viscosity_ratio, "0.001"
            )
        ],
        "The source gives this as approximate, and for no exact temperature, hence the tolerance.",
    ),
    ReferenceCase(
        "Air density",
        COMPUTED,
        "The CIPM-2007 formula; that of Jaeger and Davis, as NIST SP 250-72 gives it",
        [
            _air("cipm-2007", 20, 101325, 50, "1.19931"),
            _air("cipm-2007", 19.45, 98579, 46.61, "1.1694"),
            _air("jaeger-davis", 20, 101325, 50, "1.19922"),
        ],
    ),
    ReferenceCase(
        "Coverage factor",
        PUBLISHED,
        "NIST SP 250-72, sample report of calibration, note 4",
        [
            ExpectedValue(
                "k for 95 % and 9 degrees of freedom",
                "2.26",
                "",
                lambda: quantiles.student_t(0.975, 9),
            )
        ],
    ),
]
