from pathlib import Path

import pytest

from provercal_host.register.editing import LabVersion
from provercal_host.register.file_text import TableChange


def changed(data, *change):
    return LabVersion(Path("lab.toml"), data).changed(TableChange(*change)).data


@pytest.mark.parametrize(
    "text",
    [
        'operator = [{ name = "A" }, { name = "Z" }]  # inline\n',
        '[[ "Operator" ]]\r\nName   = "A"  # first\n\n# next\r\n[[ "Operator" ]]\r\nname = "Z"',
        '[lab]\nname = “pasted”\naddress = """\n[[operator]]\n"""\n[[operator]]\nname = "A"\n',
        '{\n "operator": [\n  {\n   "name": "A"\n  }\n ]\n}\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_only_the_value_changes(text, encoding):
    new = changed(text.encode(encoding), "operator", 1, {"name": "A"}, {"name": "B"})
    assert new.decode(encoding).rstrip() == text.replace('"A"', '"B"').rstrip()


@pytest.mark.parametrize("text", ['operator = [{ name = "A" }]', '[operator]\nname = "A"', ""])
def test_an_entry_is_added_however_its_list_is_written(text):
    number = 2 if text else 1
    new = changed(f"format = 1\n{text}".encode(), "operator", number, {}, {"name": '[[x]]\n"Ł'})
    assert LabVersion(Path(), new).tables("operator")[number - 1] == {"name": '[[x]]\n"Ł'}


def test_rows_and_sub_tables_keep_their_comments():
    text = (
        '[[job]]\nid = "J"\n[[job.drops]]\nstandard = "A"\n[[job.drops]]\nstandard = "B"  # small\n'
        '[job.neck]\nsphere = "2 in"  # steel\n\n# the end\n'
    )
    before = {"drops": [{"standard": "A"}, {"standard": "B"}], "neck": {"sphere": "2 in"}}
    after = {"runs": 3, "drops": [{"standard": "B"}], "neck": {"sphere": "3 in"}}
    new = changed(text.encode(), "job", 1, before, after).decode()
    assert new.replace("\n\n", "\n") == (
        '[[job]]\nid = "J"\nruns = 3\n[[job.drops]]\nstandard = "B"  # small\n'
        '[job.neck]\nsphere = "3 in"  # steel\n# the end\n'
    )
