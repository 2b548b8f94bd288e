"""The lab file: its mistakes, and the packs that follow from it."""

import re

import pytest

from provercal_core.methods import METHODS
from provercal_host import register
from provercal_host.errors import Refusal
from provercal_host.methods import job_tables
from provercal_wire import FormatError
from provercal_wire.packs import Pack
from tests.office import example_register, register_of
from tests.sheets import ABSENT, changed


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("job.0.drops.0.count", 3, "job 1, drops: they add up to 150.0036 gal"),
        ("job.0.drops.0", {"standard": "S-5", "count": 20}, "job 1, drops: 20 are listed"),
        ("job.0.drops.0.standard", "S-9", 'job 1, drop 1, standard: "S-9" is not a listed'),
        ("job.1.id", "j-101", "job 2, id: .* already that of job 1"),
        ("prover.0.division", ABSENT, "job 1, prover, division: is missing"),
        ("job.0.uncertainty.process_sd", "0.004", "job 1, uncertainty, process_sd: .* no unit"),
        ("job.0.custmer", "x", 'job 1: unknown key "custmer"'),
        ("probe.1.channel", 1, "probe 2, channel: .* already that of probe 1"),
        ("probe.0.r0", "1000 ohm", "probe 1, r0: .* as a PT100 is"),
        ("probe.0.b", 5.775e-7, "probe 1, b: .* must be from"),
        ("probe.0.expanded_uncertainty", "0.1 degC", "probe 1, expanded_uncertainty: .*SOP 19"),
        ("job.3.lpg.working_pressure", ABSENT, "job 4, lpg, working_pressure: is missing"),
        ("job.3.lpg.steps", ["300 psig"], "working_pressure: is below the reference pressure or a"),
        ("job.3.lpg.working_pressure", "350 psig", "working_pressure: is beyond the transducer"),
        ("job.4.lpg.lower_neck_diameter", ABSENT, "job 5, lpg, lower_neck_diameter: is missing"),
        ("job.3.neck.standard", "S-5", "job 4, neck, graduated_volume: must be about"),
        ("job.0.lpg", {}, 'job 1: unknown key "lpg"'),
        ("job.5.scale", "B-6", 'job 6, scale: "B-6" is not listed'),
        ("job.9.weighings", 1, "job 10, scale: A-300 is too small"),
        ("job.8.calibrate_scale", ["W-1", "W-9", "W-2"], '"W-9" is not listed'),
        ("job.8.calibrate_weights.0.id", "w-2", "listed already"),
        ("job.7.calibrate_scale", ["W-1"], "needs a scale that reads in mass"),
        ("job.11.standard", "S-5", "job 12, standard: must have a neck scale"),
        ("job.6.points", ["1 in3"], "job 7, prover, division: is missing"),
        ("scale.1.serial", "fast", "scale 2, serial: must be like"),
        ("scale.0.counts_per_kg", 5, 'scale 1: unknown key "counts_per_kg"'),
        ("scale.3.span_weights", ["W-S"], "scale 4, span_weights: must weigh"),
        ("scale.3.span_weights", ["W-1", "w-1"], 'span_weights: "w-1" is named twice'),
        ("job.0.prover", "P-10", 'job 1, prover: "P-10" is not a listed'),
        ("job.0.customer", "fule", 'job 1, customer: "fule" is not a listed'),
        ("prover.1.id", "p-100", "prover 2, id: .* already"),
        ("probe.0.controller", "van", "probe 1, controller: .* not a name"),
        ("check_standard.0.reference_volume", "5 L", "over 2 % from the nominal"),
        ("check_standard.0.accepted_mean", "5 gal", "accepted_sd: is missing"),
        ("operator.1.name", "operator 1", "operator 2, name: .* already that of operator 1"),
        ("operator.1.name", " ", "operator 2, name: is missing"),
        ("operator.0.nme", "x", 'operator 1: unknown key "nme"'),
        ("operator", [{"name": n} for n in range(101)], "operator: has 101 .* limit is 100"),
        ("format", 2, "newer"),
    ],
)
def test_a_mistake_is_caught_in_the_office_and_not_in_the_field(path, value, message):
    with pytest.raises(Refusal, match=message):
        example_register({path: value})


