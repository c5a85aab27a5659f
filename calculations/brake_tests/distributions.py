"""The tails of the F and t distributions. SciPy has them, but takes longer to load than a study takes."""

import math

_TINY = 1e-300


def f_above(f: float, df_between: float, df_within: float) -> float:
    """The chance of a larger F."""
    total = df_within + df_between * f
    return _beta_below(df_within / total, df_between * f / total, df_within / 2, df_between / 2)


def t_beyond(t: float, df: float) -> float:
    """The chance of a t further from zero, on either side."""
    return f_above(t * t, 1, df)


def t_leaving(share: float, df: float) -> float:
    """The t that leaves this share beyond it, both sides together."""
    low, high = 0.0, 1e4
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if t_beyond(middle, df) > share else (low, middle)
    return high


def _beta_below(x: float, rest: float, a: float, b: float) -> float:
    """The regularized incomplete beta function, by its continued fraction. `rest` is 1 − x."""
    if x <= 0 or rest <= 0:
        return float(x > 0)
    if x > (a + 1) / (a + b + 2):
        return 1 - _tail(rest, x, b, a)
    return _tail(x, rest, a, b)


def _tail(x: float, rest: float, a: float, b: float) -> float:
    fraction, ahead, behind = 1.0, 1.0, 0.0
    for step in range(1, 100_000):
        m = step // 2
        top = -(a + m) * (a + b + m) if step % 2 else m * (b - m)
        term = top * x / ((a + step - 1) * (a + step))
        behind = 1 / (1 + term * behind or _TINY)
        ahead = 1 + term / ahead or _TINY
        fraction *= ahead * behind
        if abs(ahead * behind - 1) < 1e-15:
            break
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log(rest) - log_beta) / (a * fraction)
