"""A lab in a folder, whose typed jobs have the volumes that a test chooses."""

import json
from pathlib import Path

from provercal_host import register
from provercal_host.parsing import read_table
from tests.sheets import changed


def sheet_of(readings, date, prover="CS-5", place="laboratory", nominal=20, **more):
    """At 20 °C throughout, so that each run's volume is the nominal less its reading in mL."""
    vessel = {"reference_temperature": "20 degC", "expansion": "stainless"}
    drop = {"standard": "S-5", "temperature": "20 degC"}
    runs = [
        {"drops": [drop], "temperature": "20 degC", "reading": f"{reading:.4f} mL"}
        for reading in readings
    ]
    standard = {"id": "S-5", "volume": f"{nominal} L", "expanded_uncertainty": "2 mL", "k": 2}
    return {
        "format": 1,
        "method": "transfer",
        "job": {"date": date, "place": place, **more},
        "prover": {"id": prover, "nominal": f"{nominal} L", "division": "4 mL", **vessel},
        "standard": [standard | vessel | {"certificate": "EX-" + date[:4]}],
        "run": runs,
    }


class Lab:
    def __init__(self, provercal, folder):
        self.run, self.folder = provercal, folder
        provercal("init")
        self.typed = read_table(register.EXAMPLE)
        self.typed["prover"][2]["nominal"] = "20 L"
        self.typed["check_standard"] = [{"prover": "CS-5"}]
        self.save()

    def save(self):
        (self.folder / "lab.toml").write_text(json.dumps(self.typed), encoding="utf-8")

    def archive(self, sheet, *flags):
        """Gives the record's name."""
        (self.folder / "typed.json").write_text(json.dumps(sheet), encoding="utf-8")
        status, out, err = self.run("import", "typed.json", *flags)
        assert status < 2, err
        return out.split("as record ")[1][:13]

    def json(self, *command):
        _, out, err = self.run(*command, "--json")
        assert not err
        return json.loads(out)


def register_of(written):
    """The register of a lab file that is given as parsed JSON."""
    return register.Register(written, Path("lab.toml"))


def example_register(changes):
    """The example lab's register, with a new value or ABSENT at each dotted path."""
    return register_of(changed(read_table(register.EXAMPLE), changes))
