"""Trouble with an LPG prover's gas."""

from provercal_sim.faults.scene import Fault, Scene

_WORKING_KPA = 1724.0  # of the example's provers, 250 psig; the other's is 17 bar


def _over_pressure(scene: Scene) -> None:
    """Within the transducer's range or beyond it, and perhaps with a power cut on top."""
    shell = scene.rig.shell
    assert shell is not None
    scene.work_to("Read the neck at|Tap the gauge", f"Pressure › Step {scene.random.randint(1, 9)}")
    scene.bench.hands_off()
    shell.force_to(_WORKING_KPA * scene.random.uniform(1.05, 1.4))
    scene.stand_by(1.5)
    if scene.random.random() < 0.5:
        shell.force_to(500.0)
        scene.bench.cut_power(5)


FAULTS = {
    "over-pressure": Fault(
        "The regulator fails open",
        _over_pressure,
        ("lpg", "lpg-lower-scale"),
        "above the prover's working pressure",
    ),
}
