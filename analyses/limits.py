"""The limits of the analyses that no rule or report gives."""

from assets.limits import Limit, declare_limit
from calculations.recorder.results import Rules

DOWNGRADES = declare_limit(
    Limit(
        name="recorder_downgrades",
        label="Clean downgrades needed of each car",
        default=Rules.min_downgrades,
        unit="downgrades",
        reason="59 clean downgrades show, at 95% confidence, that fewer than 1 in 20 are taken under power.",
        least=1,
    )
)
DOWNLOAD_DAYS = declare_limit(
    Limit(
        name="recorder_download_days",
        label="How long a recorder download counts",
        default=368,
        unit="days",
        reason="Driving habits change. This allows a download at each car's annual inspection.",
        least=1,
        most=1840,
    )
)
TEST_SPEED_SHARE = declare_limit(
    Limit(
        name="brake_test_speed_pct",
        label="Slowest brake test that counts, as a share of top speed",
        default=90,
        unit="%",
        reason="The rate falls as speed rises, so slow stops flatter it. Few test runs reach top speed.",
        least=50,
        most=100,
    )
)
ASSUMED_TOP_SPEED = declare_limit(
    Limit(
        name="brake_test_assumed_mph",
        label="Top speed assumed where none is on record",
        default=50,
        unit="mph",
        reason="A line with no block, cab code or braking model still needs brake tests from running speed.",
        least=10,
        most=250,
    )
)
BRAKE_TEST_DAYS = declare_limit(
    Limit(
        name="brake_test_days",
        label="How long a brake test supports a rate",
        default=1840,
        unit="days",
        reason="Brakes wear and are rebuilt. 49 CFR 229.29 allows at most this long between overhauls.",
        least=30,
        most=7300,
    )
)
BY_NAME = {
    limit.name: limit
    for limit in (DOWNGRADES, DOWNLOAD_DAYS, TEST_SPEED_SHARE, ASSUMED_TOP_SPEED, BRAKE_TEST_DAYS)
}
