"""The `selftest`, `panel` and `screens` commands, which show the controller itself."""

import time
import webbrowser
from contextlib import suppress
from pathlib import Path

from provercal_firmware.cli import print_selftest
from provercal_hal.ports import Key
from provercal_host.commands import DONE, Options, Subcommands
from provercal_host.errors import Refusal, refusals_in
from provercal_sim.bench import Bench
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.studies.gallery import every_screen
from provercal_sim.world.clock import Process


def add_to(subcommands: Subcommands) -> None:
    summary = "run the controller's self-test on simulated parts"
    test = subcommands.add("selftest", _selftest, summary, "--without 0x44", "seed")
    test.add_argument(
        "--without", type=_address, metavar="ADDRESS", help="take a chip off the bus, as 0x44"
    )
    summary = "calibrate a simulated prover by hand, in a browser"
    panel = subcommands.add("panel", _panel, summary, "lpg", "seed")
    panel.add_argument(
        "scenario", nargs="?", default="transfer", choices=SCENARIOS, metavar="SCENARIO"
    )
    panel.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    panel.add_argument("--no-browser", action="store_true", help="only print the address")
    screens = subcommands.add("screens", _screens, "write every screen as a PNG", "--out screens")
    screens.add_argument(
        "--out", type=Path, default="screens", metavar="DIR", help="default: screens"
    )


def _selftest(options: Options) -> int:
    with simulated_site(SCENARIOS["weighing"], options.seed) as (bench, office):
        office.sync(bench)
        chips = bench.electronics.bus.targets
        if options.without is not None and chips.pop(options.without, None) is None:
            raise Refusal(f"no simulated chip has the address {options.without:#04x}")
        print("SIMULATED.")
        bench.clock.start(_press_3_at_the_beep(bench))
        with bench.clock.driving_libraries():
            return print_selftest(bench.board)


def _press_3_at_the_beep(bench: Bench) -> Process:
    while not bench.electronics.beeps:
        yield 1.0
    bench.electronics.press(Key.THREE)


def _panel(options: Options) -> int:
    from provercal_sim.panel import open_panel

    with open_panel(options.scenario, options.seed, options.port) as panel:
        print(f"The panel is at {panel.url}")
        if modem := panel.session.modem:
            print(f"Its controller is on {modem.host_path}: provercal sync {modem.host_path}")
        print("Ctrl+C stops it.", flush=True)
        if not options.no_browser:
            webbrowser.open(panel.url)
        with suppress(KeyboardInterrupt):
            while True:
                time.sleep(1)
    return DONE


def _screens(options: Options) -> int:
    with refusals_in(options.out):
        options.out.mkdir(parents=True, exist_ok=True)
        screenshots = every_screen()
        for shot in screenshots:
            shot.picture.save(options.out / f"{shot.name}.png")
    print(f"Wrote {len(screenshots)} screens to {options.out}")
    return DONE


def _address(text: str) -> int:
    return int(text, 16)
