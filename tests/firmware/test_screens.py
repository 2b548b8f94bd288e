import re
from pathlib import Path

import pytest

import provercal_firmware
from provercal_firmware.screens import Screen
from provercal_firmware.screens.render import fits, frame_of
from provercal_sim.studies.gallery import every_screen
from tests.pinned_screens import PINNED, line_of

STEP_NAME = re.compile(
    r'\b(?!Where|ScaleSetup|Screen|Font|Exception|\w+Error|\w+Fault|TypeVar)[A-Z]\w+\(\s*"([a-z-]+)",'
)
NECK_STEP_NAME = re.compile(r'prover_question\(.*"([a-z-]+)"\)')


@pytest.mark.timeout(480)
def test_every_step_has_a_whole_screen_that_reaches_the_display_as_it_is_pinned():
    shots = every_screen()
    for shot in shots:
        assert fits(shot.screen), shot.name
        assert shot.screen.where and shot.screen.title, shot.name
        assert shot.screen.keys or shot.screen.title == "No open jobs", shot.name
        assert shot.picture.tobytes() == frame_of(shot.screen), shot.name
    sources = Path(provercal_firmware.__file__).parent.rglob("*.py")
    code = "\n".join(
        path.read_text("utf-8") for path in sources if "report" not in path.parent.name
    )
    named = {*STEP_NAME.findall(code), *NECK_STEP_NAME.findall(code)}
    assert "prover-reading" in named
    assert len(named) > 30
    assert named - {shot.step for shot in shots} == set()
    pinned = PINNED.read_text("utf-8").splitlines()
    assert [line_of(shot.screen) for shot in shots] == pinned, "if it is meant, run: make screens"


def pinned_screens():
    """Each as its parts; the test above holds them to what the controller shows."""
    return [line[18:].split(" | ") for line in PINNED.read_text("utf-8").splitlines()]


def test_no_screen_uses_the_statisticians_words():
    assert not re.search("NSCV|Chauvenet", PINNED.read_text("utf-8"))


@pytest.mark.parametrize(
    ("title", "again", "accept"),
    [
        ("Unusual. Look again", "Type it again", "It is right"),
        ("Is T-. in the water", "Check it; measure again", "It is right"),
        ("An odd mass", "Weigh it again", "It is right"),
        ("Look at the gauge again", "Set the pressure again", "The gauge is at"),
        ("The air is unfit", "Wait, and measure again", "Go on"),
        ("The timing was off", "Restart", "Go on"),
        ("Was it still flowing", "Yes: restart", "No: the switch sticks"),
        ("The neck scale fails", "Repeat", "Go on"),
        ("It stood too long", "Restart", "Go on"),
        ("The readings differ", "Read it again", "The run's was mistyped"),
        ("Run . is an outlier", "Set a run aside", "Keep it"),
    ],
)
def test_a_doubt_says_why_and_key_1_checks_again_and_key_2_accepts(title, again, accept):
    parts = next(parts for parts in pinned_screens() if re.match(title, parts[1]))
    assert parts[2].endswith((".", "?"))
    assert (parts[3].startswith(again), parts[4].startswith(accept)) == (True, True)


@pytest.mark.parametrize("part", ["where", "title", "text", "alert", "big"])
def test_overlong_text_is_cut_and_leaves_the_keys_visible(part):
    short = Screen("Run 1", "Fill", (("OK", "Done"),))
    long = Screen(**vars(short) | {part: "Wide " * 100})
    footer = slice(209 * 50, None)
    assert fits(short)
    assert not fits(long)
    assert frame_of(long)[footer] == frame_of(short)[footer]


def test_the_display_has_its_polarity_flipped_even_when_idle(crew):
    crew = crew()
    crew.wait(30)
    assert crew.electronics.lcd.pixels == frame_of(crew.screen)
    assert 0.5 < crew.electronics.lcd.longest_unflipped_s <= 1.0


def test_a_dead_keypad_is_named_on_the_screen_and_comes_back(crew):
    crew = crew()
    chip = crew.electronics.bus.targets.pop(0x34)
    crew.wait(1)
    assert crew.screen.alert.startswith("Keypad")
    crew.electronics.bus.targets[0x34] = chip
    crew.wait(2)
    crew.press("1")
    assert (crew.screen.title, crew.screen.alert) == ("Check the plate", "")
