import re
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.core.management.base import CommandParser

from dossiers.integrity.certificates import fingerprint_of
from dossiers.integrity.checking import Checked, check_file
from dossiers.models import Dossier
from ledger import chain, checkpoints
from ledger.verification import verify
from railcase.database import exists, ready
from records.errors import Refused


class Command(BaseCommand):
    help = "Check the ledger, or a dossier."
    examples = (
        "railcase verify",
        "railcase verify dossier.pdf --signer agency.pem",
    )
    # An auditor checks a dossier where there is no database, so this command starts one only if it must.
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", nargs="?", type=Path, metavar="FILE", help="a dossier, or its evidence bundle"
        )
        parser.add_argument(
            "--signer",
            metavar="CERTIFICATE",
            help="the certificate that must have signed it: a file, or its SHA-256",
        )

    def handle(self, *args: Any, file: Path | None, **options: Any) -> None:
        signer = options.get("signer")
        if file is None and signer is not None:
            raise CommandError("--signer goes with a FILE.", returncode=2)
        if file is None:
            with ready():
                return self.check_ledger()
        fingerprint = "" if signer is None else _fingerprint(signer)
        try:
            checked = check_file(file, fingerprint)
            self.stdout.write("\n".join(checked.lines))
            self.stdout.write(_against_ledger(checked))
        except OSError as error:
            raise Refused(f"{file} cannot be read: {error.strerror}.") from error
        except Refused as error:
            raise Refused(f"{file} failed verification. {error}") from error

    def check_ledger(self) -> None:
        report = verify()
        for name, fault in report.checks.items():
            self.stdout.write(f"{name}: {fault or 'no fault found.'}")
        self.stdout.write(f"Entries: {report.entries}. Covered by a checkpoint: {report.signed_up_to}.")
        if report.faults:
            raise Refused(f"The ledger failed verification. {report.faults[0]}")
        if made := checkpoints.make():
            self.stdout.write(f"Signed a checkpoint at entry {made.position}.")


def _fingerprint(signer: str) -> str:
    if re.fullmatch("[0-9a-f]{64}", digits := re.sub("[: ]", "", signer.lower())):
        return digits
    try:
        return fingerprint_of(Path(signer).read_bytes())
    except (OSError, Refused) as error:
        raise Refused(
            f"“{signer}” is neither a SHA-256 nor a certificate's file that can be read."
        ) from error


def _against_ledger(checked: Checked) -> str:
    manifest = checked.manifest
    if not exists():
        return "Ledger: not checked, because there is no database here."
    if manifest["control"]["installation"] != checkpoints.public_key():
        return "Ledger: not checked, because this installation did not write the dossier."
    if not (head := manifest["head"]):
        return "Ledger: not checked, because the dossier names no entry."
    with ready():
        if fault := chain.head_fault(head["position"], head["hash"], "the dossier") or chain.first_fault():
            raise Refused(fault)
        kept = Dossier.everything.filter(sha256=checked.sha256).first()
    if manifest["control"]["issued_by"] and not kept:
        raise Refused("It says that it was issued here, but no issue that is kept here is this file.")
    told = f"Ledger: entry {head['position']} is as the dossier names it, and the chain is unbroken."
    return told + (f" This file is kept here as dossier {kept.pk}." if kept else "")
