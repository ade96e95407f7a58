"""Plots. They import pyqtgraph, which is slow to load: import them where a plot is first shown."""
