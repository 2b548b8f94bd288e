"""The `probe` command. It converts a resistance, to check that a certificate was copied right."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from provercal_host.commands import DONE, Options, Subcommands, lab_file, print_json, print_rows
from provercal_host.errors import Refusal

if TYPE_CHECKING:
    from provercal_host.register.probes.calibration import Residual

_FEWEST_OHMS, _MOST_OHMS = 80.0, 140.0  # beyond these, a controller reports a fault


def add_to(subcommands: Subcommands) -> None:
    summary = "give a probe's temperature at a resistance, to check it against its certificate"
    probe = subcommands.add("probe", _probe, summary, "T-1 --ohms 107.8", "lab json")
    probe.add_argument("id", metavar="ID", help="of a probe in the register")
    probe.add_argument("--ohms", type=float, required=True, metavar="R", help="from 80 to 140")


def print_warnings(warnings: Iterable[str], say: Callable[[str], None] = print) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def _probe(options: Options) -> int:
    from provercal_core.parsing.text import folded
    from provercal_host.register import read_register
    from provercal_host.register.probes import warnings_of
    from provercal_host.register.probes.fitting import COLDEST_C, WARMEST_C

    if not _FEWEST_OHMS <= options.ohms <= _MOST_OHMS:
        raise Refusal(f"--ohms: {options.ohms:g} must be from 80 to 140, as a controller reads")
    probes = read_register(lab_file(options)).probe_calibrations
    name = next((each for each in probes if folded(each) == folded(options.id)), None)
    if name is None:
        listed = "the probes are: " + ", ".join(probes) if probes else "it lists none"
        raise Refusal(f'{lab_file(options)}: "{options.id}" is not a listed [[probe]]; {listed}')
    calibration = probes[name]
    say = partial(print, file=sys.stderr if options.json else sys.stdout)
    print_warnings(warnings_of({name: calibration}), say)
    celsius = calibration.sent.celsius(options.ohms)
    if not COLDEST_C <= celsius <= WARMEST_C:
        celsius = calibration.stated.celsius(options.ohms)
        used = f"{COLDEST_C:g} to {WARMEST_C:g} °C"
        say(f"A controller follows the certificate to 1 mK only from {used}.")
    if options.json:
        print_json({"celsius": celsius})
        return DONE
    print(f"{name} at {options.ohms:.10g} ohm: {celsius:z.4f} °C ({celsius * 1.8 + 32:z.4f} °F)")
    if calibration.residuals:
        print()
        head = ["Point, °C", "Resistance, ohm", "Curve − point, mK", "Remark"]
        print_rows(head, list(map(_residual_row, calibration.residuals)), "")
    return DONE


def _residual_row(point: "Residual") -> list[str]:
    figures = [f"{point.celsius:z.3f}", f"{point.ohms:.4f}", f"{1000 * point.error_c:+z.1f}"]
    return [*figures, "" if point.fitted else "not fitted: far from the water's temperatures"]
