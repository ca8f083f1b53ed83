"""Names for the array types, and the tolerance on time that all modules share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# Two times closer than this many years are the same moment: k / 12 is not exact in binary.
INSTANT = 1e-11
