import os
import re
import time

import pytest
from PIL import Image

from provercal_firmware.screens.render import frame_of
from provercal_host import register
from tests.host.certificates import pages

# `make campaigns` works the LPG job from its first screen, which takes some minutes.
WHOLE_JOB = bool(os.environ.get("WHOLE_JOB"))


def drain(visitor):
    vessel = "S-50" if "S-50" in visitor.words[1] else visitor.prover
    if "OK Start" in visitor.words:
        drain_to_the_bottom_zero(visitor)
        return
    visitor.hand(f"{vessel}: Open its valve")
    if vessel == "P-100":  # whose water passes no flow switch
        visitor.page.wait_for_selector(".stream.main:not([stroke-width='0'])", state="attached")
        visitor.page.wait_for_selector(".lifts ~ .stream.drips[d$='V364']", state="attached")
        visitor.press("OK")
    visitor.wait_for("^NOW$")
    visitor.hand(f"{vessel}: Close the valve")
    visitor.answer("OK")


def drain_to_the_bottom_zero(visitor):
    visitor.press("OK")
    visitor.wait_for("close it at the top of the lower glass")
    visitor.hand("L-100: Open its valve; close it at the top of the lower glass")
    visitor.until_up("L-100: Open its valve")
    visitor.press("OK")
    visitor.wait_for("^Bleed slowly")
    bleed(visitor, "Lower", 15)
    visitor.wait_for("^NOW$")
    bleed(visitor, "Lower", 0)
    visitor.answer("OK")


def bleed(visitor, glass, target):
    for size in (50, 10, 1, 0.2):
        count = int((visitor.glass(glass) - target) / 5 / size + (0.5 if size < 1 else -0.1))
        visitor.hand(*[f"L-100: Bleed, div.: {size}"] * count)


def bleed_the_neck(visitor):
    bleed(visitor, "L-100", float(visitor.words[2].split()[0]))
    visitor.answer("OK")


def fill(visitor):
    visitor.hand("S-50: Fill S-50")
    visitor.until_up("S-50: Fill S-50")
    visitor.answer("OK")


def set_scale(visitor):
    target, prover = float(visitor.words[2].split()[0]), visitor.prover
    way = re.search("Slide it (up|down)", visitor.words[3])[1]
    for size in (10, 1, 0.1):
        to_go = (visitor.glass(prover) - target) / 5 / size * (1 if way == "up" else -1)
        visitor.hand(*[f"{prover}: Slide it {way}, div.: {size}"] * int(to_go + 0.5 * (size < 1)))
    visitor.answer("OK")


def trim(visitor):
    target = float(re.search(r"([\d.]+) psig", " ".join(visitor.words[1:4:2]))[1])
    while abs(short := target - visitor.tapped_gauge()) > 1:
        size = 10 if abs(short) > 10 else 1
        name = f"Gas: Trim, psi: {'+' if short > 0 else '−'}{size}"
        visitor.hand(*[name] * round(abs(short) / size))
    visitor.answer("OK")


def vent(visitor):
    visitor.wait_for("^OK ")
    visitor.answer("OK")


def next_page(visitor):
    before = visitor.page.text_content("#words")
    visitor.press("OK")
    visitor.page.wait_for_function("old => words.textContent !== old", arg=before)


# Words on the display, and the control that they ask for.
ORDERS = {
    r"Probes (and hose )?out": "Probes: Probes out",
    r"Close the prover's valve": "{prover}: Close the valve",
    r"Close S-50's valve": "S-50: Close the valve",
    r"Hold (T-\d) at the middle of S-50": "Probes: {}: S-50",
    r"(?m)^Top (T-\d)": "Probes: {}: top",
    r"(?m)^Middle (T-\d)": "Probes: {}: middle",
    r"(?m)^Bottom (T-\d)": "Probes: {}: bottom",
    r"Keep (T-\d) in the well": "Probes: {}: well",
    r"((Open|Close) the gas vent)": "Gas: {}",
    r"((Open|Close) the prover's top)": "Gas: {}",
    r"((Connect|Disconnect) the gas)": "Gas: {}",
    r"(?m)^(Add 1 gal)$": "Neck: F-1: {}",
}
HABITS = {
    "Fill S-50": fill,
    "Open the valve|Drain the prover": drain,
    "Let it settle": lambda visitor: visitor.wait_for(r"^(?![^]*Let it settle)", flags=""),
    "Read the neck of": lambda visitor: visitor.type_in(visitor.glass("S-50")),
    "Read the ": lambda visitor: visitor.type_in(visitor.glass(visitor.prover)),
    "Set the scale": set_scale,
    "Bleed down to": bleed_the_neck,
    "Raise to|Hold at|Bleed to [1-9]|Tap the gauge": trim,
    "Let the gas settle": lambda visitor: visitor.wait_for("^(Tap the gauge|Raise to|Bleed to)"),
    "Bleed to zero|It is at zero|It is vented|Zero the": vent,
    "Seal ": lambda visitor: visitor.answer("4", "2", "OK"),
    "Choose|Fill and|Error |At zero|Who is|How |Is it at|Has it": lambda v: v.answer("1"),
    "Check|Work|Set up|Record|Level|Put |Close|Open the p|Connect|Add |The neck scale is": (
        lambda visitor: visitor.answer("OK")
    ),
    "Sign|In tolerance|As found|Pressure corrections|Deviation": next_page,
}


