"""The lines have no checksum, so damage can be told only where it breaks a maker's layout."""

import contextlib
from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from provercal_hal.drivers.balance import SerialBalance
from provercal_hal.drivers.balance_protocols import PROTOCOLS
from provercal_hal.ports import DeviceFault, ScaleSetup
from provercal_sim.world.clock import VirtualClock

FIGURES = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(-999_999, 999_999),
    st.integers(0, 4),
)
UNITS = st.sampled_from(["g", "kg", "lb"])


def layouts(kind, figure, unit):
    """Every way in which a maker's balances write this stable mass, the usual one first."""
    sign, digits = "-" if figure.is_signed() else "+", f"{abs(figure):f}"
    if kind == "mt-sics":
        coarse = f"{figure:f}" + (" " if "." in digits else ". ")
        return [f"S S {field:>10} {unit}" for field in (f"{figure:f}", coarse)]
    if kind == "sbi":
        signs = (sign, sign.replace("+", " "))
        return [f"{tag}{s}{digits:>9} {unit:3}" for tag in ("N     ", "") for s in signs]
    return [f"ST,{tag}{sign}{digits:0>8}{unit:>3}" for tag in ("", "GS,")]


def stable_mass(kind, data, unit):
    with contextlib.suppress(DeviceFault):
        reply = PROTOCOLS[kind].parse(data.decode("ascii", "replace"))
        if reply and reply.stable and reply.unit == unit:
            return reply.value
    return None


class Babbler:
    def __init__(self, chunks):
        self.chunks = iter(chunks)

    def read(self, size):
        return next(self.chunks)

    def write(self, data):
        return len(data)


PIECES = st.sampled_from(
    [b"\r\n", b"S S ", b"ST,", b"OL,", b"EC,", b"Stat", b" Err 1", b"+", b" g"]
)


@pytest.mark.parametrize("kind", PROTOCOLS)
@given(st.lists(st.binary(max_size=24) | PIECES, max_size=20))
def test_arbitrary_bytes_raise_nothing_but_a_fault(kind, chunks):
    clock = VirtualClock()
    balance = SerialBalance(lambda *line: Babbler(chunks), clock)
    for chunk in chunks:
        stable_mass(kind, chunk, "g")
        with contextlib.suppress(DeviceFault):
            balance.poll(ScaleSetup(kind, "g"))
        clock.sleep(0.3)


@pytest.mark.parametrize("kind", PROTOCOLS)
@given(FIGURES, UNITS)
def test_a_line_cut_short_or_missing_a_byte_is_no_other_mass(kind, figure, unit):
    for line in map(str.encode, layouts(kind, figure, unit)):
        assert stable_mass(kind, line, unit) == float(figure)
        for at in range(len(line)):
            for rest in (line[:at], line[at:], line[:at] + line[at + 1 :]):
                assert stable_mass(kind, rest, unit) in (None, float(figure)), rest


@pytest.mark.parametrize("kind", PROTOCOLS)
@settings(max_examples=15)
@given(FIGURES, UNITS)
@example(Decimal("1234.56"), "g")
def test_a_damaged_byte_gives_another_mass_only_by_spelling_its_line(kind, figure, unit):
    line = layouts(kind, figure, unit)[0].encode()
    for at in range(len(line)):
        for byte in range(256):
            damaged = line[:at] + bytes((byte,)) + line[at + 1 :]
            if (mass := stable_mass(kind, damaged, unit)) not in (None, float(figure)):
                figures = (Decimal(f"{mass:.{places}f}") for places in range(9))
                sound = {text for other in figures for text in layouts(kind, other, unit)}
                assert damaged.decode() in sound


WHOLE = {"mt-sics": "S S    1234.56 kg", "sbi": "N     +  1234.56 kg ", "a&d": "ST,+01234.56 kg"}


@pytest.mark.parametrize("kind", WHOLE)
def test_a_line_that_lost_any_stretch_gives_no_other_number(kind):
    line = WHOLE[kind]
    for start in range(len(line)):
        for end in range(start + 1, len(line) + 1):
            reply = PROTOCOLS[kind].parse(line[:start] + line[end:])
            assert reply is None or reply.unit != "kg" or reply.value == 1234.56, (start, end)


@given(st.sampled_from(list(PROTOCOLS)), st.text("SDTUOL,+-. 019gkE\x00", max_size=22))
def test_no_line_breaks_a_parser(kind, line):
    try:
        reply = PROTOCOLS[kind].parse(line)
    except DeviceFault as fault:
        assert str(fault)
    else:
        assert reply is None or abs(reply.value) < 1e12
