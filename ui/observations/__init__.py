"""Fitting laws to observations, and earth dam records. These modules load pyqtgraph: import them late."""
