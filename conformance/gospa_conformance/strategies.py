"""Hypothesis strategies for testing set distances.

They aim at contested matchings, ties, pairs at and around c, duplicates and empty sets, in 1 to 6
dimensions, with fractional c and p, from millimetres to map coordinates.
"""

from collections.abc import Iterable
from itertools import product

from hypothesis import strategies as st

from ._case import Case, Points, Scope, points, several
from ._scenes import LAYOUTS, small_scene
from .laws._trials import Trial, Triple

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


@st.composite
def joint_distributions(
    draw: st.DrawFn,
    *,
    max_size: int = 3,
    alpha: float | Iterable[float] | None = None,
    p: float | Iterable[float] | None = None,
    p_prime: float | None = None,
    dim: int | Iterable[int] | None = None,
) -> Trial:
    """Distributions of (X, Y, Z) with up to 8 outcomes, some of which may have weight 0.

    The sets are independent, or share their outcomes, or Z is X or Y by chance (where the triangle
    inequality is tight), or X = Y in every outcome that can happen.
    """
    case, z = draw(triples(max_size=max_size, alpha=alpha, p=p, dim=dim))
    everyone = case.x + case.y + z
    sets: st.SearchStrategy[Points] = st.sampled_from((case.x, case.y, z, ()))
    if everyone:
        sets |= st.lists(st.sampled_from(everyone), max_size=max_size).map(tuple)
    weight = st.sampled_from((1, 2, 3, 10, 999))

    kind = draw(st.sampled_from(("dependent", "independent", "either", "equal")))
    outcomes: list[tuple[Triple, int]] = []
    if kind == "independent":
        marginals = [draw(st.lists(st.tuples(sets, weight), min_size=1, max_size=2)) for _ in "xyz"]
        outcomes = [((x, y, z), u * v * w) for (x, u), (y, v), (z, w) in product(*marginals)]
    else:
        others = draw(st.lists(st.tuples(sets, sets, sets), min_size=1, max_size=3))
        for x, y, third in [(case.x, case.y, z), *others]:
            if kind == "either":
                outcomes += [((x, y, x), draw(weight)), ((x, y, y), draw(weight))]
            elif kind == "equal":
                outcomes += [((x, x[::-1], third), draw(weight)), ((x, y, third), 0)]
            else:
                outcomes.append(((x, y, third), draw(weight)))

    if p_prime is None:
        p_prime = draw(st.sampled_from((1.0, 2.0, case.p)) | st.floats(1, 20))
    listed, weights = zip(*outcomes, strict=True)
    return Trial(listed, weights, case.c, case.p, case.alpha, case.dim, p_prime)
