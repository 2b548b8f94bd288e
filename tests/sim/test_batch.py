"""The whole batch of twenty, from the keypad to its certificates."""

import json

from provercal_sim import cli
from tests.host.certificates import pages


def test_twenty_measures_give_nineteen_certificates_of_one_page(capsys, provercal, tmp_path):
    assert cli.main(["run", "batch", "--json", "--out", str(tmp_path)]) == 0
    report = json.loads(capsys.readouterr().out)
    signed = {each["id"]: each for each in report["provers"] if each["status"] == "finished"}
    assert [each["id"] for each in report["provers"] if each["id"] not in signed] == ["M-11"]
    for each in signed.values():
        volume = each["result"]["delivered"]
        miss = volume["volume_L"] - each["truth"]["volume_L"]
        assert abs(miss) < 1.5 * volume["expanded_uncertainty_L"]  # U misses one in twenty
        assert each["result"]["conformity"] == "pass"
    found = {name: each["result"].get("as_found", {}) for name, each in signed.items()}
    failed = [name for name, volume in found.items() if volume.get("conformity") == "fail"]
    assert failed == ["M-03", "M-08", "M-14", "M-17"]
    routine = [
        each["presses"]
        for name, each in signed.items()
        if name != "M-01" and not found[name] and len(each["result"]["runs"]) == 2
    ]
    assert len(routine) >= 10 and max(routine) <= 26

    files, folder = report["files"], tmp_path / "certificates"
    where = "--lab", files["lab"], "--archive", files["archive"], "-o", folder
    _, out, _ = provercal("issue", "J-120", "--all", "--short", "--by", "Operator 2", *where)
    assert "M-11" in out
    assert [len(pages(pdf.read_bytes())) for pdf in folder.glob("*.pdf")] == [1] * (19 + 1)


def test_a_fault_is_refused_in_a_batch(capsys):
    assert cli.main(["run", "batch", "--fault", "power-cuts"]) == 2
    assert "has no moment in batch" in capsys.readouterr().err
