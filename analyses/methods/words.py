"""The words that pages and dossiers print for the names in a run's inputs and results."""

import re

from calculations.braking.observed import speed_of_timer

UNITS = {"ft": "ft", "mph": "mph", "mphps": "mph/s", "s": "s", "pct": "%", "in": "in", "ppm": "ppm"}
_WORDS = {
    "accelerations_per_100_downgrades": "accelerations per 100 downgrades",
    "adhesion_for_design": "adhesion for the design rate",
    "approved_in": "approved cant deficiency",
    "authorized_mph": "authorized speed",
    "best_code_mph": "speed of the best code",
    "block_entry_acceleration": "block-entry acceleration",
    "build_up_ft": "dead time and build-up",
    "build_up_s": "brake build-up time",
    "cut_out_cars": "cars with brakes cut out",
    "degrees": "curvature (degrees)",
    "df_between": "degrees of freedom between",
    "df_within": "degrees of freedom within",
    "distance_ft": "stopping distance",
    "download_lasts_days": "days that a download counts for",
    "entry_mph": "entry speed",
    "follower_in": "follower's circuit",
    "freight_mph": "freight speed",
    "freight_vmax_mph": "freight curve speed",
    "holder": "fleet or car",
    "longest_safe_s": "longest safe delay",
    "max_entry_mph": "highest safe entry speed",
    "min_mphps": "worst rate",
    "mode_change_s": "mode change time",
    "mphps_per_10_mph": "change in rate (mph/s per 10 mph)",
    "n": "stops",
    "n_needed": "stops needed",
    "passenger_mph": "passenger speed",
    "profile": "grade profile (ft at %)",
    "r_squared": "R²",
    "recognition_s": "code recognition time",
    "response_ft": "response and mode change",
    "response_s": "response time",
    "sd_mphps": "standard deviation",
    "slow_distance_ft": "distance to slow",
    "slow_length_ft": "length to slow in",
    "slow_margin_ft": "margin in slowing",
    "summary": "result",
    "target_mph": "target speed",
    "test_lasts_days": "days that a test counts for",
    "top_mph": "top speed",
    "vmax_mph": "curve speed",
    "worst_margin_ft": "margin at worst",
}
# Names that can turn up inside a sentence. Others are left alone, since they may be a user's own text.
_IN_SENTENCES = re.compile(
    r"\b(recognition(_\d+)?_s|(response|brake_delay|mode_change|dead_time|build_up|delay)_s"
    r"|(authorized|target|entry)_mph|length_ft|grade_(pct|profile)|(elevation|cant_deficiency)_in)\b"
)


def unit_of(name: str) -> str:
    stem, _, ending = name.rpartition("_")
    return UNITS.get(ending, "") if stem and name not in ("mphps_per_10_mph", "follower_in") else ""


def noun(name: str) -> str:
    """`response_s` as "response time"."""
    if speed := speed_of_timer(name):
        return f"code recognition time at {speed:g} mph"
    stem = name.rpartition("_")[0] if unit_of(name) else name
    return _WORDS.get(name, stem.replace("_", " "))


def heading(name: str) -> str:
    """`margin_ft` as "Margin (ft)"."""
    words = f"{noun(name)} ({unit_of(name)})" if unit_of(name) else noun(name)
    return words[:1].upper() + words[1:]


def plain(text: str) -> str:
    """A result's sentence names settings as files and the API do. This is the same for a reader."""
    return _IN_SENTENCES.sub(lambda match: f"the {noun(match[0])}", text)


def change_in_words(key: str, value: float | bool) -> str:
    """One change of a scenario: `speed.15.recognition_s` and 3.2."""
    where, _, name = key.rpartition(".")
    kind, _, which = where.partition(".")
    place = {"speed": f" at {which} mph", "block": f" of block {which}", "section": f" of section {which}"}
    amount = ("on" if value else "off") if isinstance(value, bool) else f"{value:g} {unit_of(name)}".strip()
    words = f"{noun(name)}{place.get(kind, '')}: {amount}"
    return words[:1].upper() + words[1:]
