"""Hypothesis strategies for testing set distances.

They aim at contested matchings, ties, pairs at and around c, duplicates and empty sets, in 1 to 6
dimensions, with fractional c and p, from millimetres to map coordinates.
"""

from collections.abc import Iterable

from hypothesis import strategies as st

from ._case import Case, Points, Scope, points, several
from ._scenes import LAYOUTS, small_scene
from .laws._joints import joint_distributions

__all__ = ["cases", "joint_distributions", "triples"]


def cases(
    *,
    max_size: int = 5,
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    dim: int | Iterable[int] | None = None,
) -> st.SearchStrategy[Case]:
    """Cases of up to `max_size` points a set. One value or several fix `alpha`, `p` or `dim`."""
    scope = Scope("gospa", several(alpha), several(p), several(dim), max_size)
    kinds = st.sampled_from(list(LAYOUTS))
    return st.builds(small_scene, st.randoms(), st.just(scope), kinds, st.just(max_size))


@st.composite
def triples(
    draw: st.DrawFn,
    *,
    max_size: int = 4,
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    dim: int | Iterable[int] | None = None,
) -> tuple[Case, Points]:
    """A case and a third set, on and between its points, where the triangle inequality is tight."""
    case = draw(cases(max_size=max_size, alpha=alpha, p=p, dim=dim))
    origin = ((0.0,) * case.dim,)
    starts, ends = (st.sampled_from(rows or case.x + case.y or origin) for rows in (case.x, case.y))
    shares = st.sampled_from((0, 1, 0.5, 0.25, 0.9, -0.5, 2))
    z = []
    for _ in range(draw(st.integers(0, max_size))):
        share = draw(shares)
        z.append([a + share * (b - a) for a, b in zip(draw(starts), draw(ends), strict=True)])
    return case, points(z)
