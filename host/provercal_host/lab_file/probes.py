"""The lab file's `[[probe]]`, with each form that a PT100's certificate may have."""

from collections.abc import Collection, Iterator, Sequence
from typing import Self

from provercal_core import SheetError, units
from provercal_core.parsing.decimal_marks import DecimalMarks
from provercal_core.schema.kinds import ChoiceKind, NumberKind, WholeNumberKind, list_of
from provercal_core.schema.quantities import Quantity, QuantityKind
from provercal_core.schema.table import Table, declare, field, plain_keys
from provercal_host.lab_file.equipment import ListedSensor
from provercal_wire.packs import PROBE_PLACES
from provercal_wire.pt100_curve import IEC_A, IEC_B, IEC_C, Curve

R0 = QuantityKind(units.RESISTANCE, 99.0, 101.0, "from 99 to 101 ohm, as a PT100 is", "100.012 ohm")
A_LIMITS, B_LIMITS = (3.8e-3, 4.0e-3), (-1e-6, -2e-7)
# Pure platinum has an ITS-90 `a` near zero. The platinum of IEC 60751 has one near −0.02.
_ITS90_A_LIMITS = (-0.05, 1e-3)
_ITS90_EXAMPLE = 'its90 = { rtpw = "100.012 ohm", a = -1.8e-2, b = -1.2e-4 }'

_UNCERTAINTY = QuantityKind(
    units.INTERVAL, 1e-4, 0.1 - 1e-9, "above zero and under 0.1 °C (SOP 19 2.3.5)", "0.03 degC"
)
_TEMPERATURE = QuantityKind(
    units.TEMPERATURE, -200.0, 850.0, "from -200 °C to 850 °C", "20.001 degC"
)
_RESISTANCE = QuantityKind(units.RESISTANCE, 15.0, 400.0, "from 15 to 400 ohm", "107.8300 ohm")
_MOST_POINTS = 1100  # one for each degree
# Any PT100 is this close to IEC 60751's table: at 0 °C, and more for each degree from there.
_FROM_NOMINAL_C, _FROM_NOMINAL_PER_C = 3.0, 0.04

# The keys of each form of certificate. The last two forms also need r0.
_FORMS = (("its90",), ("points",), ("alpha", "delta", "beta"), ("a", "b", "c"))
_ONE_FORM = "Give one of: r0 with a and b; r0 with alpha and delta; its90; points"


class CoefficientAKind(NumberKind):
    """Two forms of certificate have a coefficient `a`. This kind tells a user who mixed them up."""

    def __init__(
        self, limits: tuple[float, float], other_limits: tuple[float, float], advice: str
    ) -> None:
        super().__init__(*limits)
        self._other_limits = other_limits
        self._advice = advice

    def read(self, written: object, path: str, marks: DecimalMarks) -> float:
        low, high = self._other_limits
        if isinstance(written, float) and low <= written <= high:
            raise SheetError(path, f"{written} {self._advice}")
        return super().read(written, path, marks)


_CALLENDAR_A = CoefficientAKind(
    A_LIMITS,
    _ITS90_A_LIMITS,
    f"must be from {A_LIMITS[0]:g} to {A_LIMITS[1]:g}. "
    f"If the certificate is on the ITS-90, write it like {_ITS90_EXAMPLE}",
)
_ITS90_A = CoefficientAKind(
    _ITS90_A_LIMITS,
    A_LIMITS,
    "is a Callendar-Van Dusen A, not an ITS-90 coefficient. Write r0, a and b in place of its90",
)


@declare
class Its90Coefficients(Table):
    """A certificate on the ITS-90, for the sub-range above 0 °C."""

    # Certificates number each coefficient by its sub-range, as in a8.
    MISPLACED = {  # noqa: RUF012
        f"{letter}{number}": "is for below 0 °C only. Give the coefficients for above 0 °C"
        if number <= 4
        else f'write it as "{letter}", without the number of its sub-range'
        for letter in "abc"
        for number in range(1, 12)
    }

    rtpw: Quantity = field(R0)
    """Rtpw: The resistance at the triple point of water."""
    a: float = field(_ITS90_A)
    """a: The first coefficient of the deviation function."""
    b: float = field(NumberKind(-5e-3, 5e-3), default=0.0)
    """b: The second coefficient. The default is zero."""
    c: float = field(NumberKind(-5e-3, 5e-3), default=0.0)
    """c: The third coefficient. The default is zero."""


