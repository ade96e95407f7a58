"""Type names for vectorised code."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# One number in a deterministic check, or one number per trial in a sampler.
Real = float | Array
