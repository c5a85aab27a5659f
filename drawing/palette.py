"""The colours that charts share with the pages."""

INK = "#1c2530"
MUTED = "#566270"
RULE = "#d5dae0"
ACCENT = "#17508c"
BAD = "#b3261e"
WARN = "#8a5a00"
GOOD = "#1d6b3f"
PAPER = "#ffffff"


def tint(colour: str, strength: float = 0.14) -> str:
    """A `#rrggbb` colour mixed with white. Unlike opacity, it prints the same everywhere."""
    channels = bytes.fromhex(colour.removeprefix("#"))
    return "#" + bytes(round(255 - (255 - channel) * strength) for channel in channels).hex()
