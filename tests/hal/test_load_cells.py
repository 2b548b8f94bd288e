import pytest

from provercal_hal.ports import DeviceFault, ScaleSetup
from provercal_sim.world.scale_platform import SimulatedWeight
from tests.hal.polling import next_reading

CELLS = ScaleSetup("load-cells", "kg", counts_per_kg=70_000)


def from_cells(parts):
    return next_reading(parts.clock, parts.board.load_cells.poll, CELLS)


def test_load_cells_start_without_a_long_wait_and_count_true(parts):
    from_cells(parts)
    parts.rig.platform.load(None, [SimulatedWeight(20.0, 8.0)])
    parts.rig.platform.advance(60)
    from_cells(parts)
    assert from_cells(parts).kg / parts.chips.bridge_converter.span == pytest.approx(
        24.0, abs=0.005
    )


def test_load_cells_that_restart_say_so_by_their_epoch(parts):
    before = from_cells(parts).epoch
    parts.chips.bridge_converter.reset()
    with pytest.raises(DeviceFault):
        from_cells(parts)
    parts.clock.sleep(1)
    assert from_cells(parts).epoch != before


@pytest.mark.parametrize(("pull", "fault"), [(200, "overload"), (-200, "underload")])
def test_a_saturated_bridge_is_no_mass(parts, pull, fault):
    parts.rig.platform.extra_load_kg = pull
    parts.rig.platform.advance(60)
    with pytest.raises(DeviceFault, match=fault):
        from_cells(parts)


def test_the_offset_is_calibrated_only_once_the_converter_has_settled(parts, mocker):
    chip, ready_at_calibration = parts.chips.bridge_converter, []
    store = chip._store

    def watched(register, value):
        if register == 0x02 and value & 0x04:
            ready_at_calibration.append(bool(chip._load(0x00) & 0x20))
        store(register, value)

    mocker.patch.object(chip, "_store", watched)
    from_cells(parts)
    assert ready_at_calibration == [True]


def test_a_calibration_that_ends_in_error_gives_no_mass(parts, mocker):
    chip = parts.chips.bridge_converter
    load = chip._load

    def failing_as_it_ends(register):
        value = load(register)
        if register == 0x02 and value & 0x04:
            chip._registers[0x02] = 0x08
        return value

    mocker.patch.object(chip, "_load", failing_as_it_ends)
    with pytest.raises(DeviceFault):
        from_cells(parts)
