"""A record names its owner by an account's username, which means nothing to an outside reader."""

from dossiers.document.whole import Document
from records.models import User


def name_in_full(data: Document) -> None:
    """An owner who has no account, such as a department, stays as it was typed."""
    names = dict(User.objects.exclude(name="").values_list("username", "name"))
    controls = [control for hazard in data["hazards"] for control in hazard["controls"]]
    for owned in (*data["hazards"], *controls, *data["duties"]):
        owned["owner"] = names.get(owned["owner"], owned["owner"])
    steps = [step for each in data["recommendations"] for step in each["steps"]]
    follow_ups = [step for each in data["occurrences"] for step in each["follow_ups"]]
    for task in (*data["recommendations"], *steps, *follow_ups):
        task["responsible"] = names.get(task["responsible"], task["responsible"])
    for occurrence in data["occurrences"]:
        occurrence["investigator"] = names.get(occurrence["investigator"], occurrence["investigator"])
