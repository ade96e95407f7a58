"""Estimates of a failure probability in standard normal space. Knows no structure."""
