"""The limits of the occupancy checks that nobody publishes."""

from assets.limits import Limit, declare_limit

DOUBTS = declare_limit(
    Limit(
        name="doubtful_events",
        label="Doubtful events that add up to a finding",
        default=3,
        unit="events",
        reason="Traffic gives a doubtful event now and then, but seldom three on one circuit.",
        least=2,
        most=50,
    )
)
DOUBT_DAYS = declare_limit(
    Limit(
        name="doubtful_events_days",
        label="Period in which doubtful events add up",
        default=30,
        unit="days",
        reason="A circuit that loses trains now and then can go for weeks between losses.",
        least=1,
        most=365,
    )
)
SILENT_AFTER = declare_limit(
    Limit(
        name="logger_silent_s",
        label="Silence of a streaming logger",
        default=120,
        unit="s",
        reason="It outlasts a restart or a network hiccup, and is shorter than most headways.",
        least=10,
        most=3600,
    )
)
