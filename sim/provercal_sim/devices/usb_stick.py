"""A USB stick, whose files are kept in memory."""

from provercal_hal.ports import DeviceFault


class MemoryStick:
    def __init__(self) -> None:
        self.plugged_in = False
        self.files: dict[str, bytes] = {}

    def put(self, name: str, data: bytes) -> None:
        if not self.plugged_in:
            raise DeviceFault("none plugged in")
        self.files[name] = data
