"""The makers whose changes of name are public knowledge."""

from assets.models import Alias, Manufacturer
from records.history.acts import Act

MAKERS = {
    "GRS/Alstom": ("GRS", "Alstom", "General Railway Signal"),
    "US&S/Ansaldo": ("US&S", "Ansaldo", "Union Switch & Signal"),
}


def load(act: Act) -> None:
    """Once an agency has any manufacturer, the list is its own."""
    if Manufacturer.everything.exists():
        return
    for name, aliases in MAKERS.items():
        maker = Manufacturer.objects.create(name=name)
        Alias.objects.bulk_create(Alias(manufacturer=maker, name=alias) for alias in aliases)
