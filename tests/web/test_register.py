import io
from datetime import date

from PIL import Image

from provercal_host.control_charts import due
from provercal_host.register import read_register
from provercal_host.register.editing import LabVersion
from provercal_host.web.pages.register.sections import SECTIONS
from tests.web.register_pages import Page, lab_text, page, write_example

STANDARD = {
    "id": "S/20 #1",
    "volume": ("20,0012", "L"),
    "reference_temperature": ("20", "degC"),
    "expansion": "stainless",
    "expanded_uncertainty": ("2,5", "mL"),
    "k": "2",
}


def register(web):
    return read_register(web.folder / "lab.toml")


def retire(web, kind, name, **form):
    query = {"kind": kind, "id": name}
    return Page(web, web.post("/register/retire", form, query_string=query, follow_redirects=True))


def picture():
    file = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(file, "JPEG")
    return io.BytesIO(file.getvalue()), "../../evil.jpg"


def test_saving_an_untouched_form_changes_no_byte(web):
    before = write_example(web)
    for kind, section in SECTIONS.items():
        entries = LabVersion.read(web.folder / "lab.toml").tables(kind)
        for query in [{"id": section.id_of(e)} for e in entries] if section.is_list else [{}]:
            form = page(web, kind=kind, **query)
            assert not any(sign in form.text for sign in ("[[", "`", "--by"))
            assert (form.save().status, lab_text(web)) == (302, before), query


def test_an_edit_changes_its_own_value_and_keeps_the_line_endings(web):
    before = "\ufeff" + write_example(web).replace("\n", "\r\n")
    (web.folder / "lab.toml").write_bytes(before.encode())
    assert page(web, kind="standard", id="S-50").save({"volume": "50,0034"}).status == 302
    assert lab_text(web) == before.replace('"50.0012 gal"', '"50.0034 gal"')


def test_a_new_entry_follows_the_last_of_its_kind(web):
    before = write_example(web)
    assert page(web, kind="standard").save(STANDARD).status == 302
    added = (
        '[[standard]]\nid = "S/20 #1"\nvolume = "20.0012 L"\nreference_temperature = "20 degC"\n'
        'expansion = "stainless"\nexpanded_uncertainty = "2.5 mL"\nk = 2\n\n'
    )
    assert lab_text(web) == before.replace("# ---- Probes", added + "# ---- Probes")
    assert page(web, kind="standard", id="S/20 #1").boxes["volume"] == "20.0012"


def test_a_file_with_decimal_commas_keeps_them(web):
    (web.folder / "lab.toml").write_text(
        'format = 1\n[[weight]]\nid = "W"\nmass = "1.000 g"\ndensity = "7,95 g/cm3"\n'
        'expanded_uncertainty = "1 mg"\nk = 2\n'
    )
    assert page(web, kind="weight", id="W").boxes["mass"] == "1000"
    page(web, kind="standard").save(STANDARD | {"volume": ("18,927", "L")})
    lab = register(web).lab_file
    assert (lab.standard[0].volume.value, lab.weight[0].mass.value) == (18.927, 1)


def test_taking_out_the_last_decimal_comma_changes_no_other_number(web):
    (web.folder / "lab.toml").write_text(
        'format = 1\n[[weight]]\nid = "W"\nmass = "1.000 g"\ndensity = "7,95 g/cm3"\n'
        'expanded_uncertainty = "1 mg"\nk = 2\n'
    )
    assert "how a number like 1.250" in page(web, kind="weight", id="W").save({"density": "8"}).text
    assert register(web).lab_file.weight[0].mass.value == 1


def test_mistakes_come_back_together_and_text_stays_text(web):
    before = write_example(web)
    typed = {"id": "s-50", "volume": "-1", "k": "", "material": '"><script>x</script>'}
    form = page(web, kind="standard").save(STANDARD | typed)
    assert form.errors.keys() == {"id", "volume", "k"}
    assert (form.status, form.boxes["material"], lab_text(web)) == (200, typed["material"], before)
    assert "<script>x" not in form.html


def test_a_change_that_makes_another_entry_wrong_is_refused(web):
    before = write_example(web)
    form = page(web, kind="standard", id="S-50").save({"volume": "20"})
    assert "Job J-101</a>: Drops: they add up to 40 gal" in form.text
    assert (form.boxes["volume"], lab_text(web)) == ("20", before)


