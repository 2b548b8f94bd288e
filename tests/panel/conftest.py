import pytest

from provercal_sim.panel import open_panel
from tests.panel.visitor import Visitor


@pytest.fixture
def visitor(browser):
    """At the panel of the transfer job. Any error on the page's console fails the test."""
    with open_panel("transfer", 1, 0) as panel:
        visitor = Visitor(browser.new_page(viewport={"width": 1366, "height": 768}), panel)
        yield visitor
        visitor.page.close()
    assert visitor.errors == []
