"""A lab's year, through the commands alone. docs/office.md follows the same walk."""

import json
import zipfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from serial.tools import list_ports

from provercal_sim.bench import QUICK_PACE, Bench
from provercal_sim.bench.null_modem import connect_controller, null_modem, serving_link
from provercal_sim.bench.scenarios import SCENARIOS
from tests.host.certificates import text
from tests.office import sheet_of

GADGET = {"vid": 0x0525, "pid": 0xA4A7}


@pytest.fixture
def on_usb(mocker):
    @contextmanager
    def plugged_in(*benches):
        ports = [SimpleNamespace(description="Serial", device="a-balance", vid=0x0403, pid=0x6001)]
        mocker.patch.object(list_ports, "comports", return_value=ports)
        with ExitStack() as stack:
            for bench in benches:
                modem = stack.enter_context(null_modem())
                connect_controller(bench, modem)
                stack.enter_context(serving_link(modem, bench))
                ports.append(
                    SimpleNamespace(description="Serial", device=modem.host_path, **GADGET)
                )
            yield

    return plugged_in


def test_a_labs_year(office, on_usb):
    def done(*command):
        status, out, err = office.run(*command)
        assert (status, err) == (0, ""), out
        return out

    # Start and register: each of two controllers has its own sensors, and the van its own job.
    van = Bench(SCENARIOS["transfer"], 1, QUICK_PACE)
    indoors = Bench(SCENARIOS["hand-held"], 2, QUICK_PACE)
    names = [bench.controller.store.name for bench in (van, indoors)]
    with on_usb():
        assert "name a port (here: a-balance)" in office.run("sync")[2]
    with on_usb(van, indoors):
        status, _, err = office.run("sync", "--trust", names[0], "--trust", names[1])
    assert (status, "give a controller" in err) == (2, True)
    register = office.typed
    register["transducer"][0]["controller"] = register["job"][0]["controller"] = names[0]
    register["probe"] = [
        probe | {"controller": name, "id": probe["id"] + suffix}
        for name, suffix in zip(names, ("", "b"), strict=True)
        for probe in register["probe"]
    ]
    for probe in indoors.rig.probes.values():
        probe.name += "b"
    office.save()
    assert "T-4b" in done("due", "--all")

    # The check standard, month by month, from typed sheets. Its figures go down with the jobs.
    for month in range(1, 13):
        readings = [month % 3 * 0.6, month % 4 * 0.9]
        office.archive(sheet_of(readings, f"2025-{month:02}-10", simulated=True))
    with on_usb(van, indoors):
        assert done("sync").count("From the charts, for job J-102") == 2
    assert "J-101" not in [job.id for job in indoors.controller.store.pack.jobs]

    # The crews work. A later change to the register does not reach their records.
    for bench in (van, indoors):
        bench.run_job()
    register["standard"][0]["certificate"] = "EX-2027-001"
    office.save()
    with on_usb(van, indoors):
        assert done("sync").count("signature good, result recomputed") == 2
    assert [each["id"] for each in office.json("due")["equipment"]] == ["S-50"]
    done("chart", "-o", "charts.pdf")
    assert "Repeatability at 100 gal: transfer, in the field" in text("charts.pdf")
    assert office.json("history", "P-100")["calibrations"][0]["as_left"]["volume_L"] == (
        pytest.approx(van.rig.true_volume_l, rel=2e-4)
    )

    # Issue, then correct the customer's name.
    done("certificate", "J-101", "-o", "draft.pdf")
    assert "DRAFT" in text("draft.pdf")
    done("issue", "J-101", "--by", "Operator 2", "-o", "first.pdf")
    (first,) = (each["certificate"] for each in office.json("records", "J-101")["records"])
    done("export", "J-101", "-o", "J-101.json")
    sheet = json.loads(Path("J-101.json").read_text("utf-8"))
    sheet["job"]["customer"] = "Müller & Søn <#1> $x$ *Ltd*"
    office.archive(sheet, "--amends", "J-101")
    correction = ("--corrects", first, "--reason", "The customer's name", "-o", "second.pdf")
    done("issue", "J-101", "--by", "Operator 2", *correction)
    for words in (first, "Example Fuel Company", "Müller & Søn <#1> $x$ *Ltd*"):
        assert words in text("second.pdf")

    # Verify, trace a probe that was found bad, and leave with everything.
    done("verify", "second.pdf")
    done("verify")
    traced = office.json("trace", "T-2")["records"]
    assert sorted(len(each["certificates"]) for each in traced) == [1, 1]
    assert office.json("trace", "S-50")["records"][0]["equipment_certificate"] == "EX-2026-011"
    done("backup", "-o", "backup.sqlite")
    done("export", "-o", "everything.zip")
    with zipfile.ZipFile("everything.zip") as bundle:
        assert sum(name.endswith(".record") for name in bundle.namelist()) == 15
        assert bundle.read(f"certificates/{first}.pdf") == Path("first.pdf").read_bytes()
