"""The project file: its model, reading, checking and saving."""
