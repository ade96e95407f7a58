"""Standard normals, several times faster than NumPy's own, which cost more than most structures do.

The Box–Muller transform in single precision runs on the processor's vector units. A value is good
to about seven digits, and the radius takes further random bits where it is large, so no tail is cut.
"""

from __future__ import annotations

import math

import numpy as np

from core.probability.arrays import Array

_PAIRS = 2**17  # at a time: long loops leave the interpreter to other threads, and these still fit in cache
_FEW = 4096  # NumPy's own are quicker for fewer than this
# Below this, 32 bits resolve the radius less finely than single precision does.
_COARSE = 2**16
# Just under 2⁻³², so that no uniform rounds up to 1 and no normal is exactly 0.
_UNIFORM = np.float32(2.0**-32 * (1 - 2.0**-24))
_TURN = np.float32(math.pi * 2.0**-31)


def normals(random: np.random.Generator, rows: int, columns: int, kind: type = np.float64) -> Array:
    count = rows * columns
    if count < _FEW:
        return random.standard_normal((rows, columns)).astype(kind, copy=False)
    result: Array = np.empty(count + count % 2, dtype=kind)
    for start in range(0, len(result), 2 * _PAIRS):
        _fill(random, result[start : start + 2 * _PAIRS].reshape(2, -1))
    return result[:count].reshape(rows, columns)


def _fill(random: np.random.Generator, pairs: Array) -> None:
    bits = np.asarray(random.bit_generator.random_raw(pairs.shape[1])).view(np.uint32).reshape(2, -1)
    radius, angle = bits[0].astype(np.float32), bits[1].view(np.int32).astype(np.float32)
    far = np.flatnonzero(bits[0] < _COARSE)
    radius[far] += 1 - random.random(len(far))
    radius *= _UNIFORM
    np.sqrt(np.multiply(np.log(radius, out=radius), -2, out=radius), out=radius)
    angle += 0.5
    angle *= _TURN
    for turn, out in zip((np.cos, np.sin), pairs, strict=True):
        np.multiply(turn(angle), radius, out=out)
