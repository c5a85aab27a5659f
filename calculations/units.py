"""Conversions between the units that US signal engineers use."""

FPS_PER_MPH = 5280 / 3600
# Gravity is 21.93 mph/s, and a grade of 1% gives a hundredth of it.
MPHPS_PER_GRADE_PCT = 0.2193
