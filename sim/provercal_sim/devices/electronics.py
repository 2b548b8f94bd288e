"""The reference board: simulated chips on simulated buses, wired to a rig's sensors."""

from collections.abc import Callable
from random import Random

from provercal_hal.ports import KEY_LAYOUT, Key
from provercal_hal.wiring import Pin, SerialPort
from provercal_sim.devices.balances import BALANCES
from provercal_sim.devices.chips.ads122c04 import Ads122c04
from provercal_sim.devices.chips.ads1115 import Ads1115
from provercal_sim.devices.chips.bmp390 import Bmp390
from provercal_sim.devices.chips.buses import I2CBus, InputPin, OutputPin, SPIBus
from provercal_sim.devices.chips.ds3231 import Ds3231
from provercal_sim.devices.chips.nau7802 import Nau7802
from provercal_sim.devices.chips.sharp_lcd import SharpLcd
from provercal_sim.devices.chips.sht45 import Sht45
from provercal_sim.devices.chips.tca8418 import Tca8418
from provercal_sim.devices.serial_cable import virtual_cable
from provercal_sim.devices.usb_stick import MemoryStick
from provercal_sim.world.clock import VirtualClock
from provercal_sim.world.example_rig import PSI_KPA
from provercal_sim.world.rig import Rig

HOST_BAUD = 115_200
PROBE_ADDRESSES = {1: 0x40, 2: 0x41, 3: 0x42, 4: 0x43, 5: 0x45}
_COUNTS_PER_KG, _PLATFORM_KG = 70_000, 4.0
_KEY_EVENT_COUNT = b"\x03"
_KEY_PLACES = {key: (r, c) for r, row in enumerate(KEY_LAYOUT) for c, key in enumerate(row)}


class Electronics:
    """The `Wiring` on which the simulator builds the real drivers."""

    simulated = True

    def __init__(self, clock: VirtualClock, rig: Rig, random: Random) -> None:
        self.clock = clock
        weather = rig.weather
        self.lcd, self.keypad, self.rtc = SharpLcd(clock), Tca8418(), Ds3231(clock)
        self.converters = {
            channel: Ads122c04(
                clock,
                random,
                rig.probes[channel].ohms if channel in rig.probes else lambda: None,
                lambda: weather.air_celsius + 6,
            )
            for channel in PROBE_ADDRESSES
        }
        warm, damp, heavy = (random.gauss(0, sd) for sd in (0.05, 0.5, 25.0))
        self._rig, self._random = rig, random
        # The loop's offset in mA, and its gain.
        self._loop_errors = random.gauss(0, 0.02), random.gauss(1, 0.0005)
        self.loop_ma: float | None = None  # a fault sets this to replace the transducer's current
        self.loop_converter = Ads1115(clock, self._shunt_volts)
        self.bridge_converter = Nau7802(clock, random, self._bridge_counts)
        platform = rig.platform
        fitted = platform and BALANCES.get(platform.spec.kind)
        self.balance = fitted(clock, platform) if fitted and platform else None
        self._hygrometer = Sht45(
            clock, lambda: (weather.air_celsius + warm, weather.humidity_percent + damp)
        )
        self._barometer = Bmp390(clock, lambda: (weather.air_celsius, weather.pressure_pa + heavy))
        self.bus = I2CBus(clock)
        self.bus.targets = {
            **{PROBE_ADDRESSES[channel]: chip for channel, chip in self.converters.items()},
            0x2A: self.bridge_converter,
            0x34: self.keypad,
            0x44: self._hygrometer,
            0x48: self.loop_converter,
            0x68: self.rtc,
            0x77: self._barometer,
        }
        self.beeps: list[tuple[float, float]] = []  # when each began, and how long it was
        self._buzzing_since = 0.0
        self.flow_switch = InputPin(lambda: not rig.hose_is_wet)
        self.buzzer = OutputPin(self._buzz)
        self._pins: dict[int, Pin] = {
            17: self.flow_switch,
            18: self.buzzer,
            25: OutputPin(self.lcd.select),
        }
        self.key_at = self.frame_at = 0.0  # the times of the last key press and of the last frame
        self._moves_since = 0
        self.cell_span = 1.0
        self.usb_stick = MemoryStick()
        controller_end, self.host_end = virtual_cable(clock, HOST_BAUD)
        self.open_host_port: Callable[[], SerialPort] = lambda: controller_end

    def press(self, key: Key) -> None:
        """Press and release a key, and note the time."""
        self.move_key(key, down=True)
        self.move_key(key, down=False)
        self.key_at, self._moves_since = self.clock.time, 0

    def move_key(self, key: Key, down: bool) -> None:
        self._moves_since += 1
        self.keypad.change(*_KEY_PLACES[key], down)

    def key_is_waiting(self) -> bool:
        """Return whether the last press is still unread in the keypad chip.

        Bounces that came after it do not count.
        """
        self.keypad.write(_KEY_EVENT_COUNT)
        return self.keypad.read(1)[0] & 0x0F > self._moves_since

    def lose_power(self) -> None:
        """Reset every chip that has no battery."""
        self.buzzer.value = False
        self.keypad.reset()
        self.loop_converter.reset()
        self.bridge_converter.reset()
        self._hygrometer.reset()
        self._barometer.reset()
        for converter in self.converters.values():
            converter.reset()

    def i2c(self) -> I2CBus:
        return self.bus

    def spi(self) -> SPIBus:
        return SPIBus(self.clock, self._feed_display)

    def output_pin(self, gpio: int) -> Pin:
        self._pins[gpio].value = False
        return self._pins[gpio]

    def input_pin(self, gpio: int) -> Pin:
        return self._pins[gpio]

    def stick(self, folder: str) -> MemoryStick:
        return self.usb_stick

    def open_serial(self, path: str, baud: int, framing: str = "8N1") -> SerialPort:
        if path == "/dev/ttyGS0":
            return self.open_host_port()
        if self.balance is None:
            raise FileNotFoundError(path)
        return self.balance.opened(baud, framing)

    def _feed_display(self, data: bytes) -> None:
        self.frame_at = self.clock.time
        self.lcd.receive(data)

    def _bridge_counts(self) -> float:
        platform = self._rig.platform
        kg = _PLATFORM_KG + platform.shown_kg() if platform else 0.0
        return _COUNTS_PER_KG * self.cell_span * kg

    def _shunt_volts(self) -> float:
        (offset, gain), kpa = self._loop_errors, self._rig.shell.kpa if self._rig.shell else 0.0
        sensed = 4.004 + offset + gain * (19.991 - 4.004) * kpa / (300 * PSI_KPA)
        milliamperes = min(sensed, 23.0) if self.loop_ma is None else self.loop_ma
        return self._random.gauss(milliamperes, 0.0012) / 10

    def _buzz(self, on: bool) -> None:
        if on:
            self._buzzing_since = self.clock.time
        else:
            self.beeps.append((self._buzzing_since, self.clock.time - self._buzzing_since))
