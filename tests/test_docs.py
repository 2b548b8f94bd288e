"""The manual names only files, headings, commands and flags that exist."""

import re
import shlex
from pathlib import Path

import pytest

from provercal_firmware import cli as device
from provercal_host import cli as office
from provercal_sim import cli as simulator

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = {"provercal": office, "provercal-sim": simulator, "provercal-device": device}
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", text_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"


@every_page
def test_named_source_files_and_folders_exist(page):
    tops = [ROOT / name for name in ("firmware", "hal", "host", "sim", "tests")]
    paths = [
        f"{path.as_posix().replace('provercal_', '')}{'/' * path.is_dir()}"
        for top in tops
        for path in top.rglob("*")
    ]
    for named in re.findall(r"`([a-z_][\w/]*(?:\.py|/))`", text_of(page)):
        assert any(path.endswith("/" + named.replace("provercal_", "")) for path in paths), named


def test_the_example_of_the_testing_api_runs():
    (example,) = re.findall(r"(?s)```python\n(.*?)```", text_of(ROOT / "docs" / "simulator.md"))
    names = {}
    exec(example, names)
    assert names["record"].status == "finished"


def test_each_example_command_is_one_that_the_programs_take():
    blocks = re.findall(r"(?s)```sh\n(.*?)```", "\n".join(map(text_of, PAGES)))
    lines = re.findall(r"(?m)^ *(provercal[^#\[\n]*)(?:#|$)", "".join(blocks))
    assert len(lines) > 25
    for line in lines:
        command, *arguments = shlex.split(line.replace("\\", "/"))
        assert COMMANDS[command]._parser().parse_args(arguments).handler, line
