"""The simulated chips, against figures from their datasheets."""

from random import Random

import pytest

from provercal_sim.devices.chips.ads122c04 import Ads122c04
from provercal_sim.devices.chips.bmp390 import Bmp390
from provercal_sim.devices.chips.crc import crc8
from provercal_sim.devices.chips.ds3231 import Ds3231
from provercal_sim.devices.chips.nau7802 import Nau7802
from provercal_sim.devices.chips.sht45 import Sht45
from provercal_sim.world.clock import VirtualClock


@pytest.fixture
def clock():
    return VirtualClock()


def ask(chip, first_byte, count=1):
    chip.write(bytes((first_byte,)))
    return chip.read(count)


def assert_takes(clock, milliseconds, is_done):
    clock.sleep(milliseconds / 1000 - 1e-5)
    assert not is_done()
    clock.sleep(2e-5)
    assert is_done()


@pytest.mark.parametrize(("config", "ms"), [(0x00, 50.01), (0x60, 5.80), (0x10, 25.01)])
def test_the_ads122c04_converts_in_the_times_of_table_12(clock, config, ms):
    chip = Ads122c04(clock, Random(1), lambda: 100.0, lambda: 25.0)
    chip.write(bytes((0x44, config)))
    chip.write(b"\x08")
    assert_takes(clock, ms, lambda: ask(chip, 0x28) == b"\x80")


@pytest.mark.parametrize(("celsius", "code"), [(75, 0x0960), (0.25, 0x0008), (-25, 0x3CE0)])
def test_the_ads122c04_gives_its_temperature_as_in_table_13(clock, celsius, code):
    chip = Ads122c04(clock, Random(1), lambda: 100.0, lambda: celsius)
    chip.write(b"\x44\x01")
    chip.write(b"\x08")
    clock.sleep(0.06)
    assert int.from_bytes(ask(chip, 0x10, 3)) >> 10 == code


def test_the_nau7802_gives_its_first_result_600_ms_after_its_cycle_is_started(clock):
    chip = Nau7802(clock, Random(1), lambda: 0.0)
    chip.write(b"\x00\x86")
    clock.sleep(5)
    assert ask(chip, 0x00) == b"\x8e"
    chip.write(b"\x00\x96")
    assert_takes(clock, 600, lambda: ask(chip, 0x00) == b"\xbe")


def test_the_nau7802_latches_a_result_when_its_first_byte_is_read(clock):
    chip = Nau7802(clock, Random(1), lambda: 1e6 * clock.time)
    chip.write(b"\x00\x96\x07")
    clock.sleep(1)
    whole = ask(chip, 0x12, 3)
    clock.sleep(1)
    assert ask(chip, 0x13, 2) == whole[1:]
    assert ask(chip, 0x12, 3) != whole


def test_the_bmp390_starts_with_the_values_of_table_25_and_measures_in_the_time_of_table_23(clock):
    chip = Bmp390(clock, lambda: (20.0, 1e5))
    assert ask(chip, 0x00) + ask(chip, 0x04, 6) + ask(chip, 0x1C) == bytes.fromhex(
        "60 000080 000080 02"
    )
    chip.write(b"\x1b\x13")
    assert_takes(clock, 10.88, lambda: ask(chip, 0x03) == b"\x70")


@pytest.mark.parametrize(("command", "ms"), [(0x94, 1.0), (0xFD, 8.3)])
def test_the_sht45_is_busy_for_the_longest_times_of_table_5(clock, command, ms):
    chip = Sht45(clock, lambda: (20.0, 50.0))

    def acknowledges():
        try:
            chip.write(b"")
        except OSError:
            return False
        return True

    chip.write(bytes((command,)))
    assert_takes(clock, ms, acknowledges)


def test_the_checksums_have_their_published_check_values():
    assert crc8(b"\xbe\xef", 0x31) == 0x92  # the SHT4x datasheet's
    assert crc8(b"123456789", 0x1D) ^ 0xFF == 0x4B  # that of CRC-8/SAE-J1850, the BMP390's


def test_a_new_ds3231_has_its_power_on_date_control_and_status(clock):
    chip = Ds3231(clock)
    assert ask(chip, 0x04, 3) + ask(chip, 0x0E, 2) == bytes.fromhex("01 01 00 1c 88")
