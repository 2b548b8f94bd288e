import statistics

import pytest

from provercal_hal.ports import DeviceFault
from provercal_wire.pt100_curve import Curve
from tests.hal.polling import IEC_60751, next_reading


def readings(parts, count=1, calibration=IEC_60751):
    poll = parts.board.thermometers[1].poll
    return [next_reading(parts.clock, poll, calibration) for _ in range(count)]


def test_a_probe_reads_true_by_its_own_calibration_despite_the_converters_offset(parts):
    probe = parts.rig.probes[1]
    probe.celsius, probe.error_celsius = 18.25, 0.0
    parts.chips.converters[1]._offset_v = 40e-6  # 0.1 °C
    found = readings(parts, 40, Curve(probe.r0_ohm, probe.a, probe.b))
    assert statistics.mean(r.celsius for r in found) == pytest.approx(18.25, abs=0.005)
    assert found[0].die_celsius == pytest.approx(parts.rig.weather.air_celsius + 6, abs=0.02)


def test_no_poll_waits_for_a_conversion(parts):
    readings(parts)
    for _ in range(100):
        before = parts.clock.time
        parts.board.thermometers[1].poll(IEC_60751)
        assert parts.clock.time - before < 0.006
        parts.clock.sleep(0.025)


def test_a_conversion_left_waiting_is_not_given_as_fresh(parts):
    parts.chips.converters[1].ohms = lambda: 100.0
    for polls in range(12):
        readings(parts)
        for _ in range(15 + polls):
            parts.board.thermometers[1].poll(IEC_60751)
            parts.clock.sleep(0.025)
        ohms = 101.0 + polls
        parts.clock.sleep(0.2)
        parts.chips.converters[1].write(b"\x20")  # lets the chip finish on the old resistance
        parts.chips.converters[1].ohms = lambda ohms=ohms: ohms
        parts.clock.sleep(60)
        assert readings(parts)[0].ohms == pytest.approx(ohms, abs=0.01)


@pytest.mark.parametrize(
    ("ohms", "fault"), [(None, "unplugged"), (0.2, "shorted"), (900, "broken")]
)
def test_a_bad_probe_is_named_and_recovers(parts, ohms, fault):
    converter = parts.chips.converters[1]
    readings(parts)
    sound, converter.ohms = converter.ohms, lambda: ohms
    with pytest.raises(DeviceFault, match=fault):
        readings(parts)
    converter.ohms = sound
    parts.clock.sleep(1)
    assert readings(parts)[0].ohms == pytest.approx(sound(), abs=0.01)


def test_a_converter_that_resets_gives_no_false_reading(parts):
    readings(parts)
    parts.chips.converters[1].reset()
    with pytest.raises(DeviceFault):
        readings(parts)


def test_an_open_sense_wire_is_found_though_its_input_holds_a_plausible_voltage(parts):
    readings(parts)
    parts.chips.converters[1].sense_wire_open = True
    with pytest.raises(DeviceFault, match="wire broken"):
        readings(parts, 20)
    parts.clock.sleep(1)
    with pytest.raises(DeviceFault, match="wire broken"):
        readings(parts)


def test_a_burn_out_current_left_on_does_not_warm_the_reading(parts):
    converter = parts.chips.converters[1]
    converter.ohms = lambda: 107.79
    readings(parts)
    converter.write(b"\x48\x1e")  # its 10 µA would add 2.8 °C
    parts.clock.sleep(2)
    assert readings(parts)[0].celsius == pytest.approx(20, abs=0.03)


def test_a_zero_taken_while_the_plug_lost_contact_is_not_subtracted(parts, mocker):
    converter = parts.chips.converters[1]
    sound = converter._convert

    def garbage_for_the_zero():
        shorted, of_the_die = converter._registers[0] >> 4 == 14, converter._registers[1] & 1
        return 50_000 if shorted and not of_the_die else sound()  # 3 °C

    mocker.patch.object(converter, "_convert", garbage_for_the_zero)
    with pytest.raises(DeviceFault, match="unplugged"):
        readings(parts)
