"""Summaries of rates, analysis of variance, regression and the distribution-free bound."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, linear_regression, stdev

from calculations.brake_tests.distributions import f_above, t_beyond, t_leaving
from calculations.brake_tests.stops import RATE_RANGE_MPHPS
from calculations.checks import BadInput, within

KINDS = ("full", "partial", "cut_out")


@dataclass(frozen=True)
class Summary:
    """A group of stops. Groups of one grouping share no stop; groupings may cover the same ones."""

    grouping: str
    group: str
    n: int
    mean_mphps: float
    sd_mphps: float | None = None
    min_mphps: float | None = None
    condition: str = ""
    kind: str = "full"

    def __post_init__(self) -> None:
        within("n", self.n, 1, 10**8)
        within("mean_mphps", self.mean_mphps, *RATE_RANGE_MPHPS)
        if self.sd_mphps is not None:
            within("sd_mphps", self.sd_mphps, 0, RATE_RANGE_MPHPS[1])
        if self.min_mphps is not None:
            within("min_mphps", self.min_mphps, *RATE_RANGE_MPHPS)
            if self.min_mphps > self.mean_mphps + 1e-9:
                raise BadInput("min_mphps cannot exceed mean_mphps.", "min_mphps")
        if self.kind not in KINDS:
            raise BadInput(f"kind must be one of {', '.join(KINDS)}, not {self.kind!r}.", "kind")
        object.__setattr__(self, "condition", self.condition.strip().lower())

    @property
    def worst_known_mphps(self) -> float:
        """Some stop was at least this bad, even where the minimum is not given."""
        return self.mean_mphps if self.min_mphps is None else self.min_mphps


@dataclass(frozen=True)
class Anova:
    grouping: str
    f: float
    df_between: int
    df_within: int
    p: float


@dataclass(frozen=True)
class Regression:
    """Rate against initial speed. `low` and `high` are the slope's 95% interval."""

    group: str
    n: int
    intercept_mphps: float
    mphps_per_10_mph: float
    low: float
    high: float
    r_squared: float
    p: float


def summarise(
    grouping: str, group: str, rates: Sequence[float], condition: str = "", kind: str = "full"
) -> Summary:
    sd = stdev(rates) if len(rates) > 1 else None
    mean = min(max(fmean(rates), min(rates)), max(rates))
    return Summary(grouping, group, len(rates), mean, sd, min(rates), condition, kind)


def pooled(groups: Sequence[Summary], group: str = "all") -> Summary:
    """What summarising the stops of all the groups together would give."""
    n = sum(g.n for g in groups)
    between, inside = _squares(groups)
    sd = math.sqrt((between + inside) / (n - 1)) if inside is not None and n > 1 else None
    minima = [g.min_mphps for g in groups if g.min_mphps is not None]
    worst = min(minima) if len(minima) == len(groups) else None
    condition = groups[0].condition if len({g.condition for g in groups}) == 1 else ""
    return Summary(groups[0].grouping, group, n, _mean(groups), sd, worst, condition, groups[0].kind)


def anova(groups: Sequence[Summary]) -> Anova | None:
    """One-way analysis of variance; None where there is nothing to compare, or no spread to compare with."""
    between, inside = _squares(groups)
    df_between, df_within = len(groups) - 1, sum(g.n for g in groups) - len(groups)
    if not df_between or inside is None or inside < 1e-12:
        return None
    f = (between / df_between) / (inside / df_within)
    return Anova(groups[0].grouping, f, df_between, df_within, f_above(f, df_between, df_within))


def regression(group: str, speeds_mph: Sequence[float], rates: Sequence[float]) -> Regression | None:
    n = len(rates)
    if n < 3 or stdev(speeds_mph) < 1e-6 or stdev(rates) < 1e-9:
        return None
    slope, intercept = linear_regression(speeds_mph, rates)
    r_squared = min(1.0, (slope * stdev(speeds_mph) / stdev(rates)) ** 2)
    error = stdev(rates) / stdev(speeds_mph) * math.sqrt((1 - r_squared) / (n - 2))
    reach = t_leaving(0.05, n - 2) * error
    p = t_beyond(slope / error, n - 2) if error else 0.0
    return Regression(
        group, n, intercept, 10 * slope, 10 * (slope - reach), 10 * (slope + reach), r_squared, p
    )


def share_bounded(n: int, confidence: float) -> float:
    """The share of all stops that beat the worst of `n`, whatever their distribution."""
    return (1 - confidence) ** (1 / n) if n else 0.0


def stops_needed(coverage: float, confidence: float) -> int:
    return math.ceil(math.log(1 - confidence) / math.log(coverage) - 1e-9)


def normal_share_above(summary: Summary, rate_mphps: float) -> float | None:
    """An estimate for the reader only: real rates are not normal, so no verdict uses it."""
    return 1 - NormalDist(summary.mean_mphps, summary.sd_mphps).cdf(rate_mphps) if summary.sd_mphps else None


def _mean(groups: Sequence[Summary]) -> float:
    return fmean([g.mean_mphps for g in groups], [g.n for g in groups])


def _squares(groups: Sequence[Summary]) -> tuple[float, float | None]:
    """Sums of squares between and within the groups."""
    mean = _mean(groups)
    between = sum(g.n * (g.mean_mphps - mean) ** 2 for g in groups)
    if any(g.sd_mphps is None and g.n > 1 for g in groups):
        return between, None
    return between, sum((g.n - 1) * (g.sd_mphps or 0) ** 2 for g in groups)
