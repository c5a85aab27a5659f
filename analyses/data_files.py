"""Keeps a file of brake tests or a recorder download, once it is known to be readable."""

import shutil
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.files import File
from django.utils import timezone

from analyses.brake_test_files import read_brake_tests
from analyses.kinds import AnalysisKind
from analyses.models import DataFile
from analyses.runs import RUNNERS, refusing
from assets.models import Asset
from records.errors import Refused
from records.files import blobs
from records.history.acts import Act


def add_data_file(act: Act, fleet: Asset, service: str, file: "File[bytes]") -> DataFile:
    act.require(*RUNNERS)
    name = Path(file.name or "file").name[-200:]
    with refusing():
        ends_at = _last_sample(file, name, fleet) if service == AnalysisKind.RECORDER else None
        if service == AnalysisKind.BRAKE_TESTS:
            read_brake_tests(file.read(), name=name)
    sha256 = blobs.store(file)
    if same := DataFile.objects.filter(fleet=fleet, service=service, sha256=sha256).first():
        return same
    # A run lists its files by name, so two on one line must not share one.
    if DataFile.objects.filter(fleet__line=fleet.line, name=name).exists():
        name = f"{sha256[:8]}-{name}"
    return DataFile.objects.create(fleet=fleet, service=service, name=name, sha256=sha256, ends_at=ends_at)


def _last_sample(file: "File[bytes]", name: str, fleet: Asset) -> datetime | None:
    from analyses.recorder_files import read_log

    with TemporaryDirectory() as folder:
        with (path := Path(folder, "log")).open("wb") as copy:
            shutil.copyfileobj(file, copy)
        log, _ = read_log(path, fleet.zone, name=name)
    last = log.moment(int(log.time_us.argmax())) if len(log.time_us) else None
    if last and last > timezone.now() + timedelta(days=1):
        raise Refused(f"{name} ends in the future, on {last:%Y-%m-%d}. Check the recorder's clock.")
    return last
