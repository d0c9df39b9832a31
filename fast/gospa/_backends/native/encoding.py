"""A base distance and two sets of points, as the kernels take them."""

from weakref import WeakKeyDictionary

import numpy as np

from ..._bases import DIMENSIONS, NAMES, Base, Mahalanobis
from ..._frames import Packed
from ..._inputs import Floats
from . import anchoring
from .space import GIVEN, MAHALANOBIS, NARROW, WHITENED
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
    shape, whiten = _prepared(base)
    return (WHITENED, shape, whiten(x), whiten(y)) if whiten else (MAHALANOBIS, shape, x, y)


def encode_frame(base: Base, x: Floats, y: Floats, limit: int) -> Encoded | None:
    """`encode`, or where anchors pay, all the distances: then None also stands for a bad point."""
    if isinstance(base, Mahalanobis) and x.shape[1] == len(base.covariance):
        shape, whiten = _prepared(base)
        few, many = (x, y) if len(x) <= len(y) else (y, x)
        if whiten and len(x) * len(y) <= limit and anchoring.pays(len(few), *many.shape):
            if (matrix := anchoring.distances(shape, whiten, few, many)) is None:
                return None
            sets = matrix, np.empty((len(many), 0))
            return (GIVEN, NO_SHAPE, *sets) if few is x else (GIVEN, NO_SHAPE, *sets[::-1])
    return encode(base, x, y)


def encode_frames(base: Base, frames: Packed) -> Encoded | None:
    """`encode`, or None if `encode_frame` might round one of these frames in another way."""
    dim, sizes = frames.x.shape[1], frames.sizes
    is_whitened = isinstance(base, Mahalanobis) and dim > NARROW
    if is_whitened and anchoring.pays(sizes.min(axis=1), sizes.max(axis=1), dim).any():
        return None
    return encode(base, frames.x, frames.y)


def _prepared(base: Mahalanobis) -> tuple[Floats, Whitener | None]:
    if (prepared := _SHAPES.get(base)) is None:
        dim = len(base.covariance)
        shape = np.vstack([base.whitening, base.reach, np.zeros((3, dim))])
        prepared = _SHAPES[base] = shape, Whitener(base.whitening) if dim > NARROW else None
    return prepared
