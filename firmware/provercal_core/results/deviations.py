"""Departures from the procedure that leave the result standing but belong on the certificate."""

from provercal_core.schema import vessels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from provercal_core.models.run import RunModel
    from provercal_core.results.air_limits import AirLimits
    from provercal_core.results.types import Deviation

# Bleeding to a bottom zero must not end before the drain time, so it may end well after it.
_BOTTOM_ZERO_GRACE_S = 30.0


def deviation(code: str, message: str, **values: "float | str") -> "Deviation":
    return {"message": message, "code": code, "values": values}


def of_runs(runs: "Sequence[RunModel]", air_limits: "AirLimits | None") -> "list[Deviation]":
    """The sheet's own deviations, overdue equipment, and the counted runs' air and timing."""
    context = runs[0].context
    job, counted = context.sheet.job, [each for each in runs if not each.run.excluded]
    found = [deviation("stated_on_sheet", text, text=text) for text in job.deviations]
    found += [overdue(name, due) for name, due in context.equipment if is_overdue(due, job.date)]
    airs = ([job.air] if job.air else []) + [air for run in counted for air in run.airs]
    if air_limits and airs:
        from provercal_core.results.air_deviations import air_deviations  # to spare a small heap

        found += air_deviations(airs, air_limits)
    for run in counted:
        for vessel, times in run.emptyings():
            drain = times.drain_time.value if times.drain_time else None
            pour = times.pour_time.value if times.pour_time else None
            if wrong := (drain, pour) != (None, None) and mistimed(vessel, drain, pour):
                wrong["message"] = f"In {times.path}, {vessel.name} was {wrong['message']}."
                wrong["values"].update({"place": times.path, "vessel": vessel.id})
                found.append(wrong)
    return found


def mistimed(
    vessel: vessels.Vessel, drain_s: "float | None", pour_s: "float | None"
) -> "Deviation | None":
    """What was wrong with the timing of one emptying, if anything. Its message is a phrase."""
    slack, due = vessels.TIME_TOLERANCE_S, vessels.POUR_TIME_S
    if pour_s is not None and abs(pour_s - due) > slack:
        phrase = f"poured in {pour_s:.1f} s, not {due:g} s"
        return deviation("pour_time", phrase, time_s=pour_s, due_s=due)
    late = _BOTTOM_ZERO_GRACE_S if vessel.emptied_by == vessels.BOTTOM_ZERO else slack
    due = vessel.drain_time_s
    if drain_s is not None and not -slack <= drain_s - due <= late:
        phrase = f"drained for {drain_s:.1f} s, not {due:g} s"
        return deviation("drain_time", phrase, time_s=drain_s, due_s=due)
    return None


def is_overdue(due: str, date: str) -> bool:
    return bool(due and date) and due[:10] < date[:10]


def overdue(name: str, due: str) -> "Deviation":
    message = f"{name} was due for calibration on {due[:10]}."
    return deviation("overdue", message, equipment=name, due=due[:10])
