"""Opens a backup, and checks all of it before anything is restored."""

import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from django.db.migrations.loader import MigrationLoader

from railcase.backups import FORMAT, MANIFEST
from records.errors import Refused


@dataclass(frozen=True)
class Backup:
    archive: ZipFile
    made: str
    migrations: list[tuple[str, str]]
    tables: dict[str, list[str]]
    sequences: dict[str, int]
    hashes: dict[str, str]

    def members(self, folder: str) -> list[str]:
        return [name for name in self.hashes if name.startswith(f"{folder}/")]


@contextmanager
def opened(path: Path) -> Iterator[Backup]:
    try:
        archive = ZipFile(path)
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from error
    except BadZipFile as error:
        raise Refused(f"{path} is not a Railcase backup, or is cut short.") from error
    with archive:
        backup = _described(path, archive)
        _check_members(path, backup)
        yield backup


def _described(path: Path, archive: ZipFile) -> Backup:
    try:
        manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] > FORMAT:
            raise Refused(f"{path} was made by a later Railcase. Upgrade this one first.")
        backup = Backup(
            archive,
            manifest["made"],
            [(app, name) for app, name in manifest["migrations"]],
            *(dict(manifest[part]) for part in ("tables", "sequences", "sha256")),
        )
    except (KeyError, TypeError, ValueError, BadZipFile, zlib.error) as error:
        raise Refused(f"{path} is not a Railcase backup, or its manifest is damaged.") from error
    known = MigrationLoader(None).graph.nodes
    if later := [key for key in backup.migrations if key not in known]:
        raise Refused(
            f"{path} was made by a later Railcase (it has {'.'.join(later[0])}). Upgrade this one first."
        )
    return backup


def _check_members(path: Path, backup: Backup) -> None:
    for name in dict.fromkeys([*backup.hashes, *(f"tables/{table}.tsv" for table in backup.tables)]):
        if ".." in PurePosixPath(name).parts or "//" in name:
            raise Refused(f"{path} is damaged: {name} is not a name that a backup holds.")
        try:
            with backup.archive.open(name) as member:
                whole = hashlib.file_digest(member, "sha256").hexdigest() == backup.hashes[name]  # type: ignore[arg-type]
        except (KeyError, BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError):
            whole = False
        if not whole:
            raise Refused(f"{path} is damaged: {name} is missing or does not match its hash.")
