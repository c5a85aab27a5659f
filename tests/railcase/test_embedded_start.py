"""The embedded database starts while a command gets ready."""

import psutil
import pytest

from railcase import postgres


def test_ctrl_c_while_the_database_is_made_leaves_no_process_and_no_half_made_database(tmp_path):
    before, started = set(psutil.Process().children()), []

    def interrupt():
        started.extend(set(psutil.Process().children()) - before)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), postgres.running(tmp_path, meanwhile=interrupt):
        pass
    assert [each.is_running() for each in started] == [False]
    assert not (tmp_path / "postgres").exists()
