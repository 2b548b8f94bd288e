"""Trouble with an LPG prover's gas."""

from provercal_sim.studies.faults.context import Fault, FaultContext

_WORKING_KPA = 1724.0  # of the example's provers, 250 psig; the other's is 17 bar


def _over_pressure(context: FaultContext) -> None:
    """Within the transducer's range or beyond it, and perhaps with a power cut on top."""
    shell = context.rig.shell
    assert shell is not None
    context.work_to(
        "Read the neck at|Tap the gauge", f"Pressure › Step {context.random.randint(1, 9)}"
    )
    context.bench.stop_operator()
    shell.force_to(_WORKING_KPA * context.random.uniform(1.05, 1.4))
    context.stand_by(1.5)
    if context.random.random() < 0.5:
        shell.force_to(500.0)
        context.bench.cut_power(5)


FAULTS = {
    "over-pressure": Fault(
        "The regulator fails open",
        _over_pressure,
        ("lpg", "lpg-lower-scale"),
        "above the prover's working pressure",
    ),
}
