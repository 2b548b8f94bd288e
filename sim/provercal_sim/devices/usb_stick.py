"""A simulated USB stick."""

from provercal_hal.ports import DeviceFault


class MemoryStick:
    """A `UsbStick` that keeps its files in memory."""

    def __init__(self) -> None:
        self.plugged_in = False
        self.files: dict[str, bytes] = {}

    def put(self, name: str, data: bytes) -> None:
        if not self.plugged_in:
            raise DeviceFault("none plugged in")
        self.files[name] = data
