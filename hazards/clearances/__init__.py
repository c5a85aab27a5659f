"""Bad news leaves by measurement, or by two people."""
