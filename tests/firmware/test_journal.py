import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from provercal_firmware.storage import Folder, Storage
from provercal_firmware.storage.journal import Journal
from provercal_sim.devices.disk import Disk


@pytest.fixture
def written(tmp_path):
    journal = Journal(Storage(Folder(tmp_path)), "job")
    for value in "abc":
        journal.append({"value": value})
    return tmp_path / "job"


def values(path):
    return "".join(
        entry["value"] for entry in Journal(Storage(Folder(path.parent)), path.name).entries
    )


@pytest.mark.parametrize("tail", [b"", bytes(100)], ids=["cut", "zeros"])
def test_a_last_entry_torn_at_any_byte_costs_nothing_else(written, tail):
    whole = written.read_bytes()
    for length in range(whole.rindex(b"\n"), len(whole)):
        written.write_bytes(whole[:length] + tail)
        journal = Journal(Storage(Folder(written.parent)), "job")
        journal.append({"value": "d"})
        assert values(written) == "abd"
        assert not journal.has_gap


def test_damage_in_the_middle_is_a_gap_and_its_text_is_kept(written):
    written.write_bytes(written.read_bytes().replace(b'"b"', b'"x"'))
    journal = Journal(Storage(Folder(written.parent)), "job")
    assert journal.has_gap
    assert '"x"' in journal.unreadable[0]


def test_a_whole_last_entry_that_has_decayed_is_a_gap_too(written):
    written.write_bytes(written.read_bytes().replace(b'"c"', b'"x"'))
    assert Journal(Storage(Folder(written.parent)), "job").has_gap


def test_a_write_syncs_the_file_and_then_its_folder(tmp_path, mocker):
    synced = []
    mocker.patch("os.fsync", side_effect=lambda fd: synced.append(os.fstat(fd)))
    Storage(Folder(tmp_path)).append("job", b"entry")
    assert synced[0].st_size == 5
    assert [each.st_ino for each in synced] == [
        (tmp_path / "job").stat().st_ino,
        tmp_path.stat().st_ino,
    ]


def test_zeros_in_place_of_an_entrys_start_do_not_spoil_the_one_before(written):
    whole = written.read_bytes()
    start = whole.rindex(b"\n")
    written.write_bytes(whole[:start] + bytes(5) + whole[start + 5 :])
    assert values(written) == "ab"


@given(st.integers(0, 200), st.integers(0, 30), st.binary(max_size=30))
def test_no_damage_makes_an_entry_that_was_never_written(at, length, noise):
    disk = Disk()
    journal = Journal(Storage(disk), "job")
    written = [journal.append({"value": value}) for value in "abcdef"]
    whole = disk.read("job")
    disk.put("job", whole[:at] + noise + whole[at + length :])
    found = Journal(Storage(disk), "job").entries
    assert all(entry in written for entry in found)
    assert len(found) >= 3
