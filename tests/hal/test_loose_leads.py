"""Trouble is begun at each transfer of a driver's work in turn."""

import itertools
from collections import Counter
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from provercal_hal.bus import DeadlineI2C
from provercal_hal.drivers.barometer import Bmp390Barometer
from provercal_hal.drivers.hygrometer import Sht45Hygrometer
from provercal_hal.drivers.keypad import Tca8418Keypad
from provercal_hal.drivers.load_cells import LoadCells
from provercal_hal.drivers.pt100 import Pt100
from provercal_hal.drivers.rtc import Ds3231Clock
from provercal_hal.drivers.transducer import LoopTransducer
from provercal_hal.ports import DeviceFault, Key, LoopCalibration, ScaleSetup
from provercal_sim.devices.chips import ads122c04, ads1115, bmp390, ds3231, nau7802, sht45, tca8418
from provercal_sim.devices.chips.buses import I2CBus, no_acknowledge
from provercal_sim.world.clock import VirtualClock
from tests.hal.polling import IEC_60751

LONGEST_CALL_S = 0.063
DAMAGE = {
    "ones": lambda data: b"\xff" * len(data),
    "zeros": lambda data: bytes(len(data)),
    "last byte ones": lambda data: data[:-1] + b"\xff",  # the lead parts during a read
}


class Lead:
    """Between the bus and a chip. It counts transfers, and spoils those in `during`."""

    def __init__(self, chip, reset, trouble, during):
        self.chip, self.reset, self.trouble, self.during = chip, reset, trouble, during
        self.transfers = 0

    def write(self, data):
        self._is_spoilt()
        self.chip.write(data)

    def read(self, count):
        spoilt, data = self._is_spoilt(), self.chip.read(count)
        return DAMAGE[self.trouble](data) if spoilt and self.trouble in DAMAGE else data

    def _is_spoilt(self):
        spoilt, self.transfers = self.transfers in self.during, self.transfers + 1
        if spoilt and self.trouble == "no acknowledge":
            raise no_acknowledge()
        if spoilt and self.trouble == "reset":
            self.reset()
        return spoilt


# Each gives an address, a chip, its reset, and a call that says whether the driver told the truth
# (None: it has nothing to tell yet). Where a call measures, the truth moves, to expose old results.


def probe(clock, bus):
    chip = ads122c04.Ads122c04(clock, Random(1), lambda: 107.79, lambda: 25.0)
    driver = Pt100(bus, 0x40, 1620)

    def use():
        got = driver.poll(IEC_60751)
        # At 20 samples/s, not in turbo mode, the filter rejects the mains.
        return got and (got.celsius, got.die_celsius, chip._registers[1] >> 3) == (
            pytest.approx(20, abs=0.03),
            25,
            0,
        )

    return 0x40, chip, chip.reset, use


def transducer(clock, bus):
    truth, volts = itertools.cycle((0.8, 1.2, 1.6)), [0.0]
    chip, driver = ads1115.Ads1115(clock, lambda: volts[0]), LoopTransducer(bus, 0x48, 100)

    def use():
        volts[0] = next(truth)
        return abs(driver.read(LoopCalibration(4, 20, 1600)) - (1000 * volts[0] - 400)) < 0.2

    return 0x48, chip, chip.reset, use


def load_cells(clock, bus):
    chip, driver = nau7802.Nau7802(clock, Random(1), lambda: -700_000), LoadCells(bus, 0x2A)

    def use():
        got = driver.poll(ScaleSetup("load-cells", "kg", counts_per_kg=70_000))
        # Gain 128 and 3.0 V; the chopper off; the amplifier neither bypassed nor inverted.
        set_up = [chip._registers[at] for at in (0x01, 0x15, 0x1B, 0x1C)] == [0x2F, 0x30, 0, 0x80]
        return got and abs(got.kg / chip.span + 10) < 1e-4 and set_up

    return 0x2A, chip, chip.reset, use


def hygrometer(clock, bus):
    truth, air = itertools.cycle(((5.0, 80.0), (30.0, 20.0), (18.0, 50.0))), [None]
    chip, driver = sht45.Sht45(clock, lambda: air[0]), Sht45Hygrometer(bus, 0x44)

    def use():
        air[0] = next(truth)
        return driver.read() == pytest.approx(air[0], abs=0.01)

    return 0x44, chip, chip.reset, use


