from datetime import UTC, datetime, timedelta, timezone

import pytest

from provercal_hal.bus import DEADLINE_S
from provercal_hal.drivers.barometer import _trim_crc
from provercal_hal.drivers.display import SharpDisplay
from provercal_hal.ports import DeviceFault, Key, LoopCalibration, OverRange
from provercal_sim.devices.chips.buses import OutputPin
from tests.hal.polling import IEC_60751, next_reading

LOOP = LoopCalibration(4.0, 20.0, 2000.0)


class Stuck:
    """A chip that acknowledges everything and always reads the same byte."""

    def __init__(self, byte):
        self.byte = byte

    def write(self, data):
        pass

    def read(self, count):
        return bytes([self.byte] * count)


def test_the_air_sensors_read_the_weather(parts):
    weather = parts.rig.weather
    weather.air_celsius, weather.humidity_percent, weather.pressure_pa = -5.0, 80.0, 84_000.0
    assert parts.board.hygrometer.read() == (pytest.approx(-5, abs=0.2), pytest.approx(80, abs=2))
    assert parts.board.barometer.read() == pytest.approx(840, abs=1)


@pytest.mark.parametrize(("milliamperes", "kpa"), [(3.8, -25), (4, 0), (12, 1000), (20.4, 2050)])
def test_the_loop_current_becomes_a_pressure_in_about_10_ms(parts, milliamperes, kpa):
    parts.chips.loop_ma = milliamperes
    parts.board.transducer.read(LOOP)
    before = parts.clock.time
    assert parts.board.transducer.read(LOOP) == pytest.approx(kpa, abs=0.6)
    assert parts.clock.time - before == pytest.approx(0.010, abs=0.001)


@pytest.mark.parametrize(
    ("milliamperes", "fault"), [(0, "broken"), (3.5, "broken"), (20.6, "over"), (60, "over")]
)
def test_a_current_outside_the_loops_range_is_no_pressure(parts, milliamperes, fault):
    parts.chips.loop_ma = milliamperes
    with pytest.raises(DeviceFault, match=fault) as raised:
        parts.board.transducer.read(LOOP)
    assert isinstance(raised.value, OverRange) is (fault == "over")


def test_every_key_arrives_once(parts):
    parts.board.keypad.poll()
    for key in Key:
        parts.chips.press(key)
        assert parts.board.keypad.poll() == [key]


def test_a_keypad_chip_that_resets_is_set_up_again(parts):
    parts.board.keypad.poll()
    parts.chips.keypad.reset()
    parts.clock.sleep(1)
    with pytest.raises(DeviceFault, match="reset"):
        parts.board.keypad.poll()
    parts.clock.sleep(1)
    parts.board.keypad.poll()
    parts.chips.press(Key.OK)
    assert parts.board.keypad.poll() == [Key.OK]


def test_the_calendar_is_not_trusted_until_it_is_set(parts):
    with pytest.raises(DeviceFault, match="lost its time"):
        parts.board.rtc.read()
    parts.board.rtc.set(datetime(2028, 2, 28, 16, 59, 30, tzinfo=timezone(timedelta(hours=-7))))
    parts.clock.sleep(45)
    assert parts.board.rtc.read() == datetime(2028, 2, 29, 0, 0, 15, tzinfo=UTC)


def test_a_frame_reaches_the_glass_in_about_50_ms(parts):
    frame = bytes(range(250)) * 48
    parts.board.display.show(frame)
    assert parts.chips.lcd.pixels == frame
    assert parts.clock.time == pytest.approx(0.05, abs=0.001)


def test_later_frames_send_only_their_changed_rows_but_mend_the_glass_within_eight_seconds(parts):
    display, lcd, frame = parts.board.display, parts.chips.lcd, bytearray(range(250)) * 48
    display.show(bytes(frame))
    frame[0] = frame[-1] = 0x55
    lcd.pixels[6000] ^= 0xFF
    display.show(bytes(frame))
    assert parts.clock.time == pytest.approx(0.05 + 8 * (2 * 52 + 2) / 2e6, abs=0.0001)
    assert [at for at in range(12_000) if lcd.pixels[at] != frame[at]] == [6000]
    parts.clock.sleep(8)
    display.show(bytes(frame))
    assert lcd.pixels == frame


