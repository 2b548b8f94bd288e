import termios

import pytest
import serial
from mtsics.core.state import ScaleConfig, ScaleState
from mtsics.protocol.engine import MTSICSEngine

from provercal_hal.drivers.balance import SerialBalance
from provercal_hal.drivers.serial_port import open_serial
from provercal_hal.ports import DeviceFault, MassReading, ScaleSetup
from provercal_sim.bench.null_modem import null_modem
from provercal_sim.world.clock import VirtualClock
from tests.hal.polling import next_reading

ASKS = {"mt-sics": b"SI\r\n", "sbi": b"\x1bP\r\n", "a&d": b"SI\r\n"}
LINES = {"mt-sics": (9600, "8N1"), "sbi": (9600, "8O1"), "a&d": (2400, "7E1")}


class Peer:
    """Answers each request through `answer`, and hands the reply over a few bytes at a time."""

    def __init__(self, answer, bytes_a_read=3):
        self.answer, self.bytes_a_read, self.waiting = answer, bytes_a_read, b""

    def write(self, data):
        self.waiting += self.answer(data)
        return len(data)

    def read(self, size):
        data, self.waiting = self.waiting[: self.bytes_a_read], self.waiting[self.bytes_a_read :]
        return data

    def close(self):
        pass


def ask(kind, answer, unit="g"):
    clock, opened = VirtualClock(), []
    balance = SerialBalance(lambda *line: opened.append(line) or Peer(answer), clock)
    reading = next_reading(clock, balance.poll, ScaleSetup(kind, unit))
    assert opened == [LINES[kind]]
    return reading


def transcript(kind, reply):
    def answer(request):
        assert request == ASKS[kind]
        return reply

    return ask(kind, answer)


@pytest.mark.parametrize(
    ("kind", "reply", "grams", "stable"),
    [
        ("mt-sics", b"S S     100.00 g\r\n", 100, True),
        ("mt-sics", b"S D      -1.25 g\r\n", -1.25, False),
        ("mt-sics", b"S S    4875.2  g\r\n", 4875.2, True),  # DeltaRange, beyond the fine range
        ("sbi", b"+111.25507 g  \r\n", 111.25507, True),
        ("sbi", b"N1    +     12.5 g  \r\n", 12.5, True),
        ("sbi", b"+   1255.7 g  \r\n", 1255.7, True),
        ("sbi", b"N     -     12.5 g  \r\n", -12.5, True),
        ("sbi", b"       0.0 g  \r\n", 0, True),
        ("sbi", b"+   1255.7    \r\n", 1255.7, False),
        ("a&d", b"ST,+00123.45  g\r\n", 123.45, True),
        ("a&d", b"US,-00123.45  g\r\n", -123.45, False),
        ("a&d", b"ST,GS,+00123.45  g\r\n", 123.45, True),
    ],
)
def test_a_reading_is_read(kind, reply, grams, stable):
    kg = pytest.approx(grams / 1000) if stable or kind != "sbi" else None
    assert transcript(kind, reply) == MassReading(kg, stable)


@pytest.mark.parametrize(
    ("kind", "reply", "fault"),
    [
        ("mt-sics", b"S +\r\n", "overload"),
        ("mt-sics", b"S -\r\n", "underload"),
        ("mt-sics", b"S I\r\n", "busy"),
        ("mt-sics", b"ES\r\n", "not understood"),
        ("mt-sics", b"S S     100.00 lb\r\n", "shows lb, not g"),
        ("mt-sics", b"S S     10.00 g\r\n", "garbled"),
        ("mt-sics", b"S S     10", "garbled"),
        ("mt-sics", b"", "silent"),
        ("mt-sics", b"S S  Error 10b\r\n", "error 10b"),
        ("sbi", b"T1    +     12.5 g  \r\n", "garbled"),
        ("sbi", b"Total +     12.5 g  \r\n", "garbled"),
        ("sbi", b"      High    \r\n", "overload"),
        ("sbi", b"Stat         Low    \r\n", "underload"),
        ("sbi", b"   Err  54    \r\n", "Err 54"),
        ("sbi", b"+      253 pcs\r\n", "shows pcs"),
        ("sbi", b"255.7 g  \r\n", "garbled"),
        ("a&d", b"OL,+9999999E+19\r\n", "overload"),
        ("a&d", b"OL,-9999999E+19\r\n", "underload"),
        ("a&d", b"ST,TR,+00123.45  g\r\n", "garbled"),
        ("a&d", b"\xd3T,+00123.45  g\r\n", "garbled"),
    ],
)
def test_trouble_is_named_and_never_becomes_a_number(kind, reply, fault):
    with pytest.raises(DeviceFault, match=fault):
        transcript(kind, reply)