def test_the_operators_go_down_in_the_pack_and_stay_with_a_job():
    pack = Pack.from_json(register.read_pack(register.EXAMPLE).to_json())
    assert pack.operators == pack.for_job(pack.jobs[0]).operators == ["Operator 1", "Operator 2"]


@pytest.mark.parametrize(
    ("listed", "count"), [(ABSENT, 0), ([{"name": n} for n in range(100)], 100)]
)
def test_a_lab_lists_from_none_to_a_hundred_operators(listed, count):
    lab = example_register({"operator": listed})
    assert len(lab.pack_for().operators) == count


def test_a_pack_needs_no_operators_but_those_that_it_has_are_names():
    assert Pack.from_json(changed(Pack().to_json(), {"operators": ABSENT})).operators == []
    with pytest.raises(FormatError, match="operators is not a name"):
        Pack.from_json(Pack().to_json() | {"operators": [1]})


def test_a_lab_file_in_decimal_commas_gives_the_same_pack(tmp_path):
    commas = re.sub(r'("\d+)\.(\d)', r"\1,\2", register.EXAMPLE.read_text(encoding="utf-8"))
    assert '"100,012 ohm"' in commas
    (tmp_path / "lab.toml").write_text(commas, encoding="utf-16")
    assert register.read_pack(tmp_path / "lab.toml") == register.read_pack(register.EXAMPLE)


def test_the_first_charted_day_may_be_spelled_as_any_date(tmp_path):
    (tmp_path / "lab.toml").write_text('format = 1\n[assurance]\nsince = "14.03.2026"')
    assert register.read_register(tmp_path / "lab.toml").chart_settings.since == "2026-03-14"


def test_a_jobs_uncertainties_go_on_top_of_the_labs():
    lab = example_register({"job.0.uncertainty.expansion": "8 %"})
    first, second, *_ = (job.sheet["uncertainty"] for job in lab.pack_for().jobs)
    assert (first["expansion"], second["expansion"], first["coverage"]) == ("8 %", "5 %", "95.45 %")


def test_the_default_pressure_steps_stop_at_the_working_pressure():
    lab = example_register({"job.3.lpg.working_pressure": "175 psig"})
    steps = lab.pack_for().jobs[3].plan["steps_kpa"]
    assert [kpa / 6.894757 for kpa in steps] == pytest.approx([0, 50, 100, 150])


def test_a_mistake_under_certificate_holds_up_certificates_but_no_pack():
    lab = example_register({"certificate.logo": "none.png", "certificate.paper": "a3"})
    assert len(lab.pack_for().jobs) == 33
    with pytest.raises(Refusal, match=r"(?s)certificate, paper: .*a3"):
        lab.certificate_settings()


def test_a_file_without_a_format_is_never_sent_as_an_empty_pack(tmp_path):
    (tmp_path / "lab.toml").write_text('[certificate]\ncountry = "us"')
    with pytest.raises(Refusal, match="format: is missing"):
        register.read_pack(tmp_path / "lab.toml")
    lab = register.read_register(tmp_path / "lab.toml", may_be_for_certificates_only=True)
    assert (lab.is_for_certificates_only, lab.certificate_settings().country) == (True, "US")


def test_planning_leaves_the_lab_files_own_tables_as_they_were_written():
    lab = example_register({"job.3.prover": "P-100", "job.1.prover": "CS-5"})
    pack = lab.pack_for()
    assert pack.jobs[3].sheet["prover"]["emptying"] == "bottom-zero"
    assert "emptying" not in pack.jobs[9].sheet["prover"]  # the same listed prover
    assert (pack.jobs[1].plan["fixed_scale"], lab.lab_file.job[1].fixed_scale) == (True, False)
    assert register_of(lab.lab_file.to_json()).pack_for() == pack


def test_every_method_has_a_job_table():
    assert tuple(job_tables()) == METHODS
