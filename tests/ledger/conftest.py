import pytest


@pytest.fixture(autouse=True)
def own_folders(settings, tmp_path, monkeypatch):
    """Checkpoints and reports outlive a test's database, so each test has its own."""
    settings.KEYS = tmp_path / "keys"
    settings.MEDIA_ROOT = tmp_path / "storage"
    monkeypatch.setattr("ledger.verification._path", lambda: tmp_path / "verification.json")
