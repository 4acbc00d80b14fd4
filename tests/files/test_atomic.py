from pathlib import Path

import pytest

from stabilitylib import InputError
from stabilitylib.files.atomic import write_atomically, write_keeping


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    target = tmp_path / "report.pdf"
    target.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_an_edited_export_is_kept(tmp_path):
    target = tmp_path / "table.csv"
    assert write_keeping(target, b"ours") == write_keeping(target, b"ours") == target
    target.write_bytes(b"edited")
    assert write_keeping(target, b"ours").name == "table-2.csv"
    assert target.read_bytes() == b"edited"
