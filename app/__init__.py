"""Entry points: the command line and the window's start-up."""

import os

# Runs have threads of their own, and a second pool inside NumPy would only compete with them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