def barometer(clock, bus):
    truth, hpa = itertools.cycle((840.0, 1013.0, 950.0)), [0.0]
    chip, driver = bmp390.Bmp390(clock, lambda: (20.0, 100 * hpa[0])), Bmp390Barometer(bus, 0x77)

    def use():
        hpa[0] = next(truth)
        return abs(driver.read() - hpa[0]) < 0.01

    return 0x77, chip, chip.reset, use


def rtc(clock, bus):
    chip, driver = ds3231.Ds3231(clock), Ds3231Clock(bus)
    start = datetime(2031, 5, 17, 9, 41, 7, tzinfo=UTC)

    def set_directly():
        chip.write(b"\x00\x07\x41\x09\x06\x17\x05\x31")
        chip.write(b"\x0f\x00")

    def use():
        nonlocal start
        try:
            return abs((driver.read() - start).total_seconds() - clock.time) < 1.1
        except DeviceFault:
            set_directly()
            start = datetime(2031, 5, 17, 9, 41, 7, tzinfo=UTC) - timedelta(seconds=clock.time)
            raise

    set_directly()
    return 0x68, chip, chip.lose_time, use


def keypad(clock, bus):
    chip, driver, seen = tca8418.Tca8418(), Tca8418Keypad(bus, 0x34), Counter()
    diagonal = {Key.ONE: 0, Key.FIVE: 1, Key.NINE: 2, Key.OK: 3}
    turns = itertools.cycle([*diagonal.values(), None])

    def use():
        if (line := next(turns)) is not None:
            chip.change(line, line, True)
            chip.change(line, line, False)
        seen.update(driver.poll())
        if not set(seen) <= set(diagonal):
            return False
        if len(seen) < len(diagonal):
            return None
        seen.clear()
        return True

    return 0x34, chip, chip.reset, use


def run(part, trouble, during):
    """Works the driver until it has twice told the truth after the trouble. Gives the lead."""
    clock = VirtualClock()
    wires = I2CBus(clock)
    address, chip, reset, use = part(clock, DeadlineI2C(wires, clock))
    lead = wires.targets[address] = Lead(chip, reset, trouble, during)
    truths = 0
    with clock.driving_libraries():
        while truths < 2:
            before, over = clock.time, lead.transfers >= during.stop
            assert before < 10 + 1.5 * len(during), f"no recovery from {during}"
            try:
                told = use()
            except DeviceFault:
                told = None
            assert told is not False, f"a false value from {during}"
            assert clock.time - before < LONGEST_CALL_S, during
            truths += bool(told and over)
            clock.sleep(0.1)
    return lead


PARTS = [probe, transducer, load_cells, hygrometer, barometer, rtc, keypad]


@pytest.mark.parametrize("trouble", ["no acknowledge", "reset", *DAMAGE])
@pytest.mark.parametrize("part", PARTS)
def test_trouble_at_any_transfer_gives_no_false_value_and_passes(part, trouble):
    for first in range(run(part, trouble, range(0)).transfers):
        for length in (1,) if trouble == "reset" else (1, 7):
            run(part, trouble, range(first, first + length))


def never_ready(chip):
    """Holds back the end of every conversion."""
    chip._done_at = chip._next_at = chip._busy_until = 1e9


@pytest.mark.parametrize("part", [probe, transducer, load_cells, hygrometer, barometer])
def test_a_chip_that_never_becomes_ready_is_a_fault_until_it_does(mocker, part):
    clock = VirtualClock()
    wires = I2CBus(clock)
    address, chip, reset, use = part(clock, DeadlineI2C(wires, clock))
    wires.targets[address], write = chip, chip.write

    def outcomes():
        for _ in range(60):
            before = clock.time
            try:
                yield use()
            except DeviceFault:
                yield "fault"
            assert clock.time - before < LONGEST_CALL_S
            clock.sleep(0.1)

    with clock.driving_libraries():
        mocker.patch.object(chip, "write", lambda data: (write(data), never_ready(chip)))
        assert set(outcomes()) - {None} == {"fault"}
        mocker.stopall()
        reset()
        assert set(outcomes()) - {None, "fault"} == {True}
