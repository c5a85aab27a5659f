"""The files of measurements that are kept for a fleet."""

from functools import lru_cache

from django.core.files import File

from analyses.brake_test_files import BrakeTests, read_brake_tests
from analyses.gathering import Pins
from analyses.models import DataFile
from assets.models import Asset
from records.errors import Refused
from records.evidence.snapshots import all_of
from records.files import blobs


def open_intact(name: str, sha256: str) -> "File[bytes]":
    if not blobs.is_intact(sha256):
        raise Refused(f"The stored copy of {name} is missing or altered. Add the file again.")
    return blobs.open_stored(sha256)


def files_of(fleet: Asset, service: str) -> tuple[list[DataFile], Pins]:
    kept = list(DataFile.objects.filter(fleet=fleet))
    return [file for file in kept if file.service == service], [fleet, all_of(DataFile, kept, fleet=fleet)]


def brake_tests_in(file: DataFile) -> BrakeTests:
    """The result is shared, so never alter it."""
    with open_intact(file.name, file.sha256) as stored:
        return _parsed(stored.read(), file.name)


@lru_cache(maxsize=4)
def _parsed(content: bytes, name: str) -> BrakeTests:
    """Every analysis of a line reads its fleets' tests again."""
    return read_brake_tests(content, name=name)
