"""What each kind of entry on a sheet may hold. Limits are in the core's units."""

from provercal_core import units
from provercal_core.units import Dimension

_LARGEST_VOLUME_L = 1e7
_SMALLEST_VOLUME_L = 1e-9


class Field:
    """A kind of quantity, its limits, and those limits in words."""

    def __init__(self, kind: Dimension, low: float, high: float, rule: str, example: str) -> None:
        self.kind = kind
        self.low = low
        self.high = high
        self.rule = rule
        self.example = example

    def with_unit(self, unit: units.Unit) -> "Field":
        kind = Dimension(self.kind.name, *(self.kind.units + (unit,)))
        return Field(kind, self.low, self.high, self.rule, self.example)


VOLUME = Field(
    units.VOLUME, _SMALLEST_VOLUME_L, _LARGEST_VOLUME_L, "positive, and under 10 000 m3", "100 gal"
)
READING = Field(units.VOLUME, -_LARGEST_VOLUME_L, _LARGEST_VOLUME_L, "under 10 000 m3", "-2.5 in3")
VOLUME_UNCERTAINTY = Field(
    units.VOLUME, 0.0, _LARGEST_VOLUME_L, "zero or more, and under 10 000 m3", "0.004 gal"
)
# SOP 19 appendix A. The upper limit is open, and the margins keep 32.9 °F in and 104 °F out.
WATER_TEMPERATURE = Field(
    units.TEMPERATURE, 0.5 - 1e-9, 40 - 1e-9, "from 0.5 °C to under 40 °C", "18.25 degC"
)
REFERENCE_TEMPERATURE = Field(units.TEMPERATURE, -50.0, 55.0, "from -50 °C to 55 °C", "60 degF")
TEMPERATURE_UNCERTAINTY = Field(units.INTERVAL, 0.0, 5.0, "from 0 °C to 5 °C", "0.05 degC")
EXPANSION = Field(units.EXPANSION, 1e-6, 1e-3, "from 1e-6 to 1e-3 /°C", "1.86e-5 /degF")
SHARE = Field(units.RATIO, 0.0, 1.0, "from 0 % to 100 %", "5 %")
COVERAGE = Field(units.RATIO, 0.5, 0.99999, "from 50 % to 99.999 %", "95.45 %")
DURATION = Field(units.DURATION, 0.0, 86400.0, "from 0 s to 24 h", "30 s")
DRAIN_TIME = Field(units.DURATION, 1.0, 3600.0, "from 1 s to 1 h", "30 s")
AIR_TEMPERATURE = Field(units.TEMPERATURE, -30.0, 55.0, "from -30 °C to 55 °C", "21.5 degC")
AIR_PRESSURE = Field(units.AIR_PRESSURE, 50e3, 115e3, "from 500 hPa to 1150 hPa", "1013 hPa")
HUMIDITY = Field(units.RATIO, 0.0, 1.0, "from 0 % to 100 %", "45 %")
GAUGE_PRESSURE = Field(units.GAUGE_PRESSURE, 0.0, 1e4, "from 0 kPa to 10 000 kPa", "50 psig")
TEST_PRESSURE = Field(units.GAUGE_PRESSURE, 10.0, 1e4, "from 10 kPa to 10 000 kPa", "100 psig")
SENSED_PRESSURE = Field(
    units.GAUGE_PRESSURE, -100.0, 1e4, "from -100 kPa to 10 000 kPa", "49.2 psig"
)
DIAMETER = Field(units.LENGTH, 5.0, 2000.0, "from 5 mm to 2000 mm", "4 in")
SCALE_MOVE = Field(units.LENGTH, -1000.0, 1000.0, "within 1000 mm either way", "0.33 in")
LENGTH_UNCERTAINTY = Field(units.LENGTH, 0.0, 100.0, "from 0 mm to 100 mm", "0.3 mm")
MASS = Field(units.MASS, 1e-9, 1e7, "positive, and under 10 000 t", "20.0003 kg")
MASS_READING = Field(units.MASS, -1e7, 1e7, "under 10 000 t", "25.4918 kg")
MASS_UNCERTAINTY = Field(units.MASS, 0.0, 1e4, "from 0 kg to 10 000 kg", "1 g")
METAL_DENSITY = Field(units.DENSITY, 1500.0, 25000.0, "from 1500 to 25 000 kg/m3", "7.95 g/cm3")
WATER_DENSITY = Field(units.DENSITY, 985.0, 1010.0, "from 985 to 1010 kg/m3", "998.31 kg/m3")
AIR_DENSITY = Field(units.DENSITY, 0.5, 1.7, "from 0.5 to 1.7 kg/m3", "1.2 kg/m3")
DENSITY_UNCERTAINTY = Field(units.DENSITY, 0.0, 10.0, "from 0 to 10 kg/m3", "0.005 kg/m3")
