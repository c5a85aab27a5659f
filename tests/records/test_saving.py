import errno

import pytest

from records.errors import Refused
from records.files.saving import save_whole


def test_a_full_disk_spoils_no_earlier_file(tmp_path):
    def pieces():
        yield b"new"
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "out.csv").write_bytes(b"old")
    with pytest.raises(Refused, match="No space left"):
        save_whole(path, pieces())
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_private_file_stays_private_and_a_link_stays_a_link(tmp_path):
    path, link = tmp_path / "out.csv", tmp_path / "latest.csv"
    path.touch(0o600)
    link.symlink_to(path)
    save_whole(path, [b"first"])
    save_whole(link, [b"sec", b"ond"])
    assert (path.stat().st_mode & 0o777, link.is_symlink(), path.read_bytes()) == (0o600, True, b"second")
