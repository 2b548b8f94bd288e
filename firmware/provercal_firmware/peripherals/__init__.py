"""The board's parts as prompts use them, with monitors for those that are watched all the time."""

from datetime import timedelta, timezone

from provercal_firmware.peripherals.buzzer import Beeper
from provercal_firmware.peripherals.flow import FlowMonitor
from provercal_firmware.peripherals.pressure import PressureMonitor
from provercal_hal.ports import Board, DeviceFault


class Peripherals:
    """The board, its clock, the beeper, and the flow and pressure monitors."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.now = board.clock.now
        self.beeper = Beeper(board.buzzer)
        self.flow = FlowMonitor()
        self.pressure = PressureMonitor(board.transducer)
        self.utc_offset_minutes = 0

    def poll(self) -> None:
        self.pressure.poll(self.now())
        if self.board.flow_switch:
            self.flow.observe(self.now(), self.board.flow_switch.is_wet())

    def local_time(self) -> str:
        """Return the time as ISO 8601 in the lab's zone, or "" if it is not known."""
        if self.board.rtc is None:
            return ""
        zone = timezone(timedelta(minutes=self.utc_offset_minutes))
        try:
            return self.board.rtc.read().astimezone(zone).isoformat()
        except DeviceFault:
            return ""
