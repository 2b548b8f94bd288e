"""Faults of an LPG prover's gas supply."""

from provercal_sim.studies.faults.context import Fault, FaultContext

_WORKING_KPA = 1724.0  # 250 psig; the example's other LPG prover is rated for 17 bar


def _over_pressure(context: FaultContext) -> None:
    """Exceed the working pressure, perhaps beyond the transducer's range or with a power cut."""
    shell = context.rig.shell
    assert shell is not None
    context.work_to(
        "Read the neck at|Tap the gauge", f"Pressure › Step {context.random.randint(1, 9)}"
    )
    context.bench.stop_operator()
    shell.force_to(_WORKING_KPA * context.random.uniform(1.05, 1.4))
    context.idle_for(1.5)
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