def work_until(visitor, where, title=""):
    """It touches a valve, a probe or a fitting only where the display's words say to."""
    while not (re.match(where, (words := visitor.words)[0]) and re.match(title, words[1])):
        for pattern, control in ORDERS.items():
            if found := re.search(pattern, "\n".join(words[1:])):
                visitor.hand(control.format(*found.groups(), prover=visitor.prover))
        fitting = [action for pattern, action in HABITS.items() if re.match(pattern, words[1])]
        assert fitting, words
        fitting[0](visitor)


@pytest.mark.timeout(420)
def test_a_transfer_job_by_hand_survives_a_cut_and_a_reload(visitor, provercal, tmp_path):
    work_until(visitor, "Run 1", "Level")
    before = visitor.words
    visitor.hand("Trouble: Power off")
    visitor.wait_for("The power is off")
    visitor.page.reload()
    visitor.wait_for("The power is off")
    visitor.hand("Trouble: Power off")
    visitor.wait_for("Level the prover")
    assert visitor.words == before

    work_until(visitor, "Record ")
    outcome = visitor.outcome()
    result, expanded = (float(each) for each in re.findall(r"[\d.]+", outcome["Result"][0]))
    truth = visitor.panel.session.bench.rig.true_volume_l / 3.785411784
    assert abs(result - truth) < expanded
    assert outcome["True volume"][0] == f"{truth:.3f} gal"
    assert outcome["from neck readings"][1].startswith("Out by 0.0 division")
    link = visitor.page.get_attribute("text=Open the certificate", "href")
    pdf = visitor.page.request.get(visitor.panel.url + link).body()
    assert "SIMULATED" in pages(pdf)[0]

    visitor.click("text=Pause")
    command = visitor.page.text_content("#sync code").split()[1:]
    _, out, err = provercal(
        *command, "--lab", register.EXAMPLE, "--archive", tmp_path / "archive.sqlite"
    )
    assert "job J-101: signature good, result recomputed" in out, err


def let_the_operator_work_to(visitor, where):
    session = visitor.panel.session
    with session.lock:
        session.bench.start_operator()
        session.bench.run_until(lambda: session.bench.screen.where.startswith(where), 7200)
        session.bench.stop_operator()
    visitor.wait_for("^" + where)


@pytest.mark.timeout(1200 if WHOLE_JOB else 420)
def test_an_lpg_job_by_hand_between_two_spells_of_the_operator(visitor):
    visitor.start("lpg")
    visitor.wait_for("J-104")
    if not WHOLE_JOB:
        let_the_operator_work_to(visitor, "Pressure › Step")
    work_until(visitor, "Record " if WHOLE_JOB else "Finish")
    visitor.click("text=Fastest")
    visitor.click("text=Hand over")
    assert float(visitor.outcome()["Difference"][1].split()[0]) < 1
    calibration = visitor.panel.session.calibration
    assert (len(calibration.result["lpg"]["table"]), calibration.failed_checks) == (5, [])


def test_the_display_and_the_gauge_stay_in_view_at_1024_by_768(visitor):
    visitor.start("lpg-lower-scale")
    page = visitor.page
    page.set_viewport_size({"width": 1024, "height": 768})
    page.wait_for_selector(".gauge")
    for button in page.locator("#groups button").all():
        button.focus()
        hidden = page.evaluate(
            """[display, document.querySelector('.gauge'), document.activeElement].filter(each => {
                const box = each.getBoundingClientRect();
                const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
                const top = document.elementFromPoint(x, y);
                return box.top < -1 || box.bottom > 769 || box.right > 1024 || !each.contains(top);
            }).length"""
        )
        assert not hidden, button.get_attribute("data-does")


def test_the_keyboard_alone_works_the_keypad_and_the_rig(visitor):
    keyboard = visitor.page.keyboard
    for key, title in (("1", "Check the plate"), ("Enter", "operator"), ("b", "Done already")):
        time.sleep(0.4)
        keyboard.press(key)
        visitor.wait_for(title)
    for _ in range(40):
        if visitor.page.evaluate("document.activeElement.dataset.does") == "S-50: Open its valve":
            break
        keyboard.press("Tab")
    keyboard.press("Enter")
    visitor.page.wait_for_selector(".handle.open", state="attached")
    assert visitor.words[1] == "Done already"


def test_the_display_shows_the_lcds_pixels_and_no_width_scrolls_sideways(visitor):
    dark = visitor.page.evaluate(
        "[...display.getContext('2d').getImageData(0, 0, 400, 240).data]"
        ".filter((_, n) => n % 4 == 0).map(red => red < 128)"
    )
    frame = frame_of(visitor.panel.session.bench.screen)
    drawn = Image.frombytes("1", (400, 240), frame).convert("L").tobytes()
    assert dark == [shade == 0 for shade in drawn]
    visitor.start("lpg")
    for width in (768, 1024, 1366):
        visitor.page.set_viewport_size({"width": width, "height": 900})
        assert visitor.page.evaluate("document.documentElement.scrollWidth") <= width
