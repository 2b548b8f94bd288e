"""The declared fields that have no box on any form, each with the reason.

Every other field gets a box. A path here also stands for each path that ends in the same keys, so
`air.time` covers `job.air.time` and `run.air.time`.
"""

_CONTROLLER_ONLY = "Only a controller records it."
_RUNS_AIR = "A weighing on a form takes its run's air."
_NOT_EMPTIED = "The standard that receives the water is not emptied during the run."

OMITTED_FIELDS = {
    "typed": "Every value on a form is typed; the mark tells them from a controller's readings.",
    "closed_at_signal": _CONTROLLER_ONLY,
    "total_drain_time": _CONTROLLER_ONLY,
    "air.time": _CONTROLLER_ONLY,
    "job.corrections": _CONTROLLER_ONLY,
    "job.air.density": "No calculation uses the density of the job's air.",
    "scale.calibration.air.density": "The form asks for the three readings that give it.",
    "weight.substitution": "It is too large for a weight's one row.",
    "run.dry.air": _RUNS_AIR,
    "run.full.air": _RUNS_AIR,
    "run.drained.air": _RUNS_AIR,
    "run.received.drain_time": _NOT_EMPTIED,
    "run.received.pour_time": _NOT_EMPTIED,
}


def is_omitted(path: str) -> bool:
    keys = path.split(".")
    return any(".".join(keys[start:]) in OMITTED_FIELDS for start in range(len(keys)))
