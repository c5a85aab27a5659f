"""Gathers event recorder downloads."""

from analyses.gathering import Gathered
from analyses.gathering.field_data import files_of
from analyses.gathering.vehicles import add_codes, fleets_of
from analyses.kinds import AnalysisKind
from assets.models import Line
from records.errors import Refused


def gather(line: Line) -> Gathered:
    """The download that ends last speaks for a fleet, so that an old clean one cannot clear a finding."""
    found = Gathered({"downloads": [], "time_zone": line.time_zone}, [])
    for fleet in fleets_of(line, found):
        kept, pins = files_of(fleet, AnalysisKind.RECORDER)
        latest = max(kept, key=lambda file: file.ends_at.timestamp() if file.ends_at else 0, default=None)
        download = {"fleet": fleet.code, "name": latest and latest.name, "sha256": latest and latest.sha256}
        found.inputs["downloads"].append(download)
        found.files |= {latest.name: latest.sha256} if latest else {}
        found.subjects.append((fleet, pins))
    if not found.subjects:
        raise Refused(f"{line.code} has no fleet whose recorders could be audited.")
    add_codes(line, found)
    return found
