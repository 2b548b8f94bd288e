"""The public Crew, extended with the access to the bench that this project's own tests need."""

import re

from provercal_host.archive import open_archive
from provercal_sim import testing
from provercal_wire import records


class Crew(testing.Crew):
    def __init__(self, bench, office, scenario):
        super().__init__(bench, office)
        self.bench, self.office, self.scenario = bench, office, scenario
        self.rig, self.electronics = bench.rig, bench.electronics
        self.true_as_found_l = self.true_volume_l

    @property
    def screen(self):
        """The firmware's own Screen, which keeps its rows, alert and keys separate."""
        return self.bench.screen

    @property
    def journal(self):
        return self.bench.controller.guide.session.journal.entries

    def work_to(self, title, where=""):
        self.work_until(lambda s: re.match(title, s.title) and re.match(where, s.where))

    def wait_for(self, title, where="", limit_s=300):
        self.bench.run_until(
            lambda: re.match(title, self.screen.title) and re.match(where, self.screen.where),
            limit_s,
        )

    def type_in(self, number):
        """Type a number. If the next screen asks for its sign, answer that too."""
        self.press(*number.lstrip("-"), "OK")
        if ("BACK", "Type again") in self.screen.keys:
            self.press("2" if number.startswith("-") else "1")

    def choose(self, words):
        for _ in range(30):
            for number, option in enumerate(self.screen.options, 1):
                if words in option:
                    return self.press(str(number))
            self.press("0")
        raise AssertionError(f"{words!r} is no option of {self.screen}")

    def from_the_menu(self, *choices):
        self.press("MENU")
        for words in choices:
            self.choose(words)

    def watch(self):
        """Return a list to which every new screen is added from now on."""
        seen = []
        self.bench.watchers.append(seen.append)
        return seen

    def synced_record(self):
        name = self.office.sync(self.bench).archived[-1]
        with open_archive(self.office.archive) as archive:
            return records.read_verified(*archive.signed_bytes(name))

    def is_true(self, record):
        """Whether the result lies within its own uncertainty of the simulator's truth."""
        return _covers(record.result["delivered"], self.true_volume_l)

    def is_true_as_found(self, record):
        return _covers(record.result["as_found"], self.true_as_found_l)


def _covers(volume, truth):
    return abs(volume["volume_L"] - truth) < volume["expanded_uncertainty_L"]
