"""A person at the panel, who knows only what the page shows, and acts only by clicking."""

import re
import time

_READ_GLASS = """glass => {
    const y = glass.querySelector('[data-meniscus]').transform.baseVal[0].matrix.f;
    const [a, b] = [...glass.querySelectorAll('[data-y]')].map(
        label => [+label.dataset.y, +label.textContent.replace('−', '-')]);
    return a[1] + (b[1] - a[1]) * (y - a[0]) / (b[0] - a[0]);
}"""


class Visitor:
    def __init__(self, page, panel):
        self.page, self.panel, self.errors = page, panel, []
        page.on("console", lambda m: m.type in ("error", "warning") and self.errors.append(m.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.goto(panel.url)
        self.wait_for("Choose a job")

    @property
    def words(self):
        """Where, the title, the large figure, and the rest."""
        return self.page.text_content("#words").replace("\xa0", " ").split("\n")

    @property
    def prover(self):
        return self.page.locator("[data-glass$='-100']").get_attribute("data-glass")

    def wait_for(self, pattern, seconds=40, flags="m"):
        self.page.wait_for_function(
            "given => new RegExp(...given).test(words.textContent.replaceAll('\xa0', ' '))",
            arg=[pattern, flags],
            timeout=1000 * seconds,
            polling=30,
        )

    def click(self, selector):
        with self.page.expect_response("**/do"):
            self.page.click(selector)
        with self.page.expect_request("**/state"):  # the page has shown the reply by then
            pass

    def hand(self, *names):
        for name in names:
            self.click(f'[data-does="{name}"]')

    def is_down(self, name):
        return self.page.get_attribute(f'[data-does="{name}"]', "aria-pressed") == "true"

    def until_up(self, name):
        self.page.wait_for_selector(f'[data-does="{name}"][aria-pressed="false"]')

    def press(self, *keys):
        """Once the controller listens again, and at a finger's pace."""
        time.sleep(0.35)
        for key in keys:
            self.click(f'[data-key="{key}"]')
            time.sleep(0.08)

    def answer(self, *keys):
        before = "\n".join(self.page.text_content("#words").split("\n")[:2])
        self.press(*keys)
        self.page.wait_for_function("old => !words.textContent.startsWith(old)", arg=before)

    def type_in(self, number):
        self.answer(*f"{abs(number):.1f}", "OK")
        if self.words[1].startswith("Above or below"):
            self.answer("2" if number < 0 else "1")

    def wait_for_a_tick(self):
        shown = self.page.text_content("#clock")
        self.page.wait_for_function("shown => clock.textContent !== shown", arg=shown)
        time.sleep(0.25)

    def glass(self, name):
        time.sleep(0.3)
        return self.page.eval_on_selector(f'[data-glass="{name}"]', _READ_GLASS)

    def tapped_gauge(self):
        """Once the world has caught up with the last puff."""
        self.wait_for_a_tick()
        self.hand("Gas: Tap the gauge")
        turned = self.page.get_attribute("[data-needle]", "transform")
        return (float(re.search(r"\((.*)\)", turned)[1]) + 135) / 0.9

    def start(self, scenario):
        self.page.select_option("#scenario", scenario)
        self.click("text=Start afresh")

    def outcome(self):
        self.page.wait_for_selector("#outcome", timeout=120_000)
        rows = [row.split("\t") for row in self.page.locator("#outcome tr").all_inner_texts()]
        return {name: cells for name, *cells in rows}