@pytest.mark.parametrize("failing", ["select", "transfer"])
def test_a_display_failure_is_a_fault_and_leaves_the_bus_free(parts, mocker, failing):
    errors, spi, lcd = {}, parts.chips.spi(), parts.chips.lcd

    def unless_failing(name, action):
        def attempt(value):
            if name in errors:
                raise errors.pop(name)
            action(value)

        return attempt

    mocker.patch.object(spi, "write", unless_failing("transfer", spi.write))
    display = SharpDisplay(spi, OutputPin(unless_failing("select", lcd.select)), parts.clock)
    errors[failing] = OSError() if failing == "select" else Exception("timed out")
    with pytest.raises(DeviceFault):
        display.show(bytes(12_000))
    assert spi.try_lock()
    spi.unlock()


def test_the_trimmings_checksum_has_the_check_value_of_crc_8_sae_j1850():
    assert _trim_crc(b"123456789") == 0x4B


def test_a_barometer_with_damaged_trimming_gives_no_pressure(parts):
    parts.chips.bus.targets[0x77]._registers[0x3C] ^= 0x40  # 5 hPa
    with pytest.raises(DeviceFault):
        parts.board.barometer.read()


@pytest.mark.parametrize(
    ("hours", "year", "sound"),
    [(0x13, 0x31, True), (0x61, 0x31, False), (0x13, 0xFF, False), (0x13, 0x00, False)],
    ids=["13:00", "1 p.m.", "year of ones", "year of zeros"],
)
def test_the_rtc_refuses_registers_that_it_did_not_set(parts, mocker, hours, year, sound):
    registers = bytes((0, 0, hours, 6, 0x17, 0x05, year)).ljust(19, b"\0")
    mocker.patch.object(parts.chips.rtc, "_load", registers.__getitem__)
    if sound:
        assert parts.board.rtc.read() == datetime(2031, 5, 17, 13, tzinfo=UTC)
    else:
        with pytest.raises(DeviceFault, match="lost its time"):
            parts.board.rtc.read()


def test_a_release_dropped_by_a_full_queue_leaves_no_key_stuck(parts):
    parts.board.keypad.poll()
    parts.chips.move_key(Key.ONE, down=True)
    parts.board.keypad.poll()
    parts.chips.move_key(Key.ONE, down=False)
    for key in (Key.TWO, Key.THREE, Key.FOUR, Key.FIVE, Key.SIX):  # the queue holds ten events
        parts.chips.press(key)
    assert len(parts.board.keypad.poll()) == 5
    parts.clock.sleep(10)
    assert parts.board.keypad.stuck_key() is None


USES = {
    0x40: lambda parts: next_reading(parts.clock, parts.board.thermometers[1].poll, IEC_60751),
    0x44: lambda parts: parts.board.hygrometer.read(),
    0x77: lambda parts: parts.board.barometer.read(),
    0x34: lambda parts: parts.board.keypad.poll(),
    0x48: lambda parts: parts.board.transducer.read(LOOP),
    0x68: lambda parts: parts.board.rtc.read(),
}


@pytest.mark.parametrize("address", USES)
@pytest.mark.parametrize("chip", [None, Stuck(0xFF), Stuck(0x00)], ids=["gone", "ones", "zeros"])
def test_a_missing_or_stuck_chip_is_a_fault_within_the_deadline(parts, address, chip):
    del parts.chips.bus.targets[address]
    if chip:
        parts.chips.bus.targets[address] = chip
    with pytest.raises(DeviceFault):
        USES[address](parts)
    assert parts.clock.time < 2 * DEADLINE_S


def test_a_barometer_that_never_becomes_ready_does_not_hang(parts):
    parts.board.barometer.read()
    parts.chips.bus.targets[0x77] = Stuck(0x00)
    before = parts.clock.time
    with pytest.raises(DeviceFault):
        parts.board.barometer.read()
    assert parts.clock.time - before == pytest.approx(DEADLINE_S, abs=0.005)
