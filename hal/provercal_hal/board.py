"""Build the drivers that a board file names, on a Pi's wiring or the simulator's."""

from functools import partial

from provercal_hal.bus import DeadlineI2C
from provercal_hal.config import BoardConfig, addresses
from provercal_hal.drivers.balance import SerialBalance
from provercal_hal.drivers.barometer import Bmp390Barometer
from provercal_hal.drivers.display import SharpDisplay
from provercal_hal.drivers.hygrometer import Sht45Hygrometer
from provercal_hal.drivers.keypad import Tca8418Keypad
from provercal_hal.drivers.load_cells import LoadCells
from provercal_hal.drivers.pins import PinBuzzer, PinFlowSwitch
from provercal_hal.drivers.pt100 import Pt100
from provercal_hal.drivers.rtc import Ds3231Clock
from provercal_hal.drivers.serial_port import ReopeningPort
from provercal_hal.drivers.transducer import LoopTransducer
from provercal_hal.ports import Board
from provercal_hal.wiring import Wiring


def build_board(config: BoardConfig, wiring: Wiring) -> Board:
    """Build a driver for each fitted part.

    No chip is addressed yet, so a missing chip cannot stop the controller from starting.
    """
    bus = DeadlineI2C(wiring.i2c(), wiring.clock)
    board = Board(
        clock=wiring.clock,
        display=SharpDisplay(
            wiring.spi(), wiring.output_pin(config["display"]["select_pin"]), wiring.clock
        ),
        keypad=Tca8418Keypad(bus, config["keypad"]["address"]),
        thermometers={
            probe["channel"]: Pt100(bus, probe["address"], probe["reference_ohms"])
            for probe in config["probe"]
        },
        simulated=wiring.simulated,
    )
    _add_sensors(board, config, bus, wiring)
    if buzzer := config.get("buzzer"):
        board.buzzer = PinBuzzer(wiring.output_pin(buzzer["pin"]))
    if usb_stick := config.get("usb_stick"):
        board.stick = wiring.stick(usb_stick["folder"])
    board.stray_addresses = lambda: sorted(bus.scan() - addresses(config))
    if link := config.get("host_link"):
        board.host_port = ReopeningPort(
            lambda: wiring.open_serial(link["port"], link["baud"]), wiring.clock
        )
    return board


def _add_sensors(board: Board, config: BoardConfig, bus: DeadlineI2C, wiring: Wiring) -> None:
    if transducer := config.get("transducer"):
        board.transducer = LoopTransducer(bus, transducer["address"], transducer["shunt_ohms"])
    if load_cells := config.get("load_cells"):
        board.load_cells = LoadCells(bus, load_cells["address"])
    if balance := config.get("balance"):
        board.balance = SerialBalance(partial(wiring.open_serial, balance["port"]), wiring.clock)
    if hygrometer := config.get("hygrometer"):
        board.hygrometer = Sht45Hygrometer(bus, hygrometer["address"])
    if barometer := config.get("barometer"):
        board.barometer = Bmp390Barometer(bus, barometer["address"])
    if "clock" in config:
        board.rtc = Ds3231Clock(bus)
    if flow_switch := config.get("flow_switch"):
        board.flow_switch = PinFlowSwitch(
            wiring.input_pin(flow_switch["pin"]), flow_switch["wet_is_high"]
        )
