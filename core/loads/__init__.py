"""Load formulas shared by the structures."""