def test_an_edit_that_was_made_meanwhile_is_kept(web):
    write_example(web)
    form, other = page(web, kind="standard", id="S-50"), page(web, kind="standard", id="S-5")
    write_example(web, ('"EX-2026-011"', '"EX-2027-001"'))
    assert other.save({"material": "Brass"}).status == 302
    form = form.save({":redraw": "1"}).save({"k": "2,1"})
    assert (form.status, "Certificate is now EX-2027-001" in form.text) == (200, True)
    assert register(web).lab_file.standard[0].k == 2
    assert form.save().status == 302
    first, second = register(web).lab_file.standard[:2]
    assert (first.k, first.certificate, second.material) == (2.1, "EX-2027-001", "Brass")


def test_an_edit_in_the_last_moment_is_kept(web, mocker):
    text = write_example(web)
    form = page(web, kind="operator")
    path = web.folder / "lab.toml"
    mocker.patch("os.fsync", side_effect=lambda _: path.write_bytes(f"{text}# new\n".encode()))
    form = form.save({"name": "Operator 3"})
    assert (form.status, form.boxes["name"], lab_text(web)) == (200, "Operator 3", text + "# new\n")


def test_a_register_with_mistakes_is_mended_one_at_a_time(web):
    write_example(
        web,
        ('"50.0012 gal"', '"50.0012"'),
        ("material =", "materail ="),
        ('{ standard = "S-50", count = 2 }', '{ standard = "S-50", count = 3 }'),
        ("due = 2031-01-31", 'due = "03/04/2031"'),
        ("channel = 2", "channel = 1"),
    )
    assert "4 mistakes" in page(web, "/register").text
    form = page(web, kind="standard", id="S-50")
    assert "materail (Stainless steel)" in form.text
    assert form.save({"volume": ("50.0012", "gal"), "due": "2031-04-03"}).status == 302
    form = page(web, kind="probe", id="T-2")
    assert form.errors == {"channel": '"1" is already that of probe T-1'}
    assert form.save({"channel": "2"}).status == 302
    form = page(web, kind="job", id="J-101")
    assert form.errors["drops"].startswith("They add up to 150")
    assert form.save({"drops.0.count": "2"}).status == 302
    assert register(web).lab_file.standard[0].due == "2031-04-03"


def test_a_file_that_cannot_be_read_can_be_repaired(web):
    good = write_example(web)
    write_example(web, ('name = "Example Lab"', "name = Example Lab"))
    shown = web.get("/register", follow_redirects=True).text
    digest = shown.partition('name="digest" value="')[2][:64]
    assert web.post("/register/repair", {"text": good, "digest": "older"}).status_code == 200
    assert web.post("/register/repair", {"text": "a = ", "digest": digest}).status_code == 200
    assert web.post("/register/repair", {"text": good, "digest": digest}).status_code == 302
    assert lab_text(web) == good


def test_a_probe_takes_another_form_of_certificate(web):
    write_example(web)
    form = page(web, kind="probe", id="T-1").save({":redraw": "1", ":certificate": "its90"})
    form.save({"its90.rtpw": "100,016", "its90.a": "-1,8e-2"})
    probe = register(web).lab_file.probe[0]
    assert (probe.r0, probe.its90.to_json()) == (None, {"rtpw": "100.016 ohm", "a": -0.018})


def test_retiring_is_refused_while_a_job_is_open_and_can_be_undone(web):
    before = write_example(web)
    assert "still needed by job J-101" in retire(web, "standard", "S-50").text
    assert "is retired" in retire(web, "probe", "T-1").text
    assert "T-1" not in [each.id for each in register(web).pack_for().probes]
    assert "T-1" not in [each.id for each in due.equipment_items(register(web), date.today(), 9999)]
    assert "T-1" not in page(web, "/register", kind="probe").text
    assert "T-1" in page(web, "/register", kind="probe", retired=1).text
    retire(web, "probe", "T-1", undo="1")
    assert lab_text(web) == before


def test_a_finished_job_may_name_a_retired_standard(web, mocker):
    write_example(web)
    finished = mocker.patch("provercal_host.archive.Archive.has_finished", return_value=True)
    assert "is retired" in retire(web, "standard", "S-50").text
    pack = register(web).pack_for()
    assert not any("S-50" in order.standards for order in pack.jobs)
    assert "S-50" not in [each["id"] for each in pack.standards]
    assert "S-50" not in page(web, kind="job").options["drops.0.standard"]
    finished.return_value = False
    form = page(web, kind="job", id="J-101", copy=1).save()
    assert "needs standard S-50, which is retired" in form.text


