"""Builds the Windows installer, and verifies it under Wine."""
