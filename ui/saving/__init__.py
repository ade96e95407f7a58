"""Documents on disk: opening, saving and recovery. The questions to the user are in `ui.window`."""
