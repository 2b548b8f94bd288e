"""The certificate's Method: how the prover was calibrated."""

from provercal_core.schema import vessels
from provercal_host.calibration import Calibration
from provercal_host.methods import method_report


def method_text(calibration: Calibration) -> str:
    method, sheet, result = method_report(calibration), calibration.sheet, calibration.result
    sentences = [method.procedure()]
    if "delivered" in result:
        sentences.append(f"The volume to deliver is for emptying {_emptying(sheet.prover)}.")
    if refilled := [str(n) for n, run in enumerate(sheet.run, 1) if run.refilled_to_zero]:
        sentences.append(
            f"Before run{'s' * (len(refilled) > 1)} {', '.join(refilled)} the prover was drained "
            "completely and then refilled to that zero. This is the alternative of SOP 21 2.4.4.1 "
            "and SOP 19 2.4.3.2; a volume that rests on such a run has a wider uncertainty."
        )
    if any(vessel.glassware for run in method.observations() for vessel in run.vessels):
        sentences.append(
            "Where the observations say so, water was added or removed with glassware to bring "
            "the level onto the scale. The volumes allow for it."
        )
    if "contained" in result:
        sentences.append("The volume to contain is for a prover that is dry before it is filled.")
    return " ".join(sentences + method.procedure_details())


def _emptying(prover: vessels.Prover) -> str:
    drain = f"{prover.drain_time_s:g} s"
    return {
        vessels.DRAIN: f"by gravity, with a drain of {drain} after the main flow stops",
        vessels.POUR: f"by a pour of 30 s ± 5 s and a drain of {drain}, 10° to 15° from vertical",
        vessels.BOTTOM_ZERO: f"to the zero of the lower neck, after a drain of {drain}",
    }[prover.emptied_by]
