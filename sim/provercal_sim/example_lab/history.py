"""What happened in the example lab over the last year. Every name and number is made up."""

from dataclasses import dataclass

CHECK_STANDARD = "CS-5"


@dataclass(frozen=True)
class PastJob:
    """One prover's calibration. It is worked on the rig, and by the plan, of a scenario."""

    days_ago: int
    scenario: str
    prover: str
    customer: str = ""  # the id of a listed one; none for the lab's own prover
    error_ppm: float = 0.0  # the prover's true error, as found
    typed: bool = False  # written on a clipboard and typed in, so without a controller's journal
    issued: bool = True
    corrected: bool = False  # its sheet had a slip, which a second certificate mends
    batch: bool = False  # all of these share one job number


_CUSTOMERS_JOBS = (
    PastJob(384, "hand-held", "TM-12", "weights", 60, typed=True),
    PastJob(371, "transfer", "P-100", "fuel", 140),
    PastJob(349, "bottom-zero", "P-60", "dairy", -1200),
    PastJob(331, "hand-held", "M-5", "fuel", 70, typed=True),
    PastJob(318, "lpg", "L-100", "gas", 1300),
    PastJob(276, "weighing", "TM-7", "weights", -80),
    PastJob(268, "transfer", "P-100", "fuel", 190, typed=True),
    PastJob(241, "reverse-transfer", "K-5", "weights", 90),
    PastJob(203, "weighed-fills", "P-210", "fuel", -110, typed=True),
    PastJob(178, "transfer", "P-100", "fuel", 230, typed=True),
    PastJob(152, "weigh-tank", "P-340", "dairy", 120, typed=True),
    PastJob(117, "transfer", "P-415", "fuel", -1400, typed=True, corrected=True),
    PastJob(88, "transfer", "P-100", "fuel", 260, typed=True),
    *(
        PastJob(46, "hand-held", f"TM-{number}", "weights", error, typed=True, batch=True)
        for number, error in enumerate((40, -70, 110, -20, 1300, 80), start=21)
    ),
    PastJob(12, "lpg-lower-scale", "L-101", "gas", -1100, issued=False),
    PastJob(9, "transfer", "P-100", "fuel", 1250, issued=False),
    PastJob(8, "hand-held", "TM-12", "weights", 90, issued=False),
    PastJob(2, "hand-held", "TM-30", "weights", -60, typed=True, issued=False),
)
# The check standard is measured every third week. It was dented just before the latest check.
_CHECKS = tuple(
    PastJob(days, "hand-held", CHECK_STANDARD, "", 40 if days > 4 else -420, True, issued=False)
    for days in range(4, 390, 21)
)
HISTORY = sorted((*_CUSTOMERS_JOBS, *_CHECKS), key=lambda job: -job.days_ago)
