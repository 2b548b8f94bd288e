import pytest

from provercal_sim.bench import Pace

# Half as many turns of the loop as QUICK_PACE has. A job's cost is mostly in those turns.
COARSE_PACE = Pace(0.4, draws=False)


@pytest.fixture
def quick(crew):
    """Start a scenario at the cheapest pace, for a test of neither pixels nor timing."""
    return lambda name="transfer", **changes: crew(name, pace=COARSE_PACE, **changes)
