import contextlib
import os
import re
from dataclasses import replace

import pytest
from hypothesis import settings

from provercal_host import cli
from provercal_sim.bench import QUICK_PACE, REAL_PACE
from provercal_sim.bench.office import simulated_site
from provercal_sim.bench.scenarios import SCENARIOS
from tests.browser import chromium, open_browser
from tests.crew import Crew
from tests.office import Lab

settings.register_profile("quick", derandomize=True, max_examples=100, deadline=None, database=None)
settings.load_profile("quick")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since a test in a browser mostly waits."""
    return min(os.cpu_count() or 1, 8) + 1


def pytest_collection_modifyitems(items):
    items.sort(
        key=lambda item: not re.search("in_a_browser|is_pinned", item.nodeid)
    )  # the longest go first


@pytest.fixture
def provercal(capsys):
    """Runs the command; gives its exit status, standard output and standard error."""

    def run(*arguments):
        status = cli.main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def browser():
    if not chromium():
        pytest.skip("the tests in a browser need Chromium, on PATH or named in CHROMIUM")
    with open_browser() as browser:
        yield browser


@pytest.fixture
def crew():
    """Starts a scenario's controller, with the example lab synced to it."""
    with contextlib.ExitStack() as stack:

        def start(name="hand-held", seed=1, edit_pack=None, quick=False, pace=None, **changes):
            scenario = replace(SCENARIOS[name], **changes)
            bench, office = stack.enter_context(
                simulated_site(scenario, seed, pace or (QUICK_PACE if quick else REAL_PACE))
            )
            if edit_pack:
                edit_pack(office.pack)
            office.sync(bench)
            return Crew(bench, office, scenario)

        yield start


@pytest.fixture
def office(provercal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Lab(provercal, tmp_path)
