"""Runs and other long work, kept off the window's thread."""
