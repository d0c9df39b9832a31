"""Definition 1, Proposition 1 and OSPA, each as it is written and none in terms of another."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _enumeration
from ._enclosure import Enclosure
from ._enumeration import Pairs
from ._inputs import parameters, rows, size, squared_distances
from ._sums import Distance, Term, minimisers, root, total

MAX_SIZE = 8  # points a set; 8 against 8 has 1,441,729 assignment sets


def gospa(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    alpha: Any = 2,
    base: Any = "euclidean",
    beyond_paper: bool = False,
) -> Distance:
    """Definition 1. For n = |X| <= |Y| = m, and otherwise with the sets swapped:

        (min over permutations pi of  sum_i min(d(x_i, y_pi(i)), c)^p + c^p / alpha (m - n))^(1/p)

    >>> gospa([0, 3], [2, 5], c=9, p=1).lower
    Fraction(4, 1)
    """
    c, p, alpha = parameters(c, p, alpha, beyond_paper)
    d2, n, m = _smaller_set_first(*_problem(truth, estimate, base))
    cut_off = [[Term(min(square, c * c)) for square in row] for row in d2]
    cardinality = [Term(c * c, 1 / alpha)] * (m - n)

    def cost(pi: tuple[int, ...]) -> list[Term]:
        return [cut_off[i][pi[i]] for i in range(n)] + cardinality

    return root(cost(minimisers(_enumeration.permutations(m), cost, p)[0]), p)


def ospa(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    base: Any = "euclidean",
    beyond_paper: bool = False,
) -> Distance:
    """OSPA. It is 0 for two empty sets; for n = |X| <= |Y| = m, and otherwise swapped:

        (1/m (min over permutations pi of  sum_i min(d(x_i, y_pi(i)), c)^p + c^p (m - n)))^(1/p)

    >>> ospa([(0, 0), (5, 0)], [(0, 0), (-3, 4)], c=20).lower
    Fraction(5, 1)
    """
    c, p, _ = parameters(c, p, 1, beyond_paper)
    d2, n, m = _smaller_set_first(*_problem(truth, estimate, base))
    if m == 0:
        return root([], p)
    cut_off = [[Term(min(square, c * c), Fraction(1, m)) for square in row] for row in d2]
    cardinality = [Term(c * c, Fraction(1, m))] * (m - n)

    def cost(pi: tuple[int, ...]) -> list[Term]:
        return [cut_off[i][pi[i]] for i in range(n)] + cardinality

    return root(cost(minimisers(_enumeration.permutations(m), cost, p)[0]), p)


@dataclass(frozen=True)
class Assignment:
    """An assignment set, and its three costs as p-th powers."""

    pairs: Pairs
    _terms: list[Term] = field(repr=False, compare=False)  # the pairs', the missed, the false
    _n: int = field(repr=False, compare=False)
    _p: Fraction = field(repr=False, compare=False)

    @property
    def localisation(self) -> Enclosure:
        return total(self._terms[: len(self.pairs)], self._p)

    @property
    def missed(self) -> Enclosure:
        return total(self._terms[len(self.pairs) : self._n], self._p)

    @property
    def false(self) -> Enclosure:
        return total(self._terms[self._n :], self._p)


def optimal_assignments(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    base: Any = "euclidean",
    beyond_paper: bool = False,
) -> list[Assignment]:
    """Every assignment set gamma that attains Proposition 1's minimum of

        sum over (i, j) in gamma of d(x_i, y_j)^p + c^p / 2 (n + m - 2 |gamma|)

    >>> [optimum.pairs for optimum in optimal_assignments([0], [2], c=2)]
    [(), ((0, 0),)]
    """
    c, p, _ = parameters(c, p, 2, beyond_paper)
    d2, n, m = _problem(truth, estimate, base)
    distance = [[Term(square) for square in row] for row in d2]
    unassigned = [Term(c * c, Fraction(1, 2))]

    def cost(gamma: Pairs) -> list[Term]:
        return [distance[i][j] for i, j in gamma] + unassigned * (n + m - 2 * len(gamma))

    optima = minimisers(_enumeration.assignment_sets(n, m), cost, p)
    return [Assignment(gamma, cost(gamma), n, p) for gamma in optima]


def gospa_by_assignments(
    truth: Any,
    estimate: Any,
    *,
    c: Any,
    p: Any = 2,
    base: Any = "euclidean",
    beyond_paper: bool = False,
) -> Distance:
    """Proposition 1: GOSPA at alpha = 2 is the p-th root of an optimal assignment set's cost."""
    best = optimal_assignments(truth, estimate, c=c, p=p, base=base, beyond_paper=beyond_paper)[0]
    return root(best._terms, best._p)


def gospa_from_distances(
    matrix: Any, *, c: Any, p: Any = 2, alpha: Any = 2, beyond_paper: bool = False
) -> Distance:
    """Definition 1 on a matrix of base distances. One without rows needs a `shape` of (0, m)."""
    n = size("matrix", matrix)
    m = len(rows("matrix", matrix[:1])[0]) if n else getattr(matrix, "shape", (0,))[-1]
    return gospa(range(n), range(m), c=c, p=p, alpha=alpha, base=matrix, beyond_paper=beyond_paper)


_Problem = tuple[Sequence[Sequence[Fraction]], int, int]


def _problem(truth: Any, estimate: Any, base: Any) -> _Problem:
    n, m = size("truth", truth), size("estimate", estimate)
    if max(n, m) > MAX_SIZE:
        raise ValueError(
            f"the reference enumerates sets of at most {MAX_SIZE} points, got {n} against {m}; "
            "use gospa_conformance.certify for a rigorous enclosure, or gospa.gospa for a float"
        )
    return squared_distances(truth, estimate, base), n, m


def _smaller_set_first(d2: Sequence[Sequence[Fraction]], n: int, m: int) -> _Problem:
    return (d2, n, m) if n <= m else (list(zip(*d2, strict=True)), m, n)
