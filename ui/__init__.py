"""The window. Qt only: every number comes from the core."""