@declare
class ProbePoint(Table):
    """One line of a certificate that is a table."""

    temperature: Quantity = field(_TEMPERATURE)
    """Temperature: The true temperature."""
    resistance: Quantity = field(_RESISTANCE)
    """Resistance: The probe's resistance at that temperature."""

    def validate(self) -> None:
        celsius, ohms = self.temperature.value, self.resistance.value
        nominal = Curve(100.0).celsius(ohms)
        if abs(nominal - celsius) > _FROM_NOMINAL_C + _FROM_NOMINAL_PER_C * abs(celsius):
            cause = f"a PT100 has {ohms:g} ohm near {nominal:.0f} °C, not at {celsius:g} °C"
            raise self.error("resistance", cause)


@declare
class ListedProbe(ListedSensor):
    """A PT100 on one channel of a controller.

    It needs one form of certificate: `r0` with `a` and `b`; `r0` with `alpha` and `delta`;
    `its90`; or `points`.
    """

    # As an unknown key, rtpw could be taken for a misspelt r0. The probe would then read wrong.
    MISPLACED = {"rtpw": f"belongs in its90; write it like {_ITS90_EXAMPLE}"}  # noqa: RUF012

    expanded_uncertainty: Quantity = field(_UNCERTAINTY)
    """Expanded uncertainty: From its certificate."""
    channel: int = field(WholeNumberKind(1, 5))
    """Channel: The controller's input that it is wired to."""
    place: str = field(ChoiceKind(*PROBE_PLACES))
    """Place: Where it hangs: in the standard, or at one of three heights in the prover."""
    r0: Quantity | None = field(R0, default=None)
    """R0: Its resistance at 0 °C."""
    a: float = field(_CALLENDAR_A, default=IEC_A)
    """A: Callendar-Van Dusen's A. The default is that of IEC 60751, and gives a warning."""
    b: float = field(NumberKind(*B_LIMITS), default=IEC_B)
    """B: Callendar-Van Dusen's B. The default is that of IEC 60751, and gives a warning."""
    # A controller applies IEC 60751's C. Within these limits, that is under 0.4 mK off at −5 °C.
    c: float = field(NumberKind(-1e-10, 1e-10), default=IEC_C)
    """C: Callendar-Van Dusen's C, for below 0 °C. The default is that of IEC 60751."""
    alpha: float | None = field(NumberKind(3.75e-3, 3.95e-3), default=None)
    """Alpha: Callendar's α."""
    delta: float | None = field(NumberKind(0.5, 2.5), default=None)
    """Delta: Callendar's δ."""
    beta: float | None = field(NumberKind(-2.5, 2.5), default=None)
    """Beta: Van Dusen's β, for below 0 °C."""
    its90: Its90Coefficients | None = field(Its90Coefficients, default=None)
    """ITS-90 coefficients: A certificate on the ITS-90."""
    points: Sequence[ProbePoint] = field(list_of(ProbePoint, _MOST_POINTS), default=())
    """Points: A certificate that is a table. It needs three temperatures, 1 °C or more apart."""

    @classmethod
    def read(cls, written: object, path: str, marks: DecimalMarks) -> Self:
        keys = plain_keys(written, path).keys()
        if keys <= cls.KINDS.keys():  # an unknown key is the likelier mistake, so it comes first
            for mistake in cls.mistakes_in_keys(keys, path):
                raise mistake
        return super().read(written, path, marks)

    @staticmethod
    def mistakes_in_keys(keys: Collection[str], path: str) -> Iterator[SheetError]:
        """What is wrong with the choice of keys, whatever their values are."""
        if not {"channel", "place", "r0"}.intersection(keys):
            yield SheetError(
                path + ", channel",
                "is missing. A [[probe]] is a PT100 that is wired to a controller; list any other "
                "thermometer as an [[instrument]], with id, use and uncertainty",
            )
        given_of_each = ([key for key in form if key in keys] for form in _FORMS)
        forms = [given[0] for given in given_of_each if given]
        if "r0" in keys and ("its90" in keys or "points" in keys):
            forms.append("r0")
        if len(forms) > 1:
            yield SheetError(f"{path}, {forms[1]}", f"does not go with {forms[0]}. {_ONE_FORM}")
        if not forms and "r0" not in keys:
            yield SheetError(path + ", r0", f"is missing. {_ONE_FORM}")
