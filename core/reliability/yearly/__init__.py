"""The risk year by year: some inputs are drawn once per life, and the others afresh each year."""
