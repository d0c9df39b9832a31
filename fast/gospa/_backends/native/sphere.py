"""`_bases.great_circle` on lanes."""

import math

import numpy as np

from ..._bases import EARTH_RADIUS, SAFE_LOW
from .compiling import helper, inlined
from .lanes import Lanes, repeat
from .series import arctangent, sine


@inlined
def east_of_greenwich(longitude: float) -> float:
    """The same longitude, exactly, from -180 to 180."""
    if abs(longitude) > 360:
        longitude = np.fmod(longitude, 360.0)
    return longitude - 360.0 * ((longitude > 180) - (longitude < -180))


@helper
def unit_vector(latitude: Lanes, longitude: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    radius = sine(90.0 - abs(latitude))
    mirrored = np.maximum(np.minimum(longitude, 180.0 - longitude), -180.0 - longitude)
    return radius * sine(90.0 - abs(longitude)), radius * sine(mirrored), sine(latitude)


@helper
def great_circle(lat1: Lanes, lon1: Lanes, lat2: Lanes, lon2: Lanes) -> Lanes:
    date_line = 180.0 * np.rint((lon1 - lon2) * (1 / 360))
    half_turn = ((lon1 - date_line) - (lon2 + date_line)) * 0.5
    cosines = np.sqrt(sine(90.0 - abs(lat1)) * sine(90.0 - abs(lat2)))
    near = _hypot(sine((lat1 - lat2) * 0.5), cosines * sine(half_turn))
    far = _hypot(sine((lat1 + lat2) * 0.5), cosines * sine(90.0 - abs(half_turn)))
    # These are the sine and the cosine of half the arc. Take the angle whose sine is the smaller.
    half_tangent = np.minimum(near, far) / (1.0 + np.maximum(near, far))
    angle = 2.0 * arctangent(half_tangent)
    return 2 * EARTH_RADIUS * np.where(near < far, angle, math.pi / 2 - angle)


@inlined
def _hypot(a: Lanes, b: Lanes) -> Lanes:
    """Of numbers up to 1: magnified first, so that the square of none underflows."""
    tiny = abs(a) + abs(b) < SAFE_LOW
    lens = np.where(tiny, repeat(2.0**600), 1.0)
    a, b = a * lens, b * lens
    return np.sqrt(a * a + b * b) * np.where(tiny, repeat(2.0**-600), 1.0)
