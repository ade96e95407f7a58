"""Observed series: reading, fitting laws, and the earth dam forecast."""
