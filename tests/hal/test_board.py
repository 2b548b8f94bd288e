import sys
from types import SimpleNamespace

import pytest

from provercal_firmware import cli
from provercal_hal import pi
from provercal_hal.config import REFERENCE_BOARD, BoardError, read_config
from provercal_hal.drivers.serial_port import ReopeningPort, open_serial
from provercal_sim.bench.null_modem import null_modem
from provercal_sim.world.clock import VirtualClock

TEXT = REFERENCE_BOARD.read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "format = 1"),
        ("[buzzer]", "[buzer]", '"buzer" is not one of the sections'),
        ("select_pin", "select", 'display: unknown key "select"'),
        ("address = 0x45", "address = 0x44", "hygrometer, address: is already that of probe 5"),
        ("channel = 2", "channel = 1", "probe 2, channel: is already that of probe 1"),
        ("pin = 18", "pin = 25", "buzzer, pin: is already that of display"),
        ("pin = 18", "pin = 3", "buzzer, pin: is already that of the I2C bus"),
        ("pin = 17", "pin = 10", "flow_switch, pin: is already that of the SPI bus"),
        ("/dev/ttyGS0", "/dev/ttyUSB0", "host_link, port: is already that of balance"),
        ("pin = 18", "pin = true", "buzzer, pin: must be a GPIO number"),
        ("reference_ohms = 1620", "reference_ohms = 162", "probe 1, reference_ohms: must be"),
        ("[keypad]", "[keypad", "line 8"),
    ],
)
def test_a_bad_board_file_is_refused_by_place(tmp_path, old, new, message):
    path = tmp_path / "board.toml"
    path.write_text(TEXT.replace(old, new, 1))
    with pytest.raises(BoardError, match=message):
        read_config(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_board_file_saved_on_windows_is_read(tmp_path, encoding):
    path = tmp_path / "board.toml"
    path.write_text("# 20 °C\n" + TEXT, encoding=encoding, newline="\r\n")
    assert read_config(path) == read_config()


def test_off_a_pi_the_device_says_why_it_cannot_run(capsys, mocker, tmp_path):
    mocker.patch.object(pi, "MODEL_FILE", tmp_path / "absent")
    assert cli.main(["run", "--data", str(tmp_path / "data")]) == 2
    assert "is not a Raspberry Pi" in capsys.readouterr().err
    assert not (tmp_path / "data").exists()


def test_on_a_pi_with_i2c_off_the_device_names_the_setting(capsys, mocker, tmp_path):
    def no_bus():
        raise ValueError("No Hardware I2C")

    (tmp_path / "model").write_bytes(b"Raspberry Pi 4 Model B\0")
    mocker.patch.object(pi, "MODEL_FILE", tmp_path / "model")
    mocker.patch.dict(sys.modules, {"board": SimpleNamespace(I2C=no_bus)})
    assert cli.main(["run"]) == 2
    assert "dtparam=i2c_arm=on" in capsys.readouterr().err


def test_the_host_port_neither_blocks_when_full_nor_fails_when_gone():
    with null_modem() as modem:
        port = ReopeningPort(lambda: open_serial(modem.controller_path, 115200), VirtualClock())
        assert [port.write(bytes(50_000)) for _ in range(20)][-1] == 0
    assert port.read() == b""
    assert port.write(b"late") == 4
