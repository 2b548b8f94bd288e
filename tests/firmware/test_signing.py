"""The crew knows what it signs, and has something to leave."""

import pytest

from tests.host.certificates import pages


def pages_shown(crew):
    crew.work_until(lambda screen: dict(crew.screen.keys).get("OK", "").startswith("Next ("))
    shown = [crew.screen]
    while shown[-1].title != "Sign the record":
        crew.press("OK")
        shown.append(crew.screen)
    assert not crew.bench.controller.store.sequences
    return shown


def test_the_verdict_each_failed_check_and_each_deviation_come_before_the_signature(quick):
    crew = quick("lpg", edit_pack=lambda pack: pack.standards[0].update(due="2026-06-14"))
    crew.rig.weather.humidity_percent = 80.0
    crew.work_to("Add ")
    crew.rig.prover.mass += 0.3
    shown = pages_shown(crew)
    result = crew.finish().result
    words = " ".join(screen.text.removesuffix(" …") for screen in shown)
    titles = [screen.title for screen in shown]
    assert titles[0] == "A check has failed"
    assert titles[titles.index("The neck scale fails") + 1] == "What to do"
    assert "replace the scale" in words and result["checks"]["neck_scale"]["message"] in words
    assert len(result["deviations"]) >= 2
    assert all(text in words for text in result["deviations"])


def test_the_lpg_table_is_shown_in_the_provers_own_units(quick):
    crew = quick("lpg")
    (table,) = (screen for screen in pages_shown(crew) if screen.title == "Pressure corrections")
    assert [name for name, _ in table.rows] == [f"At {n} psig" for n in (0, 50, 100, 150, 200)]
    stretch = crew.rig.shell.stretch_per_kpa * 689.5 * 23100  # in³ for 100 psig
    shown = [float(value.removesuffix(" in³")) for _, value in table.rows]
    assert shown == pytest.approx([stretch * n for n in (-1, -0.5, 0, 0.5, 1)], abs=3.5)


def test_an_lpg_record_is_signed_before_the_overnight_drain_whose_steps_survive_the_night(quick):
    crew = quick("lpg")
    crew.work_to("Drain it completely")
    signed = crew.synced_record()
    assert signed.status == "finished"
    crew.cut_power(16 * 3600)
    crew.press("BACK", "MENU")
    assert crew.screen.options == ("Pause the job", "Leave the rest to the owner")
    crew.work_to("Blow it dry")
    assert crew.finish() == signed
    assert not crew.bench.controller.store.journals()


def test_the_steps_after_signing_can_be_left(quick):
    crew = quick("lpg")
    crew.work_to("Drain it completely")
    crew.from_the_menu("Leave the rest")
    assert (crew.screen.title, crew.finish().status) == ("In tolerance", "finished")


def test_the_preliminary_report_goes_to_the_stick(quick):
    crew = quick("hand-held")
    crew.finish()
    volume, stick = dict(crew.screen.rows)["Volume"], crew.electronics.usb_stick
    crew.press("1")
    crew.wait(1)
    assert crew.screen.title == "Plug the stick in"
    stick.plugged_in = True
    crew.press("1")
    crew.wait(1)
    assert crew.screen.title == "Take the stick out"
    ((name, pdf),) = stick.files.items()
    (page,) = pages(pdf)
    assert name.startswith("preliminary_SIMULATED_M-5") and volume.split()[0] in page
