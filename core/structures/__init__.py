"""Structure types: their inputs, and their resistance and load in each failure mode."""