@pytest.mark.parametrize(("kg", "stable"), [(25.49, True), (0.0, True), (7.35, False)])
def test_an_independent_mt_sics_emulator_is_understood(kg, stable):
    state = ScaleState(ScaleConfig(capacity=60, graduation=0.01, unit="kg"))
    state.set_weight(kg, stable)
    answer = lambda request: MTSICSEngine(state).handle(request.decode()).encode()  # noqa: E731
    assert ask("mt-sics", answer, "kg") == MassReading(pytest.approx(kg), stable)
    state.set_weight(70, True)
    with pytest.raises(DeviceFault, match="overload"):
        ask("mt-sics", answer, "kg")


def test_a_balance_is_read_through_pyserial_and_stale_lines_are_dropped():
    clock = VirtualClock()
    with null_modem() as modem, open_serial(modem.host_path, 9600) as far_end:
        balance = SerialBalance(lambda *line: open_serial(modem.controller_path, *line), clock)

        def poll_for_a_while():
            for _ in range(20_000):
                modem.carry()
                if far_end.read(64):
                    far_end.write(reply)
                if reading := balance.poll(ScaleSetup("mt-sics", "kg")):
                    return reading.kg
                clock.sleep(1e-4)
            return None

        reply = b"S S      1.000 kg\r\n"
        assert poll_for_a_while() == 1
        far_end.write(reply)
        for _ in range(2000):
            modem.carry()
        clock.sleep(60)
        reply = b"S S      2.000 kg\r\n"
        assert poll_for_a_while() == 2


def test_a_backlog_longer_than_one_read_is_not_given_as_fresh():
    clock, peer = VirtualClock(), Peer(lambda request: b"S S      2.000 kg\r\n", 4095)
    peer.waiting = 1000 * b"S S      1.000 kg\r\n"
    balance = SerialBalance(lambda *line: peer, clock)
    assert next_reading(clock, balance.poll, ScaleSetup("mt-sics", "kg")).kg == 2


def test_one_protocols_silence_is_not_held_against_the_next():
    clock = VirtualClock()
    peer = Peer(lambda request: b"+   1255.7 g  \r\n" if request == ASKS["sbi"] else b"")
    balance = SerialBalance(lambda *line: peer, clock)
    with pytest.raises(DeviceFault, match="silent"):
        next_reading(clock, balance.poll, ScaleSetup("mt-sics", "g"))
    assert next_reading(clock, balance.poll, ScaleSetup("sbi", "g")).kg == pytest.approx(1.2557)


def test_a_baud_rate_that_the_adapter_refuses_is_a_silent_balance(mocker):
    refusal = ValueError("Failed to set custom baud rate (96000)")
    mocker.patch.object(serial.Serial, "_set_special_baudrate", side_effect=refusal)
    clock = VirtualClock()
    with null_modem() as modem:
        balance = SerialBalance(lambda *line: open_serial(modem.controller_path, *line), clock)
        with pytest.raises(DeviceFault, match="silent"):
            next_reading(clock, balance.poll, ScaleSetup("mt-sics", "g", baud=96_000))


@pytest.mark.parametrize("framing", ["7E1", "8O1"])
def test_the_kernel_is_told_to_check_parity(framing):
    with null_modem() as modem, open_serial(modem.controller_path, 2400, framing) as port:
        modes = termios.tcgetattr(port.fileno())[0]
    assert modes & (termios.INPCK | termios.IGNPAR | termios.PARMRK) == termios.INPCK
