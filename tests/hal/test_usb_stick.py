import os
from pathlib import Path

import pytest

from provercal_hal.drivers.usb_stick import MountedStick
from provercal_hal.ports import DeviceFault


def test_nothing_is_copied_to_a_folder_with_no_stick_on_it(tmp_path):
    (tmp_path / "old.record").write_bytes(b"same")
    for name in ("old.record", "new.record"):
        with pytest.raises(DeviceFault, match="none plugged in"):
            MountedStick(tmp_path).put(name, b"same")
    assert not (tmp_path / "new.record").exists()


def test_a_copy_and_its_name_are_flushed_even_when_it_is_repeated(tmp_path, mocker):
    flushed = []
    mocker.patch.object(Path, "is_mount", lambda path: path == tmp_path)
    mocker.patch.object(os, "fsync", lambda descriptor: flushed.append(os.fstat(descriptor).st_ino))
    for _ in range(2):
        MountedStick(tmp_path).put("a.record", b"data")
    assert (tmp_path / "a.record").read_bytes() == b"data"
    assert flushed == 2 * [(tmp_path / "a.record").stat().st_ino, tmp_path.stat().st_ino]
