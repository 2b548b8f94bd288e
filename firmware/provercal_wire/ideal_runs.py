"""Made-up runs, as a sheet's JSON, from which the office and a controller predict a job's U."""

from collections.abc import Sequence

KG_PER_LITRE = 0.997  # of water as weighed in air; close enough to notice a wrong load

IdealRun = dict[str, object]

_VESSEL = {"temperature": "20 degC", "reading": "0 L"}
_WEIGHED = {**_VESSEL, "air": {"density": "1.2 kg/m3"}}


def transfer(drops: Sequence[str]) -> IdealRun:
    """`drops` has a standard's id for each drop."""
    return {**_VESSEL, "drops": [{**_VESSEL, "standard": each} for each in drops]}


def reverse_transfer(standard: str) -> IdealRun:
    return {**_VESSEL, "received": {**_VESSEL, "standard": standard}}


def direct_weighing(nominal_l: float) -> IdealRun:
    return {**_WEIGHED, "full": f"{KG_PER_LITRE * nominal_l} kg", "drained": "0 kg"}


def tank_loads(nominal_l: float, loads: int) -> IdealRun:
    load = {"full": f"{KG_PER_LITRE * nominal_l / loads} kg", "empty": "0 kg"}
    return {**_WEIGHED, "weighings": [load] * loads}
