"""A base distance and two sets of points, as the kernels take them."""

from weakref import WeakKeyDictionary

import numpy as np

from ..._bases import DIMENSIONS, NAMES, Base, Mahalanobis
from ..._inputs import Floats
from .space import MAHALANOBIS, NARROW, WHITENED
from .whitening import Whitener

# The first four fields of a `Space`. A named tuple would add a tenth to a small problem's time.
Encoded = tuple[int, Floats, Floats, Floats]

NO_SHAPE = np.empty((0, 0))
_KINDS = {name: kind for kind, name in enumerate(NAMES)}
_SHAPES: WeakKeyDictionary[Mahalanobis, tuple[Floats, Whitener | None]] = WeakKeyDictionary()


def encode(base: Base, x: Floats, y: Floats) -> Encoded | None:
    """None if the kernels lack this base, or it is not one for this dimension."""
    if isinstance(base, str):
        if base in DIMENSIONS and x.shape[1] != DIMENSIONS[base]:
            return None
        return _KINDS[base], NO_SHAPE, x, y
    if not isinstance(base, Mahalanobis) or x.shape[1] != len(base.covariance):
        return None
    if base not in _SHAPES:
        whitener = Whitener(base.whitening) if x.shape[1] > NARROW else None
        _SHAPES[base] = np.vstack([base.whitening, np.zeros((3, x.shape[1])), base.reach]), whitener
    shape, whiten = _SHAPES[base]
    return (WHITENED, shape, whiten(x), whiten(y)) if whiten else (MAHALANOBIS, shape, x, y)
