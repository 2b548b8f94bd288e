"""The certificate's account of the method."""

from provercal_core import units
from provercal_core.legacy import fields, vessels
from provercal_core.legacy.sheet import MOST_RUNS
from provercal_core.legacy.table import root
from provercal_host.calibration import Calibration
from provercal_host.certificate.particulars import span
from provercal_host.report.observations import glassware_text
from provercal_host.report.pressure import DRIFT_NOTE

_METHODS = {
    "transfer": "Volume transfer of water from calibrated standards, following NIST SOP 19.",
    "lpg": "Volume transfer of water from calibrated standards, after which the prover was closed "
    "and put under gas pressure, following NIST SOP 21.",
    "reverse-transfer": "The prover's water was delivered into a calibrated standard with a neck "
    "scale, following NIST SP 250-72 4.2.3.",
    "weighing": "The prover was weighed with and without its water, following NIST SP 250-72 4.1.",
    "weighed-fills": "The prover was filled with weighed water, following NIST SP 250-72 4.1.3.",
    "weigh-tank": "The prover's water was delivered into a tank and weighed, following NIST "
    "SP 250-72 4.1.4.",
}
_BY_SUBSTITUTION = "The prover was weighed by double substitution, following NIST SOP 15."
_FORMULAS = {
    "tanaka": "Tanaka and others (2001), air-free",
    "tanaka-air-saturated": "Tanaka and others (2001), air-saturated as in NIST GLP 10",
    "patterson-morris": "Patterson and Morris (1994)",
    "jones-harris": "Jones and Harris (1992), air-saturated",
    "wagenbreth-blanke": "Wagenbreth and Blanke (1971)",
    "cipm-2007": "the CIPM-2007 formula",
    "jaeger-davis": "Jaeger and Davis (1984)",
}


def method_text(calibration: Calibration) -> str:
    entries, result = calibration.legacy.entries, calibration.legacy.result
    runs, formulas = entries["run"], entries["formulas"]
    full = runs[0].get("full")
    substituted = isinstance(full, dict) and "observations" in full
    sentences = [_BY_SUBSTITUTION if substituted else _METHODS[entries["method"]]]
    if "delivered" in result:
        sentences.append(f"The volume to deliver is for emptying {_emptying(calibration)}.")
    if refilled := [str(n) for n, run in enumerate(runs, 1) if run.get("refilled_to_zero")]:
        sentences.append(
            f"Before run{'s' * (len(refilled) > 1)} {', '.join(refilled)} the prover was drained "
            "completely and then refilled to that zero. This is the alternative of SOP 21 2.4.4.1 "
            "and SOP 19 2.4.3.2; a volume that rests on such a run has a wider uncertainty."
        )
    if any(glassware_text(run.get("received", run)) for run in runs):
        sentences.append(
            "Where the observations say so, water was added or removed with glassware to bring "
            "the level onto the scale. The volumes allow for it."
        )
    if "contained" in result:
        sentences.append("The volume to contain is for a prover that is dry before it is filled.")
    if "lpg" in result:
        times = [
            run.optional("total_drain_time", fields.DURATION)
            for run in root(entries).tables("run", MOST_RUNS)
        ]
        total = span(times, units.DURATION.named("s"), 0, "").lower()
        sentences.append(f"The total drain time, from the opening of the valve, was {total}.")
        sentences += [DRIFT_NOTE] if "drift_L" in result["lpg"] else []
    measured = sum("water_density" in run for run in runs)
    if measured:
        sentences.append("The water's density was measured where the observations give it.")
    if measured < len(runs):
        sentences.append(f"The density of water is that of {_FORMULAS[formulas['water']]}.")
    if "air" in formulas and "scale" in entries:
        sentences.append(f"The density of air is by {_FORMULAS[formulas['air']]}.")
    return " ".join(sentences)


def _emptying(calibration: Calibration) -> str:
    prover = calibration.legacy.sheet.prover
    drain = f"{prover.drain_time:g} s"
    return {
        vessels.DRAIN: f"by gravity, with a drain of {drain} after the main flow stops",
        vessels.POUR: f"by a pour of 30 s ± 5 s and a drain of {drain}, 10° to 15° from vertical",
        vessels.BOTTOM_ZERO: f"to the zero of the lower neck, after a drain of {drain}",
    }[prover.emptying]
