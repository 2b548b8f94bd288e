"""A person at the office in real Chromium. Each page that they see is checked with axe."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

_AXE = Axe().axe_script
# The findings are sifted in the page, since handing them all over takes longer than finding them.
_SERIOUS_FINDINGS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(found => ["serious", "critical"].includes(found.impact))
    .map(found => `${document.title}: ${found.id} at ${found.nodes[0].target}`)"""


class Metrologist:
    def __init__(self, page, address):
        self.page, self.faults = page, []
        page.on("console", lambda m: m.type in ("error", "warning") and self.faults.append(m.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.goto(address)

    def sees(self, text, within="main"):
        """Wait for some words, and then check the page as it is."""
        expect(self.page.locator(within)).to_contain_text(text, timeout=60_000)
        self.page.wait_for_load_state()
        if self.page.evaluate("!window.axe"):
            self.page.evaluate(_AXE + ";0")
        self.faults += self.page.evaluate(_SERIOUS_FINDINGS)

    def follows(self, name, within="main"):
        self.page.locator(within).get_by_role("link", name=name).first.click()

    def opens(self, menu_item):
        self.follows(menu_item, within="nav[aria-label=Main]")

    def presses(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def fills(self, boxes):
        """Fill boxes by their names. A pair is a number, and the unit to pick beside it."""
        for name, value in boxes.items():
            if isinstance(value, tuple):
                value, unit = value
                self.page.select_option(f'select[name="{name}:unit"]', unit)
            box = self.page.locator(f'[name="{name}"]').first
            if box.evaluate("box => box.tagName") == "SELECT":
                box.select_option(value)
            else:
                box.fill(value)

    def types(self, first_box, *texts):
        """Type into a sheet by keyboard, with Enter after each text."""
        self.page.focus(f'input[name="{first_box}"]')
        for text in texts:
            self.page.keyboard.insert_text(text)
            self.page.keyboard.press("Enter")

    def downloads(self, link, path):
        with self.page.expect_download() as download:
            self.follows(link)
        download.value.save_as(path)
        return path
