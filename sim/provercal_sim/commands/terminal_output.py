"""Format simulated results for the terminal."""

from collections.abc import Mapping
from typing import TypedDict

from provercal_host.calibration import Calibration
from provercal_host.report import results, terminal


class TrueVolume(TypedDict):
    """The prover's true delivered volume as left."""

    volume_L: float


def verdict(calibration: Calibration, true_volume_l: float) -> str:
    """Return the result's summary, followed by the true volume and the difference."""
    stated = results.stated_volumes(calibration)[-1]
    miss = stated.values["volume_L"] - true_volume_l
    share = abs(miss) / stated.values["expanded_uncertainty_L"]
    return "\n".join(
        [
            terminal.section_text(results.summary_section(calibration)),
            "",
            f"  Result       {stated.with_uncertainty}",
            f"  True volume  {stated.shown.text(true_volume_l)}  (known only to the simulator)",
            f"  Difference   {stated.shown.text(miss, signed=True)}, which is {share:.2f} U",
        ]
    )


def figures(counted: Mapping[str, object]) -> str:
    """Format a report as a line for each key. A list gets a line for each of its items."""
    lines = []
    for name, value in counted.items():
        for each in value if isinstance(value, list) else [value]:
            lines.append(f"  {name.replace('_', ' '):22} {each}\n")
    return "".join(lines)
