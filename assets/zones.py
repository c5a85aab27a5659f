"""Time zones by the names that people use."""

from zoneinfo import available_timezones

US_ZONES = {
    "America/New_York": "Eastern",
    "America/Chicago": "Central",
    "America/Denver": "Mountain",
    "America/Phoenix": "Arizona",
    "America/Los_Angeles": "Pacific",
    "America/Anchorage": "Alaska",
    "Pacific/Honolulu": "Hawaii",
    "America/Puerto_Rico": "Puerto Rico",
}


def zone_choices() -> list[tuple[str, str]]:
    usual = [(zone, f"{name} ({zone})") for zone, name in US_ZONES.items()]
    return [("", ""), *usual, *((zone, zone) for zone in sorted(available_timezones() - US_ZONES.keys()))]


def zone_named(text: str) -> str:
    """America/Chicago for "Central" or "Central Time". Any other text is returned as it is."""
    wanted = text.casefold().removesuffix(" time")
    return next((zone for zone, name in US_ZONES.items() if name.casefold() == wanted), text)
