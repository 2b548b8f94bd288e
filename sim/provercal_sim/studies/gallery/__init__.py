"""The screen gallery: a screenshot of every screen, taken from the simulated display."""

from provercal_sim.bench import QUICK_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.studies.audit import AuditFindings
from provercal_sim.studies.faults import FaultContext
from provercal_sim.studies.gallery.screenshots import Screenshot, ScreenshotCollector
from provercal_sim.studies.gallery.tours import tours


def every_screen() -> list[Screenshot]:
    """Run every tour, and return one screenshot of each distinct screen."""
    camera = ScreenshotCollector()
    for scenario, tour in tours():
        with simulated_site(scenario, 1, QUICK_PACE) as (bench, office):
            camera.watch(bench)
            office.sync(bench)
            tour(FaultContext(bench, office, scenario, AuditFindings()))
            bench.run_job()
    return list(camera.screenshots.values())