def test_a_job_gets_its_drops_from_standards_that_are_in_date(web):
    write_example(web)
    form = page(web, kind="job", prover="P-100")
    assert 'aria-label="Use 2 × S-50"' in form.text
    form = form.save({":redraw": "1", ":drops": "S-50\nS-50"})
    assert "The largest term is" in form.text
    assert form.save().status == 302
    job = register(web).pack_for().jobs[-1]
    assert (job.id, job.plan["drops"]) == (form.boxes["id"], ["S-50", "S-50"])
    write_example(web, ("due = 2031-01-31", "due = 2020-01-31"))
    assert "× S-50" not in page(web, kind="job", prover="P-100").text


def test_each_method_has_an_uncertainty_to_expect(web):
    write_example(web)
    for job in register(web).lab_file.job:
        boxes = page(web, kind="job", id=job.id).boxes
        assert "The largest term is" in web.post("/register/forecast", boxes).text, job.id
    assert "±0.00081 gal" in page(web, kind="job", id="J-102").text  # as on the pinned screen


def test_a_batch_takes_a_pasted_column(web):
    write_example(web)
    typed = {":redraw": "1", ":provers": "M-20\nM-21\nM-22", ":remove": "provers.0"}
    assert page(web, kind="job", id="J-120").save(typed).save().status == 302
    provers = next(job for job in register(web).lab_file.job if job.id == "J-120").provers
    assert provers == [f"M-{n:02}" for n in range(2, 23)]


def test_a_prover_may_be_like_another(web):
    write_example(web)
    assert page(web, kind="prover").save({"id": "M-99", "like": "M-01"}).status == 302
    assert '[[prover]]\nid = "M-99"\nlike = "M-01"\n' in lab_text(web)
    assert "5 gal" in page(web, "/register", kind="prover", q="m-99").text


def test_the_first_customer_brings_those_that_were_only_named(web):
    prover = 'nominal = "5 gal"\nreference_temperature = "60 degF"\nexpansion = "stainless"\n'
    provers = [f'[[prover]]\nid = "{n}"\ncustomer = "Depot {n}"\n{prover}' for n in (1, 2)]
    (web.folder / "lab.toml").write_text("format = 1\n" + "".join(provers))
    assert page(web, kind="customer").save({"id": "one", "name": "Depot 1"}).status == 302
    assert [each.id for each in register(web).lab_file.customer] == ["one", "Depot 2"]


def test_a_logo_is_checked_and_never_named_by_its_upload(web):
    write_example(web)
    form = page(web, kind="certificate")
    assert "cannot be read as a picture" in form.save({"logo": (io.BytesIO(b"no"), "a.png")}).text
    assert form.save({"logo": picture()}).status == 302
    logo = register(web).certificate_settings().logo_file(web.folder)
    assert (logo.parent, logo.name[:5]) == (web.folder, "logo-")
    assert web.get("/register/logo").data == logo.read_bytes()
    page(web, kind="certificate").save({":no-logo": "on"})
    assert register(web).certificate_settings().logo == ""


def test_the_first_run_writes_nothing_until_all_is_valid(web):
    assert web.get("/records").location.endswith("/register/first-run")
    form = page(web, "/register/first-run").save({"logo": picture(), "certificate.country": "USA"})
    assert {"lab.name", "certificate.country", "standard.k", "instrument.id"} <= form.errors.keys()
    assert list(web.folder.iterdir()) == []
    typed = {f"standard.{key}": value for key, value in STANDARD.items()}
    typed |= {"lab.name": "Example Lab", "certificate.country": "de", ":thermometer": "probe"}
    form = form.save(typed | {":redraw": "1"})
    probe = {"id": "T-1", "channel": "1", "place": "top", "r0": "100,01", "k": "2"}
    probe |= {"expanded_uncertainty": ("0,03", "degC")}
    assert form.save({f"probe.{key}": value for key, value in probe.items()}).status == 302
    started = register(web)
    assert (started.lab_file.lab.name, started.lab_file.probe[0].r0.value) == (
        "Example Lab",
        100.01,
    )
    assert started.certificate_settings().country == "DE"
    assert started.certificate_settings().logo_file(web.folder).is_file()
    assert lab_text(web).startswith("#")
    assert len(list(web.folder.iterdir())) == 3
    assert "meanwhile" in form.save({f"probe.{key}": value for key, value in probe.items()}).text


def test_a_thermometers_decimal_comma_leaves_the_standards_volume_alone(web):
    changed = {"volume": ("18.927", "L"), "expanded_uncertainty": ("2", "mL")}
    typed = {f"standard.{key}": value for key, value in (STANDARD | changed).items()}
    typed |= {"lab.name": "Example Lab", "instrument.id": "T", "instrument.uncertainty": "0,05 °C"}
    assert page(web, "/register/first-run").save(typed).status == 302
    assert register(web).lab_file.standard[0].volume.value == 18.927
