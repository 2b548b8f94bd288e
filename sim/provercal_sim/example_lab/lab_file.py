"""The example lab's register: the equipment of `provercal init`, with the year's jobs added."""

import tomllib
from datetime import date, timedelta
from typing import Any

import tomlkit

from provercal_host.register import EXAMPLE
from provercal_sim.bench.scenarios import SCENARIOS
from provercal_sim.example_lab.history import CHECK_STANDARD, HISTORY, PastJob

_NAME = "Example Lab (SIMULATED)"
_OPEN_JOBS = ("transfer", "hand-held", "lpg")  # the scenarios whose jobs are still to be done
_DUE_IN_DAYS = {"F-1": -6, "T-4": 19, "B-60": 41}
_USUAL_DUE_IN_DAYS = 420
_YEAR_DAYS = 365
_FOURTH_CUSTOMER = {
    "id": "weights",
    "name": "Example Metrology Office",
    "address": "5 Example Square, Example Town",
}


def job_number(job: PastJob) -> str:
    """The job's number, which counts up through the year. A batch has its first prover's."""
    first = next(each for each in HISTORY if each.batch) if job.batch else job
    return f"J-{HISTORY.index(first) + 1:03d}"


def lab_file_text(today: date, job: PastJob | None = None) -> str:
    """The lab file as it stands today. With `job`, that past job is its only one."""
    lab = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    plans = {each["id"]: each for each in lab["job"]}
    provers = {each["id"]: each for each in lab["prover"]}
    lab["lab"]["name"] = _NAME
    lab["certificate"]["authorised_by"] = "Operator 2"
    lab["customer"].append(_FOURTH_CUSTOMER)
    for kind in ("standard", "probe", "transducer", "scale", "weight", "instrument"):
        for entry in lab[kind]:
            entry["due"] = today + timedelta(_DUE_IN_DAYS.get(entry["id"], _USUAL_DUE_IN_DAYS))

    listed = {name: provers[name] for name in (CHECK_STANDARD, "P-100", "M-5")}  # of open jobs
    for past in (each for each in HISTORY if each.customer):
        like = plans[SCENARIOS[past.scenario].job]["prover"]
        described = provers[like] if isinstance(like, str) else like
        listed[past.prover] = described | {
            "id": past.prover,
            "customer": past.customer,
            "markings": f"Serial {past.prover} on the plate",
            "due": today + timedelta(_YEAR_DAYS - past.days_ago),
        }
    lab["prover"] = list(listed.values())
    lab["job"] = [_listed_job(job, plans)] if job else [plans[SCENARIOS[n].job] for n in _OPEN_JOBS]
    return "# A SIMULATED lab. Everything here is made up.\n" + tomlkit.dumps(lab)


def _listed_job(job: PastJob, plans: dict[str, dict[str, Any]]) -> dict[str, object]:
    """The job of the scenario, for this prover. The prover's entry names the customer."""
    plan = {k: v for k, v in plans[SCENARIOS[job.scenario].job].items() if k != "customer"}
    return plan | {"id": job_number(job), "prover": job.prover}
